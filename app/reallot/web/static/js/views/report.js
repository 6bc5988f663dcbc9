// The manager's report: how well the group was served over a range of days, and what that cost.

import { h } from "../dom.js";
import {
  card,
  dateBox,
  empty,
  facts,
  linkButton,
  muted,
  pager,
  pending,
  searchBox,
  segments,
  strong,
  table,
} from "../parts.js";
import { read } from "../reads.js";
import { update } from "../screen.js";
import { isOperator, now } from "../store.js";
import { T } from "../texts.js";
import { dateOf, startOf } from "../time.js";
import { amount, matches, money, percent, roundMoney, withUnit } from "../words.js";
import { dayChart } from "./day-chart.js";
import { downloadButtons } from "./spreadsheets.js";

const ROWS = 20;
const NAMES = T.report.figures;
const rate = (share) => (share === null ? "–" : percent(share));
const worth = (count, value) => (count && !value ? T.report.noValue : T.report.worth(roundMoney(value)));
const lastDays = (count) => ({ from: dateOf(startOf(dateOf(now()), 1 - count)), to: dateOf(now()) });
const chosen = { days: 7, from: "", to: "" };
const tables = { resources: { search: "", first: 0 }, enterprises: { search: "", first: 0 } };

export const reportPage = {
  slug: "report",
  title: T.titles.report,
  view() {
    const range = chosen.days ? lastDays(chosen.days) : { from: chosen.from, to: chosen.to };
    const report = read("report", "report", range);
    return [controls(range, report), report ? contents(report) : pending("report")];
  },
};

function controls(range, report) {
  const setter = (name) => (date) => update(chosen, { ...range, days: 0, [name]: date });
  const presets = [7, 30, 365].map((days) => [days, T.report.lastDays(days)]);
  return h(
    "div",
    { class: "tools report-tools" },
    segments(T.report.range, presets, chosen.days, (days) => update(chosen, { days })),
    dateBox(T.report.from, range.from, setter("from")),
    dateBox(T.common.until, range.to, setter("to")),
    report && muted(T.report.daysIn(report.timezone)),
    h(
      "div",
      { class: "tools apart" },
      downloadButtons(T.titles.report, "report", range, `report ${range.from} ${range.to}`),
    ),
  );
}

function contents(report) {
  const { total, by_day, by_resource, by_enterprise, definitions } = report;
  if (!by_day.length && !total.idle_holdings) {
    return card(
      T.titles.report,
      null,
      empty(T.report.none, T.report.advice, linkButton(T.titles.requests, "#requests")),
    );
  }
  const figure = (name, value, note) =>
    h(
      "details",
      { class: "figure" },
      h("summary", null, h("span", null, NAMES[name]), strong(value), muted(note)),
      h("p", null, definitions[name]),
    );
  const chart = (name, format, most) => card(NAMES[name], null, dayChart(report, name, format, most));
  return [
    h(
      "div",
      { class: "figures" },
      figure("fill_rate", rate(total.fill_rate), T.report.promised(rate(total.promised_rate))),
      figure("on_time_rate", rate(total.on_time_rate), T.report.late(total.late)),
      figure("transport_cost", roundMoney(total.transport_cost), T.shipment.count(total.shipments)),
      figure("value_moved", roundMoney(total.value_moved), T.report.unvalued(total.unvalued_lines)),
      figure("short_lines", amount(total.short_lines), worth(total.short_lines, total.short_value)),
      figure("idle_holdings", amount(total.idle_holdings), worth(total.idle_holdings, total.idle_value)),
    ),
    h(
      "div",
      { class: "charts" },
      chart("fill_rate", percent, 1),
      chart("on_time_rate", percent, 1),
      chart("transport_cost", roundMoney),
      chart("value_moved", roundMoney),
    ),
    breakdown("resources", by_resource, "resource", RESOURCES),
    isOperator() && breakdown("enterprises", by_enterprise, "enterprise", ENTERPRISES),
    card(
      T.report.definitions,
      null,
      facts(Object.entries(definitions).map(([name, text]) => [NAMES[name] ?? name, text])),
    ),
  ];
}

const column = (name, format) => [NAMES[name], (row) => format(row[name], row.unit), "number"];
const RESOURCES = [
  [T.columns.resource, ({ name, resource }) => strong(name ?? resource)],
  column("asked", withUnit),
  column("fill_rate", rate),
  column("short", withUnit),
  column("moved", withUnit),
  column("value_moved", money),
  column("idle", withUnit),
];
const ENTERPRISES = [
  [T.columns.enterprise, ({ name, enterprise }) => strong(name ?? enterprise)],
  column("requests", amount),
  column("fill_rate", rate),
  column("on_time_rate", rate),
  column("short_lines", amount),
  column("transport_cost", money),
  column("value_moved", money),
  [T.report.supplied, ({ as_supplier }) => money(as_supplier.value_moved), "number"],
  column("idle_value", money),
];

/** What stood short comes first. */
function breakdown(name, rows, key, columns) {
  const state = tables[name];
  const found = state.search ? rows.filter((row) => matches(state.search, [row[key], row.name])) : [...rows];
  found.sort((a, b) => b.short_lines - a.short_lines || b.lines - a.lines);
  const first = state.first < found.length ? state.first : 0;
  const turn = (by) => () => update(state, { first: first + by });
  const turning = pager(
    T.common.page(first / ROWS + 1),
    first > 0 && turn(-ROWS),
    first + ROWS < found.length && turn(ROWS),
  );
  const [title, label] = T.report.tables[name];
  return card(
    title,
    searchBox(label, state.search, (search) => update(state, { search, first: 0 })),
    found.length
      ? table(found.slice(first, first + ROWS), columns, (row) => row[key])
      : empty(T.common.noMatch, T.common.noMatchAdvice),
    turning && h("footer", { class: "turning" }, turning),
  );
}
