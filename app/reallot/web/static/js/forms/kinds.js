// The kinds of field. Each turns a record's value into what is being typed (`draft`), draws that (`input`), and turns
// it back into what the API takes (`read`), where null is a field left empty.

import { h } from "../dom.js";
import { options } from "../parts.js";
import { nameOf, resourceName, store } from "../store.js";
import { T } from "../texts.js";
import { fromInput, toInput } from "../time.js";
import { DAYS, alphabetical } from "../words.js";
import { TypingFault, readDecimal } from "./decimals.js";

const textInput = (more) => (props, value, set) =>
  h("input", { autocomplete: "off", ...more, ...props, value, oninput: ({ target }) => set(target.value) });

export const textual = (props, read = (typed) => typed, draft = String) => ({
  name: props.type,
  draft: (value) => (value == null ? "" : draft(value)),
  read: (typed) => (typed.trim() ? read(typed.trim()) : null),
  input: textInput(props),
});

export const text = textual({});
export const decimal = textual({ inputmode: "decimal" }, readDecimal);
export const signed = textual({}, readDecimal); // a phone's decimal keys have no minus
export const date = textual({ type: "date" });
export const clockTime = textual({ type: "time" }, undefined, (time) => time.replace("24:00", "00:00"));
export const moment = textual({ type: "datetime-local" }, fromInput, (time) => toInput(new Date(time).getTime()));
export const dates = textual(
  {},
  (typed) => typed.split(/[\s,;]+/).filter(Boolean),
  (list) => list.join(", "),
);
export const share = textual(
  { inputmode: "decimal" },
  (typed) => (readDecimal(typed) / 100).toFixed(6),
  (part) => String(Number((100 * part).toFixed(4))),
);

export const flag = {
  name: "checkbox",
  draft: Boolean,
  read: Boolean,
  input: (props, checked, set) =>
    h("input", { ...props, type: "checkbox", checked, oninput: ({ target }) => set(target.checked) }),
};

/** `choices()` gives the options, drawn. */
export const selection = (choices, first = "") => ({
  draft: (value) => value ?? first,
  read: (chosen) => chosen || null,
  input: (props, value, set) =>
    h("select", { ...props, value, onchange: ({ target }) => set(target.value) }, choices()),
});

/** `names` has a text for each value. The first is the default. */
export const choice = (names) => selection(() => options(Object.entries(names)), Object.keys(names)[0]);

/** Worked out again only once the store has learnt new names, since it may hold thousands. */
function perDirectory(work) {
  const known = new WeakMap();
  return () => known.get(store.resources) ?? known.set(store.resources, work()).get(store.resources);
}

const byText = (pairs) => pairs.sort(([, a], [, b]) => alphabetical(a, b));

/** A name stands for its id, unless it could be taken for another record. */
function labelled(records, name) {
  const uses = Map.groupBy(records.keys(), name);
  const isClear = (id) => uses.get(name(id)).length === 1 && !records.has(name(id));
  return byText(
    [...records.keys()].map((id) => [id, name(id) === id || isClear(id) ? name(id) : `${name(id)} (${id})`]),
  );
}

const resourceLabels = perDirectory(() => labelled(store.resources, resourceName));
export const enterpriseOptions = perDirectory(() => options(labelled(store.enterprises, nameOf)));
export const resourceOptions = perDirectory(() => options(resourceLabels()));
export const enterprise = (none = T.common.choose) => selection(() => [options([["", none]]), enterpriseOptions()]);

const suggesting = (kind, suggestions) => ({
  ...kind,
  input: (props, ...rest) => [
    kind.input({ ...props, list: `${props.id}-list` }, ...rest),
    h("datalist", { id: `${props.id}-list` }, suggestions()),
  ],
});
const suggested = (values) => values.map((value) => h("option", { key: value, value }));

export const resourceId = (typed) =>
  resourceLabels().find(([, label]) => label.toLowerCase() === typed.trim().toLowerCase())?.[0] ?? typed;

/** Free text, since a resource needs no record. */
export const resource = suggesting(
  textual({}, resourceId, (id) => resourceLabels().find(([known]) => known === id)?.[1] ?? id),
  perDirectory(() => suggested(resourceLabels().map(([, label]) => label))),
);

let zones;
export const timezone = suggesting(text, () => (zones ??= suggested(["UTC", ...Intl.supportedValuesOf("timeZone")])));

const UNITS = { days: 86_400, hours: 3600, minutes: 60, seconds: 1 };

/** A number and its unit. `usual` is the unit of an empty field. */
export const duration = (usual) => ({
  draft(seconds) {
    const unit = seconds ? Object.keys(UNITS).find((name) => seconds % UNITS[name] === 0) : usual;
    return { number: seconds == null ? "" : String(seconds / UNITS[unit]), unit };
  },
  read: ({ number, unit }) => (number.trim() ? Math.round(readDecimal(number) * UNITS[unit]) : null),
  input: (props, draft, set, label) => [
    decimal.input(props, draft.number, (number) => set({ ...draft, number })),
    choice(T.time.units).input({ "aria-label": T.typing.unitOf(label) }, draft.unit, (unit) => set({ ...draft, unit })),
  ],
});

export const weekdays = {
  name: "weekdays",
  draft: (days) => days ?? [],
  read(days) {
    if (!days.length) throw new TypingFault(T.typing.noDay);
    return days;
  },
  input(props, days, set, label) {
    const toggle = (day) => set(DAYS.filter((each) => days.includes(each) !== (each === day)));
    const key = (day, at) =>
      h(
        "button",
        { type: "button", class: "button", "aria-pressed": String(days.includes(day)), onclick: () => toggle(day) },
        T.time.weekdays[at],
      );
    return h("div", { id: props.id, class: "segments", role: "group", "aria-label": label }, DAYS.map(key));
  },
};
