// Times in the viewer's zone. A moment is an RFC 3339 text or milliseconds.

import { now } from "./store.js";
import { T } from "./texts.js";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

function formatter(options) {
  const format = new Intl.DateTimeFormat(T.locale, options);
  return (moment) => format.format(new Date(moment));
}

export const clock = formatter({ hour: "2-digit", minute: "2-digit" });
export const clockWithSeconds = formatter({ timeStyle: "medium" });
const dayThisYear = formatter({ weekday: "short", day: "numeric", month: "short" });
export const dayWithYear = formatter({ day: "numeric", month: "short", year: "numeric" });

export const day = (moment) =>
  new Date(moment).getFullYear() === new Date(now()).getFullYear() ? dayThisYear(moment) : dayWithYear(moment);
export const midnightOf = (moment) => new Date(moment).setHours(0, 0, 0, 0);

/** The day is left out if it is today. */
export const when = (moment, time = clock) =>
  midnightOf(moment) === midnightOf(now()) ? time(moment) : `${day(moment)} ${time(moment)}`;

export const span = (from, to) => `${when(from)} – ${midnightOf(from) === midnightOf(to) ? clock(to) : when(to)}`;

export function ago(moment) {
  const passed = now() - Date.parse(moment);
  if (passed < MINUTE) return T.time.justNow;
  if (passed < HOUR) return T.time.minutesAgo(Math.floor(passed / MINUTE));
  return passed < DAY ? T.time.hoursAgo(Math.floor(passed / HOUR)) : when(moment);
}

export function zone() {
  const format = new Intl.DateTimeFormat("en-GB", { timeZoneName: "shortOffset" });
  const offset = format.formatToParts(now()).find(({ type }) => type === "timeZoneName").value;
  const { timeZone } = format.resolvedOptions();
  return timeZone === "UTC" ? "UTC" : `${timeZone.replaceAll("_", " ")} (${offset.replace("GMT", "UTC")})`;
}

/** The server words its messages with times in UTC. */
export const withLocalTimes = (message) =>
  message.replace(/\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ/g, (text) => (Number.isNaN(Date.parse(text)) ? text : when(text)));

export const toInput = (moment) =>
  new Date(moment - new Date(moment).getTimezoneOffset() * MINUTE).toISOString().slice(0, 16);
export const fromInput = (text) => (text ? new Date(text).toISOString() : null);
export const instant = (moment) => new Date(moment).toISOString().replace(/\.\d+/, "");

/** Dates are `YYYY-MM-DD` on the viewer's calendar. */
export const dateOf = (moment) => toInput(moment).slice(0, 10);
export function startOf(date, daysLater = 0) {
  const start = new Date(`${date}T00:00`);
  return start.setDate(start.getDate() + daysLater);
}
export const ownZone = () => Intl.DateTimeFormat().resolvedOptions().timeZone;
