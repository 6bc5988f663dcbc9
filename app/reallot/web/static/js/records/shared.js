// What several records' descriptions have in common.

import { clockTime, date, dates, enterprise, resourceId, weekdays } from "../forms/kinds.js";
import { fieldsOf } from "../forms/layout.js";
import { isOperator, store, unitOf } from "../store.js";
import { T } from "../texts.js";

export const REQUIRED = { required: true };
export const IDENTITY = { required: true, fixed: true };
export const IN_CURRENCY = { suffix: () => store.settings.currency };
export const IN_ITS_UNIT = { suffix: (draft) => unitOf(resourceId(draft.resource)) };
export const OFFICE_HOURS = { days: ["mon", "tue", "wed", "thu", "fri"], from: "08:00", to: "17:00" };

/** A terminal is not asked whose record it is. */
export const owner = (field, name, more = IDENTITY, none) =>
  field(name, enterprise(none), { ...more, when: isOperator });
export const owned = (name) => (values) => (isOperator() ? values : { ...values, [name]: store.me.enterprise });

const field = fieldsOf(T.fields.hours);
export const WEEK = [field("days", weekdays), [field("from", clockTime, REQUIRED), field("to", clockTime, REQUIRED)]];
export const SEASON = [[field("first", date), field("last", date)], field("closed", dates)];
