import { choice, decimal, duration, flag, moment, share, text, timezone } from "../forms/kinds.js";
import { fieldsOf, section } from "../forms/layout.js";
import { T } from "../texts.js";
import { IN_CURRENCY, REQUIRED } from "./shared.js";

const field = fieldsOf(T.fields.settings);
const IN_KM = { suffix: () => T.common.km };

function rate(name) {
  const part = (last, kind, more) => field(`tariff.${name}.${last}`, kind, { text: `rate.${last}`, ...more });
  return section(T.settings.rates[name], [
    [
      part("cost", decimal, IN_CURRENCY),
      part("km_cost", decimal, IN_CURRENCY),
      part("speed_kmh", decimal, { ...REQUIRED, suffix: () => T.common.kmh }),
    ],
    [part("handling", duration("minutes")), part("trip", choice(T.settings.trips))],
  ]);
}

export const TARIFF = [
  [field("tariff.near_km", decimal, { ...REQUIRED, ...IN_KM }), field("currency", text)],
  rate("near"),
  rate("remote"),
];
export const FIRST_TARIFF = {
  near_km: 50,
  near: { speed_kmh: 40, handling: 1800, trip: "carrier" },
  remote: { speed_kmh: 65, handling: 1800, trip: "carrier" },
};

export const POLICY = [
  field("divide", flag),
  field("notice", duration("hours")),
  section(T.settings.slack, [Object.keys(T.priorities).map((name) => field(`slack.${name}`, duration("days")))], {
    about: T.settings.aboutSlack,
  }),
];
export const RECOMMENDED = {
  divide: true,
  notice: 3600,
  slack: { urgent: 0, normal: 2 * 86_400, low: 4 * 86_400 },
};

export const GROUPS = {
  general: [[field("timezone", timezone), field("currency", text)]],
  policy: POLICY,
  shortage: [
    [field("shortage", choice(T.settings.shortages)), field("restock_at", moment)],
    field("max_cost_share", share, { suffix: () => "%" }),
  ],
  terminals: [
    field("catalog", choice(T.settings.catalogs)),
    field("terminal_urgent", flag),
    [field("terminal_max_duration", duration("hours")), field("terminal_max_transit", duration("days"))],
  ],
  planner: [
    [field("freeze", duration("minutes")), field("improve_after", duration("minutes"))],
    [field("move_cost", decimal, IN_CURRENCY), field("delay_cost", decimal, IN_CURRENCY)],
    [field("patience", duration("days")), field("lookahead", decimal)],
    [field("time_limit", decimal, { suffix: () => T.time.units.seconds }), field("keep_rounds", decimal)],
  ],
};
