// A view asks for what it shows while it is drawn, and gets the latest answer. Whatever is on the screen is read again
// after each write, and what has left the screen is forgotten. So no page costs more in a larger network.

import { call, parse, send } from "./api.js";
import { afterEachDrawing, redraw } from "./screen.js";
import { store } from "./store.js";

const SHORTEST_PAUSE_MS = 1000;
const PAUSE_PER_MS_OF_WORK = 6;
const slots = new Map();

/**
 * The answer to a GET, or undefined until there is one. `name` is its place on the screen: when the query changes, as
 * in a search, the last answer stays there until the next has come.
 */
export function read(name, path, query = {}) {
  if (!slots.has(name)) slots.set(name, { restsUntil: 0 });
  const slot = Object.assign(slots.get(name), { path, query, wanted: JSON.stringify([path, query]), used: true });
  if (slot.wanted !== slot.answered) keepUp(slot);
  return slot.data;
}

export const failureOf = (name) => slots.get(name)?.failure;

/** Somebody has written. The slower the server answers, the longer it is left alone. */
export function refresh({ atOnce = false } = {}) {
  for (const slot of slots.values()) {
    slot.stale = true;
    if (atOnce) Object.assign(slot, { restsUntil: 0, urgent: true });
    keepUp(slot);
  }
}

/** A call that changes something. Its effect shows at once. */
export async function write(method, path, options) {
  try {
    return await call(method, path, options);
  } finally {
    refresh({ atOnce: true });
  }
}

async function keepUp(slot) {
  if (slot.reading) return;
  clearTimeout(slot.timer);
  if (slot.wanted === slot.answered) {
    if (!slot.stale || !slot.kept || document.hidden || store.lostAt) return;
    const rest = slot.restsUntil - performance.now();
    if (rest > 0) return void (slot.timer = setTimeout(keepUp, rest, slot));
  }
  const [{ path, query, wanted }, began] = [slot, performance.now()];
  Object.assign(slot, { reading: true, stale: false, urgent: false, kept: true });
  try {
    const text = await (await send("GET", path, { query })).text();
    if (text !== slot.text) Object.assign(slot, { text, data: parse(text) });
    slot.failure = null;
  } catch (error) {
    slot.failure = error;
    slot.stale ||= !error.status || error.status === 429 || error.status >= 500;
    if (wanted !== slot.answered) Object.assign(slot, { text: null, data: undefined });
  }
  const pause = Math.max(SHORTEST_PAUSE_MS, PAUSE_PER_MS_OF_WORK * (performance.now() - began));
  Object.assign(slot, { reading: false, answered: wanted, restsUntil: slot.urgent ? 0 : performance.now() + pause });
  redraw();
  keepUp(slot);
}

afterEachDrawing(() => {
  for (const [name, slot] of slots) {
    if (!slot.used) {
      slot.kept = false;
      slots.delete(name);
    }
    slot.used = false;
  }
  const busy = [...slots.values()].some(({ wanted, answered }) => wanted !== answered);
  document.querySelector("main")?.setAttribute("aria-busy", busy);
});
