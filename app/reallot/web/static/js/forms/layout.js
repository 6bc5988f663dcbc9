// A layout describes a record's fields once. It is a list of fields, rows (lists of fields), sections and repeats.
// A field's name is its path in the record, such as `tariff.near.cost`, which is also how the server names a fault.

import { TypingFault } from "./decimals.js";

/**
 * Makes fields whose label and hint come from `texts`. A field may be `required`, `fixed` once the record exists, shown
 * only `when(draft)`, and followed by a `suffix(draft)` such as its unit.
 */
export const fieldsOf =
  (texts) =>
  (name, kind, more = {}) => {
    const [label, hint] = texts[more.text ?? name];
    return { name, kind, label, hint, ...more };
  };

export const section = (title, items, more) => ({ title, items, ...more });

/** A list in the record, each entry of which has the layout `repeats`. `pack` and `unpack` give it another form. */
export const repeat = (name, repeats, more) => ({ name, repeats, least: 0, ...more });

export const isShown = (item, draft) => item.when?.(draft) ?? true;

/** With a draft, only those that it shows. */
export const leaves = (layout, draft) =>
  layout
    .flat()
    .filter((item) => !draft || isShown(item, draft))
    .flatMap((item) => (item.items ? leaves(item.items, draft) : [item]));

const valueAt = (record, path) => path.split(".").reduce((inner, name) => inner?.[name], record);

export function draftOf(layout, record) {
  const draft = ({ name, kind, repeats, unpack = (list) => list }) =>
    repeats
      ? unpack(valueAt(record, name) ?? []).map((entry) => draftOf(repeats, entry))
      : kind.draft(valueAt(record, name));
  return Object.fromEntries(leaves(layout).map((item) => [item.name, draft(item)]));
}

/** The record that the draft describes. What cannot be read is added to `faults`. */
export function recordOf(layout, draft, faults, prefix = "") {
  const record = {};
  for (const { name, kind, repeats, pack = (list) => list } of leaves(layout, draft)) {
    try {
      const entries =
        repeats && draft[name].map((each, at) => recordOf(repeats, each, faults, `${prefix}${name}[${at}].`));
      put(record, name.split("."), repeats ? (entries.length ? pack(entries) : null) : kind.read(draft[name]));
    } catch (error) {
      if (!(error instanceof TypingFault)) throw error;
      faults.push({ field: prefix + name, message: error.message });
    }
  }
  return record;
}

/** A group whose fields are all empty is null. */
function put(record, [name, ...inner], value) {
  if (!inner.length) record[name] = value;
  else if (value === null) record[name] ??= null;
  else put((record[name] ??= {}), inner, value);
}
