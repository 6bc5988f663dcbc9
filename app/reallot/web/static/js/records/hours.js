import { moment, text, timezone } from "../forms/kinds.js";
import { fieldsOf, section } from "../forms/layout.js";
import { write } from "../reads.js";
import { isOperator, nameOf, now, store } from "../store.js";
import { T } from "../texts.js";
import { HOUR, MINUTE, ownZone, span } from "../time.js";
import { weeklyHours } from "../words.js";
import { OFFICE_HOURS, REQUIRED, SEASON, WEEK, owned, owner } from "./shared.js";

const field = fieldsOf(T.fields.dock);

const lacksZone = () => isOperator() && !store.settings.timezone;

export const SCHEDULE = {
  path: "schedules",
  identity: ["id"],
  method: "POST",
  texts: T.schedule,
  name: (schedule) =>
    `${schedule.supplier ? nameOf(schedule.supplier) : T.schedule.everyone}, ${weeklyHours(schedule)}`,
  fresh: () => ({ ...OFFICE_HOURS, timezone: ownZone() }),
  /** Hours mean nothing without a zone, so the first schedule asks for the network's. */
  async complete({ timezone, ...values }) {
    if (timezone) await write("PATCH", "settings", { json: { timezone } });
    return owned("supplier")(values);
  },
  layout: (exists) => [
    [owner(field, "supplier", { fixed: true }, T.schedule.everyone), field("dock", text)],
    ...WEEK,
    ...(!exists && lacksZone() ? [field("timezone", timezone)] : []),
    section(T.schedule.season, SEASON, { folded: true }),
  ],
};

export const WINDOW = {
  path: "windows",
  identity: ["id"],
  method: "POST",
  texts: T.window,
  name: ({ supplier, start, end }) => `${nameOf(supplier)}, ${span(start, end)}`,
  complete: owned("supplier"),
  fresh() {
    const start = Math.floor(now() / (15 * MINUTE)) * 15 * MINUTE;
    return { start, end: start + 4 * HOUR };
  },
  layout: () => [
    [owner(field, "supplier"), field("dock", text, { fixed: true })],
    [field("start", moment, REQUIRED), field("end", moment, REQUIRED)],
  ],
};
