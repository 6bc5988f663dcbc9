// Each supplier's docks over time: their windows, the shipments in them, and now.

import { h } from "../dom.js";
import { addWindow } from "../forms/records.js";
import { button, card, empty, iconButton, muted, searchBox } from "../parts.js";
import { update } from "../screen.js";
import { isUnshipped, nameOf, now, shipments, stateOf, store } from "../store.js";
import { clock, day, midnightOf, span, when } from "../time.js";
import { openRequest } from "../views/request-details.js";
import { openWindow } from "../views/window-details.js";
import { count, goods, matches, route, statusName } from "../words.js";
import { moveFocus } from "./keyboard.js";
import { ZOOMS, currentRange, moveBy, ticks, view } from "./range.js";
import { endOf, suppliersOf } from "./rows.js";

const STATES = ["assigned", "frozen", "overdue", "shipped", "delivered"];
const filters = { search: "" };
const summaries = new WeakMap();

export function timeline() {
  const range = currentRange();
  const [from, to] = [range.from, range.to].map((moment) => new Date(moment).toISOString().replace(/\.\d+/, ""));
  const wanted = shipments().filter((shipment) => shipment.window !== null && isWanted(shipment));
  const inView = wanted.filter((shipment) => shipment.ship_at < to && endOf(shipment) > from);
  const later = wanted.filter((shipment) => isUnshipped(shipment) && shipment.ship_at >= to).length;
  const suppliers = suppliersOf(store.lists.windows, inView).filter(
    ({ name, rows }) => matches(filters.search, [name]) || rows.some((row) => row.shipments.length),
  );
  const row = ({ key, label, windows, shipments }) => {
    const open = windows.filter((window) => window.start < to && window.end > from);
    const items = [
      ...open.map((window) => [window.start, windowBar(window, range)]),
      ...shipments.map((shipment) => [shipment.ship_at, block(shipment, range)]),
    ];
    const inTimeOrder = items.sort(([a], [b]) => Date.parse(a) - Date.parse(b)).map(([, item]) => item);
    return h(
      "div",
      { key, class: "dock" },
      h("bdi", { title: label }, label),
      h("div", { class: "track" }, inTimeOrder),
    );
  };
  const supplier = ({ id, name, rows }) => {
    const oneDock = rows.length === 1 && rows[0].label === "main";
    const props = { key: id, class: oneDock ? "supplier one-dock" : "supplier", role: "group", "aria-label": name };
    return h("div", props, !oneDock && h("h3", null, name), (oneDock ? [{ ...rows[0], label: name }] : rows).map(row));
  };
  const about = { role: "group", "aria-label": "Docks over time. The arrow keys move between shipments." };
  return card(
    "Timeline",
    controls(),
    suppliers.length
      ? h(
          "div",
          { class: "timeline", tabindex: 0, onkeydown: moveFocus, ...about },
          axis(range),
          h("div", { class: "docks" }, grid(range), suppliers.map(supplier)),
        )
      : nothingToShow(),
    h("footer", null, legend(), muted(span(range.from, range.to), later > 0 && ` · ${count(later, "shipment")} later`)),
  );
}

function isWanted(shipment) {
  return !filters.search || matches(filters.search, [summaryOf(shipment)]);
}

/** Kept, since wording thousands of times is most of the cost of a redraw. An event replaces the whole shipment. */
function summaryOf(shipment) {
  if (!summaries.has(shipment)) {
    const { ship_at, dock_until, arrive_at, lines } = shipment;
    const arrival = arrive_at === dock_until ? "" : `, arrives ${when(arrive_at)}`;
    summaries.set(shipment, `${goods(lines)}\n${span(ship_at, dock_until)}${arrival}`);
  }
  return `${shipment.request}\n${route(shipment)}\n${summaries.get(shipment)}`;
}

const nothingToShow = () =>
  filters.search
    ? empty("Nothing matches in this stretch of time", "Try other words, or a longer stretch.")
    : empty("No windows", "A window says when a dock can deliver.", button("Add a window", addWindow));

function controls() {
  const zoom = (each) =>
    button(each.name, () => update(view, { zoom: each }), { "aria-pressed": String(each === view.zoom) });
  return [
    searchBox(filters, "Find on the timeline"),
    h("div", { class: "segments", role: "group", "aria-label": "Zoom" }, ZOOMS.map(zoom)),
    h(
      "div",
      { class: "segments" },
      iconButton("earlier", "Earlier", () => moveBy(-0.5)),
      button("Now", () => update(view, { anchor: null })),
      iconButton("later", "Later", () => moveBy(0.5)),
    ),
  ];
}

const percent = (share) => `${(100 * share).toFixed(3)}%`;
const at = (moment, { from, length }) => ({ left: percent((moment - from) / length) });
const showsNow = ({ from, to }) => from <= now() && now() < to;

function stretch(start, end, range) {
  const [left, right] = [Math.max(Date.parse(start), range.from), Math.min(Date.parse(end), range.to)];
  return { ...at(left, range), width: percent((right - left) / range.length) };
}

function axis(range) {
  const label = (moment) =>
    h("span", { key: moment, style: at(moment, range) }, moment === midnightOf(moment) ? day(moment) : clock(moment));
  const clearOfNow = (moment) => Math.abs(now() - moment - range.length / 40) > range.length / 18;
  const labels = ticks(range).filter(clearOfNow).map(label);
  const marker = showsNow(range) && h("b", { style: at(now(), range) }, clock(now()));
  return h("div", { class: "axis" }, h("div", null, day(range.from)), h("div", null, labels, marker));
}

const grid = (range) =>
  h(
    "div",
    { class: "grid" },
    ticks(range).map((moment) => h("i", { key: moment, style: at(moment, range) })),
    showsNow(range) && h("i", { class: "now", style: at(now(), range) }),
  );

function windowBar(window, range) {
  const title = `Window of ${nameOf(window.supplier)}, ${window.dock}: ${span(window.start, window.end)}`;
  const style = stretch(window.start, window.end, range);
  const onclick = () => openWindow(window);
  return h("button", { key: `window ${window.id}`, class: "window", tabindex: -1, title, style, onclick });
}

function block(shipment, range) {
  const state = stateOf(shipment);
  const urgent = store.requests.get(shipment.request)?.priority === "urgent";
  const title = `${summaryOf(shipment)}\n${statusName(state)}${urgent ? ", urgent" : ""}`;
  const props = {
    key: shipment.id,
    id: `block-${shipment.id}`,
    class: `block ${state}${urgent ? " flagged" : ""}`,
    tabindex: -1,
    title,
    "aria-label": title,
    style: stretch(shipment.ship_at, endOf(shipment), range),
    onclick: () => openRequest(shipment.request),
  };
  return h("button", props, h("span", null, nameOf(shipment.customer)));
}

function legend() {
  const entry = (kind, name) => h("li", null, h("i", { class: kind }), name);
  const states = STATES.map((state) => entry(`block ${state}`, statusName(state)));
  return h("ul", { class: "legend" }, entry("window", "Window"), states, entry("block assigned flagged", "Urgent"));
}
