// What every page needs to know: who is signed in, the settings, and the names behind ids.

export const OPEN = ["pending", "waiting", "partial", "assigned"];
export const WAITING = ["waiting", "partial"];
export const UNSHIPPED = ["assigned", "overdue"];

export const store = {
  me: null,
  clockOffset: 0,
  connected: false,
  lostAt: null,
  settings: null,
  directory: null,
  enterprises: new Map(),
  resources: new Map(),
};

const offered = new Map();
const byId = (records) => new Map(records.map((record) => [record.id, record]));
const allResources = () => new Map([...offered, ...byId(store.directory.resources)]);

export function learnNames(directory) {
  if (directory === store.directory) return;
  store.directory = directory;
  Object.assign(store, { enterprises: byId(directory.enterprises), resources: allResources() });
}

/** A terminal's directory has only what it has dealt with. The catalog names what else it may order. */
export function learnFromCatalog(items) {
  const unknown = items.filter(({ resource }) => !store.resources.has(resource));
  for (const { resource: id, name, unit } of unknown) offered.set(id, { id, name, unit });
  if (unknown.length) store.resources = allResources();
}

/** By the server's clock, which decides what is frozen. */
export const now = () => Date.now() + store.clockOffset;
export const isOperator = () => store.me.role === "operator";
export const actsFor = (enterprise) => isOperator() || store.me.enterprise === enterprise;
export const nameOf = (enterprise) => store.enterprises.get(enterprise)?.name ?? enterprise;
export const resourceName = (resource) => store.resources.get(resource)?.name ?? resource;
export const unitOf = (resource) => store.resources.get(resource)?.unit;
export const isUnshipped = (shipment) => UNSHIPPED.includes(shipment.status);

/** Its status, where `assigned` is told apart by whether the planner may still move it. */
export function stateOf(shipment) {
  if (shipment.status === "shipped" && shipment.late) return "late";
  if (shipment.status !== "assigned") return shipment.status;
  if (shipment.pinned) return "pinned";
  const freezesAt = Date.parse(shipment.ship_at) - store.settings.freeze * 1000;
  return shipment.window === null || freezesAt <= now() ? "frozen" : "assigned";
}

/** An operator hears of each step twice: as its customer does, and as its supplier does. */
export const isNews = (event) => !event.type.startsWith("shipment.") || !isOperator();
