// A record's description has its `path` and `identity` in the API, the `method` that adds one, its `texts`, a `name` for
// people and the `layout` of its fields. It may give a `fresh` one to start from, and `complete` what was typed.

import { signed, text, timezone } from "../forms/kinds.js";
import { fieldsOf, repeat, section } from "../forms/layout.js";
import { store } from "../store.js";
import { T } from "../texts.js";
import { ownZone } from "../time.js";
import { IDENTITY, OFFICE_HOURS, SEASON, WEEK } from "./shared.js";

const field = fieldsOf(T.fields.enterprise);

export const ENTERPRISE = {
  path: "enterprises",
  identity: ["id"],
  method: "PUT",
  texts: T.enterprise,
  name: ({ id, name }) => name ?? id,
  known: () => store.enterprises,
  fresh: () => ({ timezone: store.settings.timezone ? null : ownZone() }),
  layout() {
    const season = section(T.schedule.season, SEASON, { folded: true });
    const hours = repeat("receiving", [...WEEK, season], { add: T.enterprise.addHours, fresh: OFFICE_HOURS });
    return [
      [field("id", text, IDENTITY), field("name", text)],
      field("address", text),
      [field("contact", text), field("timezone", timezone)],
      [field("lat", signed), field("lon", signed)],
      section(T.enterprise.receiving, [hours], { about: T.enterprise.aboutReceiving }),
    ];
  },
};
