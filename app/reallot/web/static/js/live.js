// Follows the event stream, so that what is on the screen is read again after a write, and after a broken connection.

import { get } from "./api.js";
import { refresh } from "./reads.js";
import { redraw, update } from "./screen.js";
import { now, store } from "./store.js";
import { pulsesAfter } from "./stream.js";

const LONGEST_PAUSE_MS = 8000;
const PATIENCE_MS = 30_000;
const TICK_MS = 15_000;

/** Returns only once the server refuses the key. */
export async function stayLive() {
  document.addEventListener("visibilitychange", () => refresh());
  setInterval(tick, TICK_MS);
  for (let pause = 500; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    const connection = new AbortController();
    addEventListener("offline", () => connection.abort(), { signal: connection.signal });
    try {
      const signal = AbortSignal.any([connection.signal, AbortSignal.timeout(PATIENCE_MS)]);
      const [me, latest] = await Promise.all([
        get("me", {}, signal),
        get("events", { order: "newest", limit: 1 }, signal),
      ]);
      Object.assign(store, { me, clockOffset: Date.parse(me.now) - Date.now() });
      for await (const _ of pulsesAfter(latest.items[0]?.id ?? 0, connection.signal)) {
        if (!store.connected) update(store, { connected: true, lostAt: null });
        pause = 500;
        refresh();
      }
    } catch (error) {
      if (error.status === 401) return;
    }
    connection.abort();
    update(store, { connected: false, lostAt: store.lostAt ?? now() });
    await new Promise((resume) => setTimeout(resume, pause));
  }
}

/** Time alone moves the line for now, freezes shipments and ages a terminal's last call. */
function tick() {
  redraw();
  refresh();
}
