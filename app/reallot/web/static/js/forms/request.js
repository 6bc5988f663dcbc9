// Quotes and places a request.

import { call, onlyOnce } from "../api.js";
import { openDialog } from "../dialog.js";
import { h } from "../dom.js";
import { button, iconButton, reasonList, table } from "../parts.js";
import { drawNow, update } from "../screen.js";
import { nameOf } from "../store.js";
import { fromInput, when, zone } from "../time.js";
import { reveal } from "../timeline/range.js";
import { toast } from "../toast.js";
import { openRequest } from "../views/request-details.js";
import { goods, money } from "../words.js";
import { DECIMAL, Form, row, submitButton } from "./form.js";
import { RESOURCE, resourceSuggestions } from "./resources.js";

const WAIT_SECONDS = 10;
const PRIORITIES = [
  ["normal", "Normal"],
  ["urgent", "Urgent"],
  ["low", "Low"],
];

export function newRequest() {
  const form = new Form();
  const headers = onlyOnce();
  const known = resourceSuggestions();
  const draft = { lines: [0], quote: null };

  const requestOf = ({ id, customer, priority, deadline, split, note, ...values }) => {
    const line = (_, at) => ({ resource: values[`lines[${at}].resource`], quantity: values[`lines[${at}].quantity`] });
    const lines = draft.lines.map(line);
    return { id, customer, lines, priority, deadline: fromInput(deadline), split: Boolean(split), note };
  };

  const quote = ({ target }) =>
    form.run(target.form, async (values) => {
      draft.quote = await call("POST", "quotes", { json: requestOf(values) });
      drawNow();
      target.form.querySelector(".quote")?.scrollIntoView({ block: "nearest" });
    });

  async function place(values, close) {
    const placed = await call("POST", "requests", { json: requestOf(values), headers, query: { wait: WAIT_SECONDS } });
    close();
    if (placed.status !== "assigned") return openRequest(placed.id);
    const [first] = placed.shipments;
    reveal(Date.parse(first.ship_at));
    toast(`${placed.id} is planned: it leaves ${nameOf(first.supplier)} at ${when(first.ship_at)}.`);
  }

  const content = () =>
    h(
      "div",
      { class: "fields", oninput: () => update(draft, { quote: null }) },
      row(form.enterprise("customer", "Customer"), form.choice("priority", "Priority", PRIORITIES)),
      lineFields(form, draft),
      row(
        form.field("deadline", "Deadline", { type: "datetime-local", hint: `Optional; ${zone()}` }),
        form.field("id", "Your reference", { hint: "Optional; one is made if left empty" }),
      ),
      form.field("note", "Note"),
      known(),
      h("div", { role: "status" }, draft.quote && quoteView(draft.quote)),
    );

  const buttons = [button("Get a quote", quote), submitButton("Place request")];
  openDialog("New request", (close) => form.view(content(), buttons, (values) => place(values, close)), "wide");
}

function lineFields(form, draft) {
  const several = draft.lines.length > 1;
  const change = (lines) => {
    Object.assign(draft, { lines, quote: null });
    form.faults = [];
    drawNow();
    document.getElementById(`field-lines[${lines.length - 1}].resource`).focus();
  };
  const line = (key, at) =>
    h(
      "div",
      { key, class: "row" },
      form.field(`lines[${at}].resource`, "Resource", RESOURCE),
      form.field(`lines[${at}].quantity`, "Quantity", { ...DECIMAL, required: true }),
      several && iconButton("close", `Remove line ${at + 1}`, () => change(draft.lines.toSpliced(at, 1))),
    );
  const add = () => change([...draft.lines, draft.lines.at(-1) + 1]);
  return [
    draft.lines.map(line),
    h(
      "div",
      { class: "tools" },
      button("Add a line", add, { icon: "plus", class: "button small" }),
      several && form.field("split", "Lines may come from different suppliers", { type: "checkbox" }),
    ),
  ];
}

function quoteView({ options, reasons }) {
  const columns = [
    ["From", (option) => (option.window === null ? "Own stock" : nameOf(option.supplier))],
    ["Goods", (option) => goods(option.lines)],
    ["Leaves", (option) => when(option.ship_at)],
    ["Arrives", (option) => when(option.arrive_at)],
    ["Cost", (option) => money(option.cost), "number"],
  ];
  return h(
    "section",
    { class: "quote" },
    h("h3", null, options.length ? "Options now, best first" : "It would have to wait"),
    options.length > 0 && table(options, columns, { key: () => null }),
    reasonList(reasons),
  );
}
