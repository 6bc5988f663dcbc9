// Adding, changing and removing any record that records/ describes.

import { Problem, onlyOnce, pathOf } from "../api.js";
import { h } from "../dom.js";
import { button, rowButton, tools } from "../parts.js";
import { write } from "../reads.js";
import { T } from "../texts.js";
import { toast } from "../toast.js";
import { Form, confirmFirst, openForm } from "./form.js";

const addressOf = (type, record) => pathOf(type.path, ...type.identity.map((name) => record[name]));
export const keyOf = (type) => (record) => addressOf(type, record);

export function add(type, preset = {}) {
  const [headers, record] = [onlyOnce(), { ...type.fresh?.(), ...preset }];
  async function submit(values) {
    // A PUT would replace the record that has this id.
    const isTaken = (id) => id.toLowerCase() === values.id.toLowerCase();
    if (type.known?.().keys().some(isTaken))
      throw new Problem(409, { errors: [{ field: "id", message: T.typing.taken }] });
    const json = await (type.complete?.(values) ?? values);
    toast(T.common.saved(type.name(await write(type.method, type.path, { json, headers }))));
  }
  const before = type.texts.about && (() => h("p", { class: "muted" }, type.texts.about));
  openForm({ title: type.texts.add, label: T.common.save, form: new Form(type.layout(), record), before, submit });
}

export function change(type, record) {
  const form = new Form(type.layout(true), record, { exists: true });
  async function submit(values) {
    toast(T.common.saved(type.name(await write("PATCH", addressOf(type, record), { json: form.changes(values) }))));
  }
  const buttons = (close) =>
    button(type.texts.remove, () => remove(type, record, close), { class: "button danger apart" });
  openForm({ title: type.texts.change, label: T.common.save, form, submit, buttons });
}

function remove(type, record, done) {
  confirmFirst(type.texts.remove, type.texts.removing(type.name(record)), async () => {
    await write("DELETE", addressOf(type, record));
    toast(T.common.removed(type.name(record)));
    done();
  });
}

export const addButton = (type, preset) => button(type.texts.add, () => add(type, preset), { icon: "plus" });

/** `more(record)` gives other buttons for the row. */
export function changeColumn(type, { may = () => true, more } = {}) {
  const changing = (record) => rowButton(T.common.change, type.name(record), () => change(type, record));
  return [T.common.actions, (record) => may(record) && tools(more?.(record), changing(record)), "action"];
}
