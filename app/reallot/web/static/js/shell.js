// The frame around every page: navigation, who is signed in, and whether the page is live.

import { h } from "./dom.js";
import { addWindow } from "./forms/records.js";
import { newRequest } from "./forms/request.js";
import { brand, icon } from "./icons.js";
import { allowedPages, currentPage, slugOf } from "./pages.js";
import { button, muted } from "./parts.js";
import { isOperator, nameOf, store } from "./store.js";
import { clockWithSeconds, when, zone } from "./time.js";

export function shell(signOut) {
  const page = currentPage();
  const ready = store.loaded && page.needs().every((name) => name in store.lists);
  document.title = `${page.title} · Reallot`;
  return h(
    "div",
    { class: "shell" },
    button("Skip to the content", () => document.querySelector("main").focus(), { class: "button skip" }),
    sidebar(page, signOut),
    h(
      "main",
      { tabindex: -1 },
      store.me.notice && h("p", { class: "notice" }, store.me.notice),
      store.lostAt && lostConnection(),
      heading(page),
      h("div", { key: page.title, class: "page" }, ready ? page.view() : h("p", { class: "empty" }, "Loading…")),
    ),
  );
}

function sidebar(current, signOut) {
  const link = (page) =>
    h("a", { href: `#${slugOf(page)}`, "aria-current": page === current && "page" }, icon(slugOf(page)), page.title);
  const { enterprise, network } = store.me;
  return h(
    "aside",
    { class: "sidebar" },
    brand(),
    h("nav", { "aria-label": "Pages" }, allowedPages().map(link)),
    h(
      "div",
      { class: "account" },
      h("strong", null, isOperator() ? "Operator" : nameOf(enterprise)),
      h("span", null, isOperator() ? `Network: ${network}` : "Terminal"),
      h("div", null, h("a", { href: "docs" }, "API docs"), button("Sign out", signOut, { class: "link" })),
    ),
  );
}

function heading(page) {
  const [tone, state] = store.lostAt
    ? ["overdue", "Offline"]
    : store.loaded
      ? ["active", "Live"]
      : ["quiet", "Connecting"];
  const disabled = !store.loaded || !store.lists.enterprises.length;
  return h(
    "header",
    { class: "top" },
    h("h1", null, page.title),
    h("span", { class: `badge connection ${tone}`, role: "status" }, state),
    muted(`Times in ${zone()}`),
    h(
      "div",
      { class: "tools" },
      button("Add window", addWindow, { disabled }),
      button("New request", newRequest, { icon: "plus", class: "button primary", disabled }),
    ),
  );
}

const lostConnection = () =>
  h(
    "p",
    { class: "lost", role: "alert" },
    h("strong", null, "Connection lost. "),
    `This page shows how things stood at ${when(store.lostAt, clockWithSeconds)}. Reconnecting…`,
  );
