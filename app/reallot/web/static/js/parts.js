// The pieces that views are built from.

import { h } from "./dom.js";
import { icon } from "./icons.js";
import { failureOf } from "./reads.js";
import { T } from "./texts.js";
import { capital, reasonName, reworded, statusName } from "./words.js";

export const button = (label, onclick, { icon: name, ...props } = {}) =>
  h("button", { type: "button", class: "button", onclick, ...props }, name && icon(name), label);

/** In a row of a list. `subject` tells it from the same button in the other rows. */
export const rowButton = (label, subject, onclick, tone = "") =>
  button(label, onclick, { class: `button small ${tone}`, "aria-label": `${label} ${subject}` });

export const iconButton = (name, label, onclick, props) =>
  button(null, onclick, { icon: name, class: "button square", "aria-label": label, title: label, ...props });

export const linkButton = (label, href) => h("a", { class: "button", href }, label);
export const tools = (...content) => h("div", { class: "tools" }, content);
export const badge = (tone, text = statusName(tone)) => h("span", { class: `badge ${tone}` }, text);
export const priorityBadge = (priority) => priority && priority !== "normal" && badge(priority, T.priorities[priority]);
export const muted = (...content) => h("span", { class: "muted" }, content);
export const strong = (...content) => h("strong", null, content);
export const stacked = (first, second) => [h("div", null, first), h("div", { class: "muted small" }, second)];
export const alert = (text, tone = "") => h("p", { class: `alert ${tone}` }, capital(reworded(text)));

export const card = (title, controls, ...content) =>
  h(
    "section",
    { class: "card", "aria-label": title },
    h("header", null, h("h2", null, title), tools(controls)),
    content,
  );

export const empty = (title, advice, action) =>
  h("div", { class: "empty" }, strong(title), h("p", null, advice), action && tools(action));

/** In place of reads that have no answer yet, or have failed. */
export function pending(...names) {
  const failure = names.map(failureOf).find(Boolean);
  return failure ? empty(T.common.failed, capital(failure.message)) : h("p", { class: "empty" }, T.common.loading);
}

/** Pairs of a term and its value. One with no value is left out. */
export const facts = (pairs) =>
  h(
    "dl",
    { class: "facts" },
    pairs.map(([term, value]) => value && h("div", null, h("dt", null, term), h("dd", null, value))),
  );

export const reasonText = ({ code, message }) =>
  h("p", { class: "reason" }, strong(`${reasonName(code)}. `), reworded(message));

export const options = (choices) => choices.map(([value, text]) => h("option", { key: value, value }, text));

export const searchBox = (label, value, change) =>
  h("input", {
    type: "search",
    "aria-label": label,
    placeholder: label,
    value,
    oninput: ({ target }) => change(target.value),
  });

export const choiceBox = (label, value, choices, change) =>
  h("select", { "aria-label": label, value, onchange: ({ target }) => change(target.value) }, choices);

export const dateBox = (label, value, change) =>
  h(
    "label",
    { class: "date-box" },
    label,
    h("input", { type: "date", value, max: "9999-12-31", oninput: ({ target }) => change(target.value) }),
  );

export const segments = (label, choices, chosen, choose) =>
  h(
    "div",
    { class: "segments", role: "group", "aria-label": label },
    choices.map(([value, text]) => button(text, () => choose(value), { "aria-pressed": String(value === chosen) })),
  );

/** `earlier` and `later` are missing at the ends. */
export const pager = (text, earlier, later) =>
  (earlier || later) &&
  tools(
    muted(text),
    iconButton("earlier", T.common.previousPage, earlier || null, { disabled: !earlier }),
    iconButton("later", T.common.nextPage, later || null, { disabled: !later }),
  );

/** A column is [heading, cell of a record, class]. One that is false is left out. */
export function table(records, someColumns, key = (record) => record.id) {
  const columns = someColumns.filter(Boolean);
  const cells = (record) =>
    columns.map(([heading, cell, kind]) => h("td", { class: kind, "data-label": heading }, cell(record)));
  const headings = columns.map(([heading, , kind]) => h("th", { class: kind }, heading));
  const rows = records.map((record) => h("tr", { key: key(record) }, cells(record)));
  return h("table", null, h("thead", null, h("tr", null, headings)), h("tbody", null, rows));
}
