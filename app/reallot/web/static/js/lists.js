// The lists that no event describes. They are read again after a write, but only those that are on the screen.

import { all, get } from "./api.js";
import { redraw } from "./screen.js";
import { now, store } from "./store.js";
import { DAY } from "./time.js";

const SHORTEST_PAUSE_MS = 1000;
const PAUSE_PER_MS_OF_WORK = 4;
const ALWAYS = ["enterprises", "settings"];

const READERS = {
  async enterprises() {
    const enterprises = await all("enterprises");
    store.names = new Map(enterprises.map(({ id, name }) => [id, name]));
    return enterprises;
  },
  // The figures in a reason change with no event.
  async reasons() {
    for (const { id, status, reasons } of await all("requests", { status: ["waiting", "partial"] })) {
      const known = store.requests.get(id);
      if (known?.status === status) known.reasons = reasons;
    }
    return true;
  },
  settings: () => get("settings"),
  // In two parts, since a schedule's windows are listed only as far as `lookahead` goes from the moment asked for.
  async windows() {
    const [lastWeek, present] = [now() - 7 * DAY, now()].map((moment) => new Date(moment).toISOString());
    const parts = [{ ends_after: lastWeek, starts_before: present }, { ends_after: present }];
    const windows = (await Promise.all(parts.map((query) => all("windows", query)))).flat();
    return [...new Map(windows.map((window) => [window.id, window])).values()];
  },
  stock: () => all("stock"),
  resources: () => all("resources"),
  terminals: () => all("terminals"),
  rounds: async () => (await get("rounds", { order: "newest", limit: 60 })).items,
  firstLane: async () => (await get("lanes", { limit: 1 })).items,
};

let wanted = () => [];
let stale = false;
let refreshing = false;

export function keepFresh(names) {
  wanted = names;
}

export async function load(names = [...ALWAYS, ...wanted()]) {
  await Promise.all(names.map(async (name) => (store.lists[name] = await READERS[name]())));
  redraw();
}

/** Calls fold into one read at a time, and the slower the server answers, the longer it is left alone. */
export async function refresh() {
  stale = true;
  if (refreshing) return;
  refreshing = true;
  while (stale && !document.hidden && !store.lostAt) {
    stale = false;
    const began = performance.now();
    await load().catch(() => (stale = true));
    const pause = Math.max(SHORTEST_PAUSE_MS, PAUSE_PER_MS_OF_WORK * (performance.now() - began));
    await new Promise((resume) => setTimeout(resume, pause));
  }
  refreshing = false;
}
