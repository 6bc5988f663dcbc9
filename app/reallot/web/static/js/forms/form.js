// Draws a layout as a form, and brings the server's faults back to the fields that they name.

import { openDialog } from "../dialog.js";
import { h } from "../dom.js";
import { button, iconButton } from "../parts.js";
import { drawNow, redraw, update } from "../screen.js";
import { T } from "../texts.js";
import { capital, reworded } from "../words.js";
import { draftOf, isShown, leaves, recordOf } from "./layout.js";

const faultText = ({ message }) => capital(reworded(message));
let formsMade = 0;

export class Form {
  busy = false;
  faults = [];
  onEdit = () => {};
  #id = `form-${++formsMade}`;
  #placed = new Set();
  #unfolded = new Set();

  /** With `exists`, the record is a stored one, and its `fixed` fields cannot be changed. */
  constructor(layout, record = {}, { exists = false } = {}) {
    Object.assign(this, { layout, exists });
    this.load(record);
  }

  load(record) {
    this.draft = draftOf(this.layout, record);
    this.saved = recordOf(this.layout, this.draft, []);
  }

  /** Only what the user has changed, so that nobody else's change to another field is undone. */
  changes(values) {
    const isChanged = ([name, value]) => JSON.stringify(value) !== JSON.stringify(this.saved[name]);
    return Object.fromEntries(Object.entries(values).filter(isChanged));
  }

  fields() {
    this.#placed.clear();
    return h("div", { class: "fields" }, this.#items(this.layout, this.draft, ""));
  }

  #items(layout, draft, prefix) {
    return layout.map((item) => {
      if (Array.isArray(item)) return h("div", { class: "row" }, this.#items(item, draft, prefix));
      if (!isShown(item, draft)) return null;
      if (item.items) return this.#section(item, draft, prefix);
      return item.repeats ? this.#repeat(item, draft, prefix) : this.#field(item, draft, prefix);
    });
  }

  #section(section, draft, prefix) {
    const { title, about, items, folded } = section;
    const content = [about && h("p", { class: "muted" }, about), this.#items(items, draft, prefix)];
    if (!folded) return h("fieldset", null, h("legend", null, title), h("div", { class: "fields" }, content));
    const names = leaves(items).map(({ name }) => prefix + name);
    if (this.faults.some(({ field }) => names.some((name) => field.startsWith(name)))) this.#unfolded.add(section);
    const ontoggle = ({ target }) => this.#unfolded[target.open ? "add" : "delete"](section);
    const props = { open: this.#unfolded.has(section), ontoggle };
    return h("details", props, h("summary", null, title), h("div", { class: "fields" }, content));
  }

  #repeat({ name, repeats, least, add, fresh = {} }, draft, prefix) {
    const entries = draft[name];
    const change = (list) => {
      draft[name] = list;
      this.faults = [];
      this.onEdit();
      drawNow();
      document.querySelector(`[id^="${this.#id}-${prefix}${name}[${list.length - 1}]"]`)?.focus();
    };
    const remove = (at) => iconButton("close", T.typing.removeLine(at + 1), () => change(entries.toSpliced(at, 1)));
    const entry = (each, at) =>
      h(
        "div",
        { class: "entry" },
        h("div", { class: "fields" }, this.#items(repeats, each, `${prefix}${name}[${at}].`)),
        entries.length > least && remove(at),
      );
    const adding = { icon: "plus", class: "button small adding" };
    return [entries.map(entry), button(add, () => change([...entries, draftOf(repeats, fresh)]), adding)];
  }

  #field({ name, kind, label, hint, required, fixed, suffix }, draft, prefix) {
    const path = prefix + name;
    const fault = this.faults.find(({ field }) => field === path || field.startsWith(`${path}[`));
    this.#placed.add(fault);
    const id = `${this.#id}-${path}`;
    const state = { "aria-invalid": fault && "true", "aria-describedby": `${id}-note`, disabled: fixed && this.exists };
    const set = (typed) => {
      draft[name] = typed;
      this.onEdit(name);
      redraw();
    };
    const [input, unit] = [
      kind.input({ id, name: path, required, ...state }, draft[name], set, label),
      suffix?.(draft),
    ];
    return h(
      "div",
      { class: `field ${kind.name ?? ""}` },
      h("label", { for: id }, label),
      h("div", { class: "control" }, input, unit && h("span", { class: "muted" }, unit)),
      h("small", { id: `${id}-note`, class: fault ? "fault" : "muted" }, fault ? faultText(fault) : hint),
    );
  }

  /** Runs `work` with the record that has been typed. */
  async run(element, work) {
    if (this.busy || !element.reportValidity()) return;
    update(this, { busy: true, faults: [] });
    try {
      const values = recordOf(this.layout, this.draft, this.faults);
      if (!this.faults.length) await work(values);
    } catch (error) {
      this.faults = error.errors ?? [{ field: "", message: error.message }];
    }
    this.busy = false;
    drawNow();
    element.querySelector("[aria-invalid]")?.focus();
  }

  view(content, buttons, submit) {
    const onsubmit = (event) => {
      event.preventDefault();
      this.run(event.target, submit);
    };
    const unplaced = this.faults.filter((fault) => !this.#placed.has(fault));
    return h(
      "form",
      { onsubmit, "aria-busy": String(this.busy) },
      h("div", { class: "body" }, content),
      unplaced.map((fault) =>
        h("p", { class: "alert", role: "alert" }, fault.field && `${fault.field}: `, faultText(fault)),
      ),
      h("div", { class: "buttons" }, buttons),
    );
  }
}

export const submitButton = (label, props) => h("button", { class: "button primary", ...props }, label);

/** The dialog closes once `submit(values)` has succeeded. `before` and `after` draw more around the fields. */
export function openForm({ title, label = title, form = new Form([]), submit, before, after, buttons, danger, kind }) {
  const confirm = submitButton(label, danger && { class: "button primary danger" });
  const view = (close) =>
    form.view(
      [before?.(), form.fields(), after?.()],
      [buttons?.(close), button(T.common.back, close), confirm],
      (values) => submit(values).then(close),
    );
  openDialog(title, view, kind);
}

export const confirmFirst = (label, consequence, submit) =>
  openForm({ title: T.common.asking(label), label, before: () => h("p", null, consequence), submit, danger: true });
