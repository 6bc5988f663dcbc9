// A list that the server searches, filters and cuts into pages.

import { h } from "./dom.js";
import { button, card, choiceBox, dateBox, empty, options, pager, pending, searchBox, table } from "./parts.js";
import { read } from "./reads.js";
import { update } from "./screen.js";
import { T } from "./texts.js";
import { instant, startOf } from "./time.js";

const ROWS = 50;

export class Listing {
  /**
   * `texts` has `title`, `search`, `none` and `advice`. `choices` are filters, each {label, values}, where a value is
   * [name, text, its part of the query]. `dates` adds a range of days. `whole` is for a list that comes in one piece.
   */
  constructor({
    path,
    texts,
    columns,
    key,
    query = () => ({}),
    choices = {},
    dates,
    actions = () => [],
    whole,
    wayOut,
  }) {
    Object.assign(this, { path, texts, columns, key, query, choices, dates, actions, whole, wayOut });
    this.reset();
  }

  reset(filters = {}) {
    Object.assign(this, { filters: { search: "", from: "", to: "", ...filters }, cursors: [] });
  }

  filter(changes) {
    update(this, { filters: { ...this.filters, ...changes }, cursors: [] });
  }

  #chosen(name) {
    const { values } = this.choices[name];
    return values.find(([value]) => value === this.filters[name]) ?? values[0];
  }

  #page() {
    const { search, from, to } = this.filters;
    const query = Object.assign(
      { search: search.trim(), from: from && instant(startOf(from)), to: to && instant(startOf(to, 1)) },
      this.query(this.filters),
      ...Object.keys(this.choices).map((name) => this.#chosen(name)[2]),
    );
    const cursor = this.cursors.at(-1);
    if (!this.whole) return read(this.#slot, this.path, { ...query, limit: ROWS, cursor });
    const items = read(this.#slot, this.path, query)?.items;
    const [first, next] = [cursor ?? 0, (cursor ?? 0) + ROWS];
    return items && { items: this.whole(items).slice(first, next), next: next < items.length ? next : null };
  }

  get #slot() {
    return `list of ${this.path}`;
  }

  #controls() {
    const setter = (name) => (value) => this.filter({ [name]: value });
    const choice = ([name, { label, values }]) =>
      choiceBox(label, this.#chosen(name)[0], options(values), setter(name));
    return [
      this.texts.search && searchBox(this.texts.search, this.filters.search, setter("search")),
      Object.entries(this.choices).map(choice),
      this.dates && dateBox(this.texts.from, this.filters.from, setter("from")),
      this.dates && dateBox(T.common.until, this.filters.to, setter("to")),
      this.actions(),
    ];
  }

  #nothing() {
    const clear = () => update(this, { filters: { search: "", from: "", to: "" }, cursors: [] });
    return Object.values(this.filters).some(Boolean) || this.cursors.length
      ? empty(T.common.noMatch, T.common.noMatchAdvice, button(T.common.clearFilters, clear))
      : empty(this.texts.none, this.texts.advice, this.wayOut?.());
  }

  view() {
    const page = this.#page();
    const turn = (cursors) => () => update(this, { cursors });
    const turning = pager(
      T.common.page(this.cursors.length + 1),
      this.cursors.length > 0 && turn(this.cursors.slice(0, -1)),
      page?.next && turn([...this.cursors, page.next]),
    );
    const rows = page && (page.items.length ? table(page.items, this.columns(), this.key) : this.#nothing());
    const footer = turning && h("footer", { class: "turning" }, turning);
    return card(this.texts.title, this.#controls(), rows ?? pending(this.#slot), footer);
  }
}

/** A page that is one list. */
export function listPage(slug, title, description) {
  const listing = new Listing(description);
  return { slug, title, listing, view: () => listing.view() };
}
