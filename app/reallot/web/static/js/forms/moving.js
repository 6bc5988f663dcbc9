// Moves a shipment to another supplier or window. Each choice is tried first, so its cost shows before it is made.

import { call, pathOf } from "../api.js";
import { openDialog } from "../dialog.js";
import { h } from "../dom.js";
import { alert, button, facts, muted, options } from "../parts.js";
import { read, write } from "../reads.js";
import { update } from "../screen.js";
import { nameOf, now } from "../store.js";
import { T } from "../texts.js";
import { instant, span, when } from "../time.js";
import { toast } from "../toast.js";
import { alphabetical, amount, goods, money, quantityOf, route, shortId } from "../words.js";
import { Form, submitButton } from "./form.js";
import { selection } from "./kinds.js";
import { fieldsOf } from "./layout.js";

const field = fieldsOf(T.fields.move);
const MOST_HOLDERS = 5000;

export function moveShipment(shipment) {
  const [path, opened] = [`${pathOf("shipments", shipment.id)}/pin`, instant(now())];
  const [{ resource, quantity }] = shipment.lines;
  const trial = { attempt: 0, result: null, refusal: null };

  function holders() {
    const stock = [];
    for (let cursor; cursor !== null && stock.length < MOST_HOLDERS;) {
      const page = read(`holders ${stock.length}`, "stock", { resource, limit: 1000, cursor });
      stock.push(...(page?.items ?? []));
      cursor = page?.next ?? null;
    }
    const others = stock
      .filter((item) => item.enterprise !== shipment.supplier && Number(item.available) >= Number(quantity))
      .map((item) => [item.enterprise, T.move.holder(nameOf(item.enterprise), quantityOf(resource, item.available))])
      .sort(([, a], [, b]) => alphabetical(a, b));
    return options([[shipment.supplier, nameOf(shipment.supplier)], ...others]);
  }

  function windows() {
    const { supplier } = form.draft;
    const found = read("windows to move to", "windows", { supplier, ends_after: opened })?.items ?? [];
    const own = found.filter((window) => window.supplier === supplier).sort((a, b) => alphabetical(a.start, b.start));
    return options([
      ["", T.move.bestWindow],
      ...own.map(({ id, dock, start, end }) => [id, `${span(start, end)} · ${dock}`]),
    ]);
  }

  const form = new Form([field("supplier", selection(holders)), field("window", selection(windows))], shipment);

  async function tryOut(changed) {
    if (changed === "supplier") form.draft.window = "";
    const attempt = ++trial.attempt;
    update(trial, { result: null, refusal: null });
    const json = { supplier: form.draft.supplier, window: form.draft.window || null };
    const outcome = await call("POST", path, { json, query: { dry_run: true } }).then(
      (result) => ({ result }),
      ({ message }) => ({ refusal: message }),
    );
    if (attempt === trial.attempt) update(trial, outcome);
  }
  form.onEdit = tryOut;
  tryOut();

  async function submit(close) {
    const { supplier, window } = trial.result; // the place whose cost was shown
    const moved = await write("POST", path, { json: { supplier, window } });
    toast(T.move.done(shortId(shipment.request), nameOf(moved.supplier), when(moved.ship_at)));
    close();
  }

  const content = () => [
    h("p", null, `${route(shipment)}: ${goods(shipment.lines)}`),
    form.fields(),
    h(
      "div",
      { role: "status" },
      trial.refusal ? alert(trial.refusal) : trial.result ? preview(trial.result) : muted(T.move.trying),
    ),
    h("p", { class: "muted" }, T.move.about),
  ];
  const buttons = (close) => [button(T.common.back, close), submitButton(T.move.confirm, { disabled: !trial.result })];
  openDialog(T.move.title(shortId(shipment.request)), (close) =>
    form.view(content(), buttons(close), () => submit(close)),
  );
}

function preview({ cost, extra_cost, ship_at, arrive_at, retimed }) {
  const size = money(Math.abs(extra_cost));
  const difference = extra_cost > 0 ? T.move.dearer(size) : extra_cost < 0 ? T.move.cheaper(size) : T.move.same;
  return h(
    "div",
    { class: "shipment" },
    facts([
      [T.columns.cost, `${money(cost)}, ${difference}`],
      [T.columns.leaves, when(ship_at)],
      [T.columns.expected, when(arrive_at)],
      [T.move.retimed, retimed > 0 && amount(retimed)],
    ]),
  );
}
