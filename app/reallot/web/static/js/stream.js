// Reads server-sent events with fetch, since EventSource cannot send a key.

import { send } from "./api.js";

// The server sends a keep-alive every 15 s, so a longer silence means a dead connection.
const LONGEST_SILENCE_MS = 35_000;

/** Yields once connected, and then whenever something has been written. Ends with the stream. */
export async function* pulsesAfter(after, signal) {
  const headers = { Accept: "text/event-stream" };
  const response = await send("GET", "events", { query: { after, pulse: true }, headers, signal });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  while (true) {
    const watchdog = setTimeout(() => reader.cancel(), LONGEST_SILENCE_MS);
    const { value, done } = await reader.read().finally(() => clearTimeout(watchdog));
    if (done) return;
    const lines = (unfinished + value).split("\n");
    unfinished = lines.pop();
    if (lines.includes("event: pulse")) yield;
  }
}
