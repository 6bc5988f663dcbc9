// Numbers, goods, ids and events in words.

import { nameOf, resourceName, store, unitOf } from "./store.js";
import { T } from "./texts.js";
import { when, withLocalTimes } from "./time.js";

const numbers = (options) => new Intl.NumberFormat(T.locale, options).format;
const twoPlaces = numbers({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
const whole = numbers({ maximumFractionDigits: 0 });
const compact = numbers({ notation: "compact", maximumSignificantDigits: 3 });
const priced = (text) => (store.settings.currency ? `${text}\u00a0${store.settings.currency}` : text);

export const amount = numbers({ maximumFractionDigits: 6 });
export const percent = numbers({ style: "percent", maximumFractionDigits: 1 });
export const money = (cost) => priced(twoPlaces(cost));
export const roundMoney = (cost) => (cost < 1000 ? money(cost) : priced((cost < 1e6 ? whole : compact)(cost)));
export const price = (cost) => (Math.round(cost * 100) / 100 === Number(cost) ? money(cost) : priced(amount(cost)));
export const alphabetical = new Intl.Collator(T.locale, { numeric: true }).compare;
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const withUnit = (number, unit) => (unit ? `${amount(number)}\u00a0${unit}` : amount(number));
export const quantityOf = (resource, number) => withUnit(number, unitOf(resource));
export const lineText = ({ resource, quantity }) =>
  `${quantityOf(resource, quantity)}${unitOf(resource) ? "" : " ×"} ${resourceName(resource)}`;
export const goods = (lines) => lines.map(lineText).join("; ");
export const route = ({ supplier, customer }) =>
  supplier === customer ? T.shipment.ownStockOf(nameOf(customer)) : `${nameOf(supplier)} → ${nameOf(customer)}`;

/** The server words goods as "12.5 of ID". An id may have spaces, so the longest known one is taken. */
function withUnits(message) {
  const [before, ...pieces] = message.split(/(?<![\w.-])(\d+(?:\.\d+)?) of /);
  let text = before;
  while (pieces.length) {
    const [quantity, rest] = pieces.splice(0, 2);
    const starts = [...rest.matchAll(/[\s,.;:]|$/g)].map(({ index }) => rest.slice(0, index));
    const id = starts.findLast((start) => store.resources.has(start));
    text += id ? `${quantityOf(id, quantity)} of ${resourceName(id)}${rest.slice(id.length)}` : `${quantity} of ${rest}`;
  }
  return text;
}

/** A message of the server's, with the viewer's times and the resources' names and units. */
export const reworded = (message) => withUnits(withLocalTimes(message));

/** An id that the server made is shown by its first letters, which can be read aloud and searched for. */
export function shortId(id) {
  const made = /^(?:request|top-up|window|schedule|terminal)-([a-z2-7]{3})([a-z2-7]{3})[a-z2-7]{10}$/.exec(id);
  return made ? `${made[1]}-${made[2]}`.toUpperCase() : id;
}

export function lengthOfTime(seconds) {
  const parts = [Math.floor(seconds / 86_400), Math.floor(seconds / 3600) % 24, Math.floor(seconds / 60) % 60];
  const named = [...parts, seconds % 60].map((part, at) => part && `${part}\u00a0${T.time.shortUnits[at]}`);
  return named.filter(Boolean).join(" ") || "0";
}

export const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

export function weeklyHours({ days, from, to }) {
  const at = days.map((day) => DAYS.indexOf(day)).sort();
  const names = at.map((number) => T.time.weekdays[number]);
  const isRun = at.length > 2 && at.at(-1) - at[0] === at.length - 1;
  return `${isRun ? `${names[0]}–${names.at(-1)}` : names.join(", ")} ${from}–${to}`;
}

/** Whether every word of the search is in one of the texts. */
export function matches(search, texts) {
  const fold = (text) => text.normalize().toLowerCase();
  const whole = fold(texts.join("\n"));
  return fold(search)
    .split(/\s+/)
    .every((word) => whole.includes(word));
}

const named = (names, code) => names[code] ?? capital(code.replaceAll("_", " "));
export const statusName = (status) => named(T.statuses, status);
export const reasonName = (code) => named(T.reasons, code);

export const eventKind = ({ type }) => type.split(".")[1];
export const eventName = (event) => T.causes[event.data.cause] ?? named(T.events, eventKind(event));

export function eventDetail(event) {
  const { request, reason, reasons = [], shipment, shipments = [shipment] } = event.data;
  if (request) return T.request.goodsFor(goods(request.lines), nameOf(request.customer));
  const causes = (reason ? [reason] : reasons).map(({ message }) => reworded(message));
  const timed = ["assigned", "rescheduled", "updated"].includes(eventKind(event));
  const ways = shipments.map((each) => (timed ? T.shipment.leavesAt(route(each), when(each.ship_at)) : route(each)));
  return [ways.join("; "), ...causes].filter(Boolean).join(". ");
}
