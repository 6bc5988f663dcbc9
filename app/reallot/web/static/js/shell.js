// The frame around every page: navigation, who is signed in, and whether the page is live.

import { h } from "./dom.js";
import { newRequest } from "./forms/request.js";
import { brand, icon } from "./icons.js";
import { currentPage, menu } from "./pages.js";
import { button, muted, pending } from "./parts.js";
import { read } from "./reads.js";
import { update } from "./screen.js";
import { isOperator, learnNames, nameOf, store } from "./store.js";
import { T } from "./texts.js";
import { clockWithSeconds, when, zone } from "./time.js";

const phoneMenu = { open: false };
export const closeMenu = () => update(phoneMenu, { open: false });

export function shell(signOut) {
  const page = currentPage();
  const [directory, settings] = [read("directory", "directory"), read("settings", "settings")];
  if (directory) learnNames(directory);
  store.settings = settings ?? store.settings;
  const ready = store.directory && store.settings;
  document.title = `${page.title} · Reallot`;
  return h(
    "div",
    { class: "shell" },
    sidebar(page, signOut),
    h(
      "main",
      { tabindex: -1 },
      store.me.notice && h("p", { class: "notice" }, store.me.notice),
      store.lostAt && lostConnection(),
      heading(page, ready),
      h("div", { key: page.slug, class: "page" }, ready ? page.view() : pending("directory", "settings")),
    ),
  );
}

function sidebar(current, signOut) {
  const link = (page) =>
    h(
      "a",
      { href: `#${page.slug}`, "aria-current": page === current && "page", onclick: closeMenu },
      icon(page.slug),
      page.title,
    );
  const { enterprise, network } = store.me;
  const toggle = { icon: "menu", class: "menu-toggle", "aria-expanded": String(phoneMenu.open) };
  return h(
    "aside",
    { class: phoneMenu.open ? "sidebar open" : "sidebar" },
    button(T.shell.skip, () => document.querySelector("main").focus(), { class: "button skip" }),
    brand(),
    button(T.shell.menu, () => update(phoneMenu, { open: !phoneMenu.open }), toggle),
    h(
      "nav",
      { "aria-label": T.shell.pages },
      menu().map(([title, pages]) => [h("p", null, title), pages.map(link)]),
    ),
    h(
      "div",
      { class: "account" },
      h("strong", null, isOperator() ? T.shell.operator : nameOf(enterprise)),
      h("span", null, isOperator() ? T.shell.inNetwork(network) : T.shell.terminal),
      h("div", null, h("a", { href: "docs" }, T.shell.docs), button(T.shell.signOut, signOut, { class: "link" })),
    ),
  );
}

function heading(page, ready) {
  const [tone, state] = store.lostAt
    ? ["overdue", T.connection.offline]
    : store.connected
      ? ["active", T.connection.live]
      : ["quiet", T.connection.connecting];
  const disabled = !ready || !store.enterprises.size;
  return h(
    "header",
    { class: "top" },
    h("h1", null, page.title),
    h("span", { class: `badge connection ${tone}`, role: "status" }, state),
    muted(T.shell.timesIn(zone())),
    button(T.request.new, () => newRequest(), { icon: "plus", class: "button primary", disabled }),
  );
}

const lostConnection = () =>
  h(
    "p",
    { class: "lost", role: "alert" },
    h("strong", null, T.connection.lost),
    T.connection.asAt(when(store.lostAt, clockWithSeconds)),
  );
