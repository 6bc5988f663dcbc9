// What the key may see, as last heard from the server.

const ACTIVITY_KEPT = 30;
const FINISHED_KEPT = 5000;
const LIVE = ["assigned", "overdue", "shipped", "delivered"];
export const OPEN = ["pending", "waiting", "partial", "assigned"];
export const FINISHED = ["delivered", "cancelled", "expired"];

export const store = {
  me: null,
  loaded: false,
  lostAt: null,
  clockOffset: 0,
  requests: new Map(),
  shipments: new Map(),
  olderRequests: null, // the cursor of finished requests that are not loaded
  activity: [],
  lists: {},
  names: new Map(),
};

/** By the server's clock, which decides what is frozen. */
export const now = () => Date.now() + store.clockOffset;
export const isOperator = () => store.me.role === "operator";
export const actsFor = (enterprise) => isOperator() || store.me.enterprise === enterprise;
export const nameOf = (enterprise) => store.names.get(enterprise) ?? enterprise;
export const requests = () => [...store.requests.values()];
export const shipments = () => [...store.shipments.values()];
export const isUnshipped = (shipment) => shipment.status === "assigned" || shipment.status === "overdue";

/** Its status, where `assigned` is told apart by whether the planner may still move it. */
export function stateOf(shipment) {
  if (shipment.status !== "assigned") return shipment.status;
  const freezesAt = Date.parse(shipment.ship_at) - store.lists.settings.freeze * 1000;
  return shipment.window === null || freezesAt <= now() ? "frozen" : "assigned";
}

const URGENCY = { urgent: 0, normal: 1, low: 2 };
const ascending = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
export const byField = (name) => (a, b) => ascending(a[name], b[name]);
export const byUrgency = (a, b) =>
  URGENCY[a.priority] - URGENCY[b.priority] ||
  ascending(a.deadline ?? "never", b.deadline ?? "never") ||
  ascending(a.created_at, b.created_at);

/** Each event holds the whole state of its subject, so one that is applied twice does no harm. */
export function apply(event) {
  if (event.data.shipment) applyToShipment(event.data.shipment);
  else applyToRequest(event);
  if (isNews(event)) store.activity = [event, ...store.activity].slice(0, ACTIVITY_KEPT);
}

/** An operator hears of each step twice: as its customer does, and as its supplier does. */
export const isNews = (event) => !event.data.shipment || !isOperator();

function applyToRequest({ request: id, at, data: { request: stated, status, shipments, reasons } }) {
  const known = store.requests.get(id);
  for (const shipment of known?.shipments ?? []) store.shipments.delete(shipment.id);
  for (const shipment of shipments) store.shipments.set(shipment.id, shipment);
  if (stated ?? known) {
    const created_at = known?.created_at ?? stated.created_at ?? at;
    store.requests.set(id, { ...(stated ?? known), created_at, status, shipments, reasons });
  }
}

function applyToShipment(shipment) {
  if (LIVE.includes(shipment.status)) store.shipments.set(shipment.id, shipment);
  // It keeps its id when it moves to another supplier, and the first is then told that it is cancelled.
  else if (store.shipments.get(shipment.id)?.supplier === shipment.supplier) store.shipments.delete(shipment.id);
}

/** So that a screen left on for weeks does not grow without end. */
export function forgetOldest() {
  for (const [records, time] of [
    [store.requests, "created_at"],
    [store.shipments, "arrive_at"],
  ]) {
    const finished = [...records.values()].filter((record) => FINISHED.includes(record.status));
    for (const { id } of finished.sort(byField(time)).slice(0, -FINISHED_KEPT)) records.delete(id);
  }
}
