// A form in a dialog. Values go to the server as typed, and its faults come back to the fields that they name.

import { openDialog } from "../dialog.js";
import { h } from "../dom.js";
import { button, options } from "../parts.js";
import { drawNow, update } from "../screen.js";
import { isOperator, nameOf, store } from "../store.js";
import { withLocalTimes } from "../time.js";
import { alphabetical, capital } from "../words.js";

export const DECIMAL = { inputmode: "decimal" };
const faultText = ({ message }) => capital(withLocalTimes(message));

export class Form {
  busy = false;
  faults = [];
  names = new Set();

  field(name, label, { tag = "input", hint, choices = [], ...props } = {}) {
    this.names.add(name);
    const fault = this.faults.find(({ field }) => field === name);
    const [id, noteId] = [`field-${name}`, `note-${name}`];
    const state = { "aria-invalid": fault && "true", "aria-describedby": noteId };
    return h(
      "div",
      { class: `field ${props.type ?? ""}` },
      h("label", { for: id }, label),
      h(tag, { id, name, autocomplete: "off", ...state, ...props }, options(choices)),
      h("small", { id: noteId, class: fault ? "fault" : "muted" }, fault ? faultText(fault) : hint),
    );
  }

  choice(name, label, choices, props) {
    return this.field(name, label, { tag: "select", choices, ...props });
  }

  /** A terminal can only name its own. */
  enterprise(name, label, value) {
    const all = store.lists.enterprises.map(({ id }) => [id, nameOf(id)]).sort(([, a], [, b]) => alphabetical(a, b));
    return this.choice(name, label, isOperator() ? [["", "Choose…"], ...all] : all, { required: true, value });
  }

  /** Runs `work` with the values, an empty one being null. */
  async run(element, work) {
    if (this.busy || !element.reportValidity()) return;
    const values = [...new FormData(element)].map(([name, value]) => [name, value === "" ? null : value]);
    update(this, { busy: true, faults: [] });
    try {
      await work(Object.fromEntries(values));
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
    const unplaced = this.faults.filter(({ field }) => !this.names.has(field));
    return h(
      "form",
      { onsubmit, "aria-busy": String(this.busy) },
      h("div", { class: "body" }, content),
      unplaced.map((fault) =>
        h("p", { class: "alert", role: "alert" }, fault.field && `${fault.field}: `, faultText(fault)),
      ),
      h("footer", null, buttons),
    );
  }
}

export const row = (...fields) => h("div", { class: "row" }, fields);
export const submitButton = (label, props) => h("button", { class: "button primary", ...props }, label);
export const suggestions = (id, values) =>
  h(
    "datalist",
    { id },
    [...new Set(values)].map((value) => h("option", { key: value, value })),
  );

/** The dialog closes once `submit(values)` has succeeded. */
export function openForm(title, label, fields, submit, submitProps) {
  const form = new Form();
  openDialog(title, (close) =>
    form.view(fields(form), [button("Back", close), submitButton(label, submitProps)], (values) =>
      submit(values).then(close),
    ),
  );
}

export const confirmFirst = (title, consequence, act) =>
  openForm(`${title}?`, title, () => h("p", null, consequence), act, { class: "button primary danger" });
