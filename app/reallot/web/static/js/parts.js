// The pieces that views are built from.

import { h } from "./dom.js";
import { icon } from "./icons.js";
import { update } from "./screen.js";
import { withLocalTimes } from "./time.js";
import { amount, capital, reasonName, statusName } from "./words.js";

export const ROWS_AT_FIRST = 100;

export const button = (label, onclick, { icon: name, ...props } = {}) =>
  h("button", { type: "button", class: "button", onclick, ...props }, name && icon(name), label);

export const iconButton = (name, label, onclick, props) =>
  button(null, onclick, { icon: name, class: "button square", "aria-label": label, title: label, ...props });

export const badge = (tone, text = statusName(tone)) => h("span", { class: `badge ${tone}` }, text);
export const priorityBadge = (priority) => priority !== "normal" && badge(priority, capital(priority));
export const muted = (...content) => h("span", { class: "muted" }, content);
export const stacked = (first, second) => [h("div", null, first), h("div", { class: "muted small" }, second)];

export const card = (title, tools, ...content) =>
  h(
    "section",
    { class: "card", "aria-label": title },
    h("header", null, h("h2", null, title), h("div", { class: "tools" }, tools)),
    content,
  );

export const empty = (title, advice, action) =>
  h("div", { class: "empty" }, h("strong", null, title), h("p", null, advice), action);

/** Pairs of a term and its value. One with no value is left out. */
export const facts = (pairs) =>
  h(
    "dl",
    { class: "facts" },
    pairs.map(([term, value]) => value && h("div", null, h("dt", null, term), h("dd", null, value))),
  );

export const reasonList = (reasons) =>
  reasons.map(({ code, message }) =>
    h("p", { class: "reason" }, h("strong", null, `${reasonName(code)}. `), withLocalTimes(message)),
  );

export const options = (choices) => choices.map(([value, text]) => h("option", { key: value, value }, text));

export const searchBox = (filters, label) =>
  h("input", {
    type: "search",
    "aria-label": label,
    placeholder: label,
    value: filters.search,
    oninput: ({ target }) => update(filters, { search: target.value, shown: ROWS_AT_FIRST }),
  });

export const filterBox = (filters, name, label, choices) =>
  h(
    "select",
    {
      "aria-label": label,
      value: filters[name],
      onchange: ({ target }) => update(filters, { [name]: target.value, shown: ROWS_AT_FIRST }),
    },
    options(choices),
  );

/** A column is [heading, cell of a record, class]. With `paging`, only its `shown` first rows are drawn. */
export function table(records, columns, { key = (record) => record.id, paging } = {}) {
  const shown = records.slice(0, paging?.shown);
  const cells = (record) =>
    columns.map(([heading, cell, kind]) => h("td", { class: kind, "data-label": heading }, cell(record)));
  return [
    h(
      "table",
      null,
      h(
        "thead",
        null,
        h(
          "tr",
          null,
          columns.map(([heading, , kind]) => h("th", { class: kind }, heading)),
        ),
      ),
      h(
        "tbody",
        null,
        shown.map((record) => h("tr", { key: key(record) }, cells(record))),
      ),
    ),
    shown.length < records.length &&
      h(
        "footer",
        null,
        muted(`${amount(shown.length)} of ${amount(records.length)}`),
        button("Show more", () => update(paging, { shown: paging.shown + 2 * ROWS_AT_FIRST })),
      ),
  ];
}
