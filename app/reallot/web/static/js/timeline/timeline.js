// Each supplier's docks over time: their windows, the shipments in them, and now. Only what is in view is read.

import { h } from "../dom.js";
import { addButton, change } from "../forms/editing.js";
import { button, card, empty, iconButton, muted, pager, pending, searchBox, segments } from "../parts.js";
import { read } from "../reads.js";
import { SCHEDULE, WINDOW } from "../records/hours.js";
import { update } from "../screen.js";
import { actsFor, isOperator, nameOf, stateOf, store } from "../store.js";
import { T } from "../texts.js";
import { instant, span, when } from "../time.js";
import { openRequestOf } from "../views/request-details.js";
import { alphabetical, goods, matches, route, shortId, statusName } from "../words.js";
import { moveFocus } from "./keyboard.js";
import { ZOOMS, currentRange, moveBy, view, zoomInAt } from "./range.js";
import { clustered, endOf, suppliersOf } from "./rows.js";
import { axis, grid, stretch } from "./scale.js";

const STATES = ["assigned", "frozen", "overdue", "shipped", "delivered"];
const SUPPLIERS_IN_VIEW = 15;
const MOST_SHIPMENTS = 5000;
const BLOCKS_ACROSS = 120;
const filters = { search: "", first: 0 };
const summaries = new WeakMap();

export const timelinePage = {
  slug: "timeline",
  title: T.timeline.title,
  view: () => timeline(read("overview", "overview")),
};

export function timeline(overview) {
  if (!overview) return card(T.timeline.title, null, pending("overview"));
  view.nextShipment = Date.parse(overview.shipments.next_at);
  const range = currentRange();
  const { named, suppliers, search } = scope(overview);
  const found = inView(range, suppliers, search);
  const about = { role: "group", "aria-label": T.timeline.about };
  const rows = found && suppliersOf(found.windows, found.shipments);
  const drawn = rows?.length
    ? h(
        "div",
        { class: "timeline", tabindex: 0, onkeydown: moveFocus, ...about },
        axis(range),
        h(
          "div",
          { class: "docks" },
          grid(range),
          rows.map((each) => supplierRows(each, range)),
        ),
      )
    : rows
      ? nothingToShow(overview)
      : pending("timeline 0", "windows in view");
  const shown = muted(span(range.from, range.to), found?.cut && ` · ${T.timeline.cut}`);
  return card(T.timeline.title, controls(), drawn, h("footer", null, legend(), shown, turning(named)));
}

/** A search finds suppliers by name, and else shipments. */
function scope(overview) {
  const search = filters.search.trim();
  if (!isOperator()) return { named: [], search };
  const all = overview.suppliers.map((id) => [id, nameOf(id)]);
  const named = search ? all.filter(([, name]) => matches(search, [name])) : all;
  if (!named.length) return { named, search };
  named.sort(([, a], [, b]) => alphabetical(a, b));
  if (filters.first >= named.length) filters.first = 0;
  return { named, suppliers: named.slice(filters.first, filters.first + SUPPLIERS_IN_VIEW).map(([id]) => id) };
}

function inView(range, suppliers, search) {
  const [from, to] = [instant(range.from), instant(range.to)];
  const limit = search && isOperator() ? SUPPLIERS_IN_VIEW : 1000;
  const query = { suppliers, search, ends_after: from, to, sort: "ship_at", limit };
  const pages = [read("timeline 0", "shipments", query)];
  while (!search && pages.at(-1)?.next && pages.length * limit < MOST_SHIPMENTS) {
    pages.push(read(`timeline ${pages.length}`, "shipments", { ...query, cursor: pages.at(-1).next }));
  }
  const byId = new Map(pages.flatMap((page) => page?.items ?? []).map((shipment) => [shipment.id, shipment]));
  const shipments = [...byId.values()].filter(
    (each) => each.window !== null && each.ship_at < to && endOf(each) > from,
  );
  const open = search
    ? { items: [] }
    : read("windows in view", "windows", { suppliers, ends_after: from, starts_before: to, limit });
  const windows = open?.items.filter(({ start, end }) => start < to && end > from);
  return pages[0] && windows && { shipments, windows, cut: Boolean(pages.at(-1)?.next || open.next) };
}

function turning(named) {
  const [first, last] = [filters.first, Math.min(filters.first + SUPPLIERS_IN_VIEW, named.length)];
  const turn = (to) => () => update(filters, { first: to });
  const text = T.timeline.suppliers(first + 1, last, named.length);
  return pager(
    text,
    named.length > 0 && first > 0 && turn(first - SUPPLIERS_IN_VIEW),
    last < named.length && turn(last),
  );
}

function supplierRows({ id, name, rows }, range) {
  const row = ({ key, label, windows, shipments }) => {
    const clusters = clustered(shipments, view.zoom === ZOOMS[0] ? 0 : range.length / BLOCKS_ACROSS);
    const items = [
      ...windows.map((window) => [window.start, windowBar(window, range)]),
      ...clusters.map((each) => [each[0].ship_at, each.length > 1 ? cluster(each, range) : block(each[0], range)]),
    ];
    const inTimeOrder = items.sort(([a], [b]) => Date.parse(a) - Date.parse(b)).map(([, item]) => item);
    return h(
      "div",
      { key, class: "dock" },
      h("bdi", { title: label }, label),
      h("div", { class: "track" }, inTimeOrder),
    );
  };
  const oneDock = rows.length === 1 && rows[0].label === "main";
  const props = { key: id, class: oneDock ? "supplier one-dock" : "supplier", role: "group", "aria-label": name };
  return h("div", props, !oneDock && h("h3", null, name), (oneDock ? [{ ...rows[0], label: name }] : rows).map(row));
}

/** Kept, since wording thousands of times is most of the cost of a redraw. */
function summaryOf(shipment) {
  if (!summaries.has(shipment)) {
    const { ship_at, dock_until, arrive_at, lines, request } = shipment;
    const times = span(ship_at, dock_until) + (arrive_at === dock_until ? "" : T.timeline.arrives(when(arrive_at)));
    summaries.set(shipment, [shortId(request), route(shipment), goods(lines), times].join("\n"));
  }
  return summaries.get(shipment);
}

function nothingToShow({ network }) {
  if (filters.search) return empty(T.timeline.noMatch, T.timeline.noMatchAdvice);
  if (network.windows || network.schedules) {
    return empty(
      T.timeline.quiet,
      T.timeline.quietAdvice,
      button(T.timeline.showWeek, () => update(view, { zoom: ZOOMS.at(-1) })),
    );
  }
  return empty(
    T.schedule.none,
    T.schedule.advice,
    store.enterprises.size > 0 && [addButton(SCHEDULE), addButton(WINDOW)],
  );
}

const controls = () => [
  searchBox(T.timeline.search, filters.search, (search) => update(filters, { search, first: 0 })),
  segments(
    T.timeline.zoom,
    ZOOMS.map((zoom) => [zoom, zoom.name]),
    view.zoom,
    (zoom) => update(view, { zoom }),
  ),
  h(
    "div",
    { class: "segments" },
    iconButton("earlier", T.timeline.earlier, () => moveBy(-0.5)),
    button(T.timeline.now, () => update(view, { anchor: null })),
    iconButton("later", T.timeline.later, () => moveBy(0.5)),
  ),
];

function windowBar(window, range) {
  const title = T.timeline.windowOf(nameOf(window.supplier), window.dock, span(window.start, window.end));
  const style = stretch(window.start, window.end, range);
  const onclick = () => actsFor(window.supplier) && change(WINDOW, window);
  return h("button", { key: `window ${window.id}`, class: "window", tabindex: -1, title, style, onclick });
}

function block(shipment, range) {
  const [state, urgent] = [stateOf(shipment), shipment.priority === "urgent"];
  const title = `${summaryOf(shipment)}\n${statusName(state)}${urgent ? `, ${T.priorities.urgent}` : ""}`;
  const props = {
    key: shipment.id,
    id: `block-${shipment.id}`,
    class: `block ${state}${urgent ? " flagged" : ""}`,
    tabindex: -1,
    title,
    "aria-label": title,
    style: stretch(shipment.ship_at, endOf(shipment), range),
    onclick: () => openRequestOf(shipment),
  };
  return h("button", props, h("span", null, nameOf(shipment.customer)));
}

function cluster(shipments, range) {
  const [start, end] = [shipments[0].ship_at, endOf(shipments.at(-1))];
  const state = stateOf(shipments.find(({ status }) => status === "overdue") ?? shipments.at(-1));
  const title = T.timeline.cluster(shipments.length, span(start, end));
  const props = { key: `from ${shipments[0].id}`, class: `block ${state}`, tabindex: -1, title };
  return h("button", { ...props, style: stretch(start, end, range), onclick: () => zoomInAt(Date.parse(start)) });
}

function legend() {
  const entry = (kind, name) => h("li", null, h("i", { class: kind }), name);
  const states = STATES.map((state) => entry(`block ${state}`, statusName(state)));
  return h(
    "ul",
    { class: "legend" },
    entry("window", T.timeline.window),
    states,
    entry("block assigned flagged", T.priorities.urgent),
  );
}
