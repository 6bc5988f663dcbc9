// Numbers, goods and events in words.

import { nameOf } from "./store.js";
import { when, withLocalTimes } from "./time.js";

export const amount = new Intl.NumberFormat("en-GB", { maximumFractionDigits: 6 }).format;
export const money = new Intl.NumberFormat("en-GB", { minimumFractionDigits: 2, maximumFractionDigits: 2 }).format;
export const alphabetical = new Intl.Collator("en", { numeric: true }).compare;
export const count = (number, noun) => `${amount(number)} ${noun}${number === 1 ? "" : "s"}`;
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const goods = (lines) => lines.map(({ resource, quantity }) => `${amount(quantity)} × ${resource}`).join("; ");
export const route = ({ supplier, customer }) =>
  supplier === customer ? `${nameOf(customer)}, own stock` : `${nameOf(supplier)} → ${nameOf(customer)}`;
export const totalCost = (shipments) => shipments.reduce((cents, { cost }) => cents + Math.round(cost * 100), 0) / 100;

/** Whether every word of the search is in one of the texts. */
export function matches(search, texts) {
  const fold = (text) => text.normalize().toLowerCase();
  const whole = fold(texts.join("\n"));
  return fold(search)
    .split(/\s+/)
    .every((word) => whole.includes(word));
}

const STATUSES = { assigned: "Planned", partial: "Partly planned", pending: "Planning", shipped: "On the way" };
export const statusName = (status) => STATUSES[status] ?? capital(status);

const REASONS = {
  no_stock: "Not enough stock",
  no_lane: "No route",
  no_window: "No window",
  too_long: "Too long for any window",
  deadline: "Cannot meet the deadline",
  gate_closed: "The customer's gate is closed",
  stock_taken: "Stock is promised to others",
  windows_full: "Windows are full",
  fault: "The planner failed on it",
};
export const reasonName = (code) => REASONS[code] ?? capital(code.replaceAll("_", " "));

const EVENTS = { created: "Placed", assigned: "Planned", unassigned: "Taken off the plan", waiting: "Has to wait" };
export const eventKind = ({ type }) => type.split(".")[1];
export const eventName = (event) => EVENTS[eventKind(event)] ?? capital(eventKind(event));

export function eventDetail(event) {
  const { request, reason, reasons = [], shipment, shipments = [shipment] } = event.data;
  if (request) return `${goods(request.lines)} for ${nameOf(request.customer)}`;
  const causes = (reason ? [reason] : reasons).map(({ message }) => withLocalTimes(message));
  const timed = ["assigned", "rescheduled", "updated"].includes(eventKind(event));
  const ways = shipments.map((each) => (timed ? `${route(each)}, leaves ${when(each.ship_at)}` : route(each)));
  return [ways.join("; "), ...causes].filter(Boolean).join(". ");
}
