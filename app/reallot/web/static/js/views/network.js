// The enterprises, the lanes between them, and the hours of their docks.

import { h } from "../dom.js";
import { addButton, changeColumn, keyOf } from "../forms/editing.js";
import { setTariff } from "../forms/settings.js";
import { Listing, listPage } from "../listing.js";
import { badge, button, muted, segments, stacked, strong } from "../parts.js";
import { ENTERPRISE } from "../records/enterprise.js";
import { SCHEDULE, WINDOW } from "../records/hours.js";
import { LANE } from "../records/lane.js";
import { update } from "../screen.js";
import { actsFor, isOperator, nameOf, now, store } from "../store.js";
import { T } from "../texts.js";
import { day, instant, midnightOf, span, startOf } from "../time.js";
import { lengthOfTime, price, weeklyHours } from "../words.js";
import { uploadButton } from "./spreadsheets.js";

export const enterprisesPage = listPage("enterprises", T.titles.enterprises, {
  path: "enterprises",
  texts: T.enterprise,
  actions: () => addButton(ENTERPRISE),
  wayOut: () => uploadButton("enterprises"),
  columns: () => [
    [T.columns.enterprise, ({ id, name }) => stacked(strong(name ?? id), name && name !== id && id)],
    [T.enterprise.address, ({ address, contact }) => (address || contact) && stacked(address, contact)],
    [T.enterprise.position, ({ lat, lon }) => (lat == null ? muted(T.common.none) : `${lat}, ${lon}`)],
    [
      T.enterprise.receiving,
      ({ receiving }) => receiving?.map((hours) => h("div", null, weeklyHours(hours))) ?? muted(T.enterprise.always),
    ],
    [T.fields.enterprise.timezone[0], ({ timezone }) => timezone ?? muted(store.settings.timezone)],
    changeColumn(ENTERPRISE),
  ],
});

const length = (heading, name) => [heading, (lane) => lane[name] && lengthOfTime(lane[name]), "number"];
const tariffButton = () => button(store.settings.tariff ? T.settings.changeTariff : T.settings.setTariff, setTariff);

export const lanesPage = listPage("lanes", T.titles.lanes, {
  path: "lanes",
  texts: T.lane,
  key: keyOf(LANE),
  actions: () => [tariffButton(), addButton(LANE)],
  wayOut: () => uploadButton("lanes"),
  columns: () => [
    [T.columns.from, ({ supplier }) => nameOf(supplier)],
    [T.columns.to, ({ customer, closed }) => [nameOf(customer), closed && [" ", badge("overdue", T.lane.closed)]]],
    [T.fields.lane.cost[0], ({ cost }) => price(cost), "number"],
    [T.fields.lane.unit_cost[0], ({ unit_cost }) => price(unit_cost), "number"],
    length(T.fields.lane.duration[0], "duration"),
    length(T.fields.lane.transit[0], "transit"),
    changeColumn(LANE),
  ],
});

const SUPPLIER = [T.columns.supplier, ({ supplier }) => strong(supplier ? nameOf(supplier) : T.schedule.everyone)];
const DOCK = [T.columns.dock, ({ dock }) => dock];
const may = ({ supplier }) => (supplier ? actsFor(supplier) : isOperator());

function season({ first, last, closed }) {
  const bounds = (first || last) && [first, last].map((date) => (date ? day(startOf(date)) : "…")).join(" – ");
  return [bounds, closed?.length > 0 && T.schedule.closedDays(closed.length)].filter(Boolean).join(", ");
}

const schedules = new Listing({
  path: "schedules",
  texts: T.schedule,
  actions: () => addButton(SCHEDULE),
  wayOut: () => uploadButton("schedules"),
  columns: () => [
    SUPPLIER,
    DOCK,
    [T.schedule.hours, weeklyHours],
    [T.schedule.season, season],
    changeColumn(SCHEDULE, { may }),
  ],
});

const windows = new Listing({
  path: "windows",
  texts: T.window,
  dates: true,
  query: ({ from, to }) => ({
    from: null,
    to: null,
    ends_after: instant(from ? startOf(from) : midnightOf(now())),
    starts_before: to && instant(startOf(to, 1)),
  }),
  actions: () => addButton(WINDOW),
  wayOut: () => uploadButton("windows"),
  columns: () => [SUPPLIER, DOCK, [T.window.open, ({ start, end }) => span(start, end)], changeColumn(WINDOW, { may })],
});

const hours = { shown: schedules };

export const hoursPage = {
  slug: "hours",
  title: T.titles.hours,
  view() {
    const lists = [schedules, windows].map((listing) => [listing, listing.texts.title]);
    return [segments(T.schedule.show, lists, hours.shown, (shown) => update(hours, { shown })), hours.shown.view()];
  },
};
