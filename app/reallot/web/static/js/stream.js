// Reads server-sent events with fetch, since EventSource cannot send a key.

import { parse, send } from "./api.js";

// The server sends a keep-alive every 15 s, so a longer silence means a dead connection.
const LONGEST_SILENCE_MS = 35_000;

/** Yields the events of each chunk as it comes; an empty list is a write that made no event. Ends with the stream. */
export async function* eventsAfter(after, signal) {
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
    const messages = lines.filter((line) => line.startsWith("data:")).map((line) => parse(line.slice(5)));
    if (messages.length) yield messages.filter((message) => message.id);
  }
}
