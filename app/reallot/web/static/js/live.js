// Keeps the store true: a snapshot, then the event stream, and both again whenever the connection breaks.

import { all, get } from "./api.js";
import { load, refresh } from "./lists.js";
import { redraw, update } from "./screen.js";
import { FINISHED, OPEN, apply, forgetOldest, isNews, now, store } from "./store.js";
import { eventsAfter } from "./stream.js";

const FINISHED_PAGE = 300;
const DELIVERIES_LOADED = 1000;
const LONGEST_PAUSE_MS = 8000;
const SNAPSHOT_PATIENCE_MS = 120_000;
const REDRAW_MS = 250;
const TICK_MS = 15_000;

/** Returns only once the server refuses the key. */
export async function stayLive() {
  document.addEventListener("visibilitychange", refresh);
  setInterval(tick, TICK_MS);
  for (let pause = 500; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    const connection = new AbortController();
    addEventListener("offline", () => connection.abort(), { signal: connection.signal });
    try {
      const after = await takeSnapshot(AbortSignal.any([connection.signal, AbortSignal.timeout(SNAPSHOT_PATIENCE_MS)]));
      for await (const events of eventsAfter(after, connection.signal)) {
        if (store.lostAt) update(store, { lostAt: null });
        pause = 500;
        events.forEach(apply);
        redrawSoon();
        refresh();
      }
    } catch (error) {
      if (error.status === 401) return;
    }
    connection.abort();
    update(store, { lostAt: store.lostAt ?? now() });
    await new Promise((resume) => setTimeout(resume, pause));
  }
}

export async function loadOlderRequests() {
  const page = await finishedRequests(store.olderRequests);
  for (const request of page.items) store.requests.set(request.id, request);
  update(store, { olderRequests: page.next });
}

/** Returns the id of an event from before the snapshot, so that replaying the later ones misses nothing. */
async function takeSnapshot(signal) {
  const me = await get("me", {}, signal);
  Object.assign(store, { me, clockOffset: Date.parse(me.now) - Date.now() });
  const latest = (await get("events", { order: "newest", limit: 60 }, signal)).items;
  const [open, finished, moving, delivered] = await Promise.all([
    all("requests", { status: [...OPEN, "shipped"] }, signal),
    finishedRequests(null, signal),
    all("shipments", { status: ["assigned", "overdue", "shipped"] }, signal),
    get("shipments", { status: "delivered", order: "newest", limit: DELIVERIES_LOADED }, signal),
    load(),
  ]);
  update(store, {
    loaded: true,
    requests: byId([...finished.items.reverse(), ...open]),
    shipments: byId([...delivered.items, ...moving]),
    olderRequests: finished.next,
    activity: latest.filter(isNews),
  });
  return latest[0]?.id ?? 0;
}

const byId = (records) => new Map(records.map((record) => [record.id, record]));
const finishedRequests = (cursor, signal) =>
  get("requests", { status: FINISHED, order: "newest", limit: FINISHED_PAGE, cursor }, signal);

let redrawTimer = null;

function redrawSoon() {
  redrawTimer ??= setTimeout(() => {
    redrawTimer = null;
    redraw();
  }, REDRAW_MS);
}

/** Time alone moves the line for now, freezes shipments and ages a terminal's last call. */
function tick() {
  forgetOldest();
  redraw();
  refresh();
}
