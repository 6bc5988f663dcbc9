// Quotes, places and changes a request.

import { call, onlyOnce, pathOf } from "../api.js";
import { openDialog } from "../dialog.js";
import { h } from "../dom.js";
import { button, reasonText, table } from "../parts.js";
import { read, write } from "../reads.js";
import { requestLayout } from "../records/request.js";
import { owned } from "../records/shared.js";
import { drawNow } from "../screen.js";
import { isOperator, learnFromCatalog, nameOf, store } from "../store.js";
import { T } from "../texts.js";
import { when } from "../time.js";
import { reveal } from "../timeline/range.js";
import { toast } from "../toast.js";
import { openRequest } from "../views/request-details.js";
import { goods, money, shortId } from "../words.js";
import { Form, openForm, submitButton } from "./form.js";

const MOST_SUGGESTED = 1000;
const query = { wait: 10 };
const complete = owned("customer");

export function newRequest(preset = {}, placed = () => {}) {
  const record = { lines: [{}], divide: store.settings.divide, ...preset };
  const [form, headers] = [new Form(requestLayout(record), record), onlyOnce()];
  let quote = null;
  form.onEdit = () => (quote = null);

  const askForQuote = ({ target }) =>
    form.run(target.form, async (values) => {
      quote = await call("POST", "quotes", { json: complete(values) });
      drawNow();
      target.form.querySelector(".quote")?.scrollIntoView({ block: "nearest" });
    });

  async function place(values, close) {
    const { id, status, shipments } = await write("POST", "requests", { json: complete(values), headers, query });
    close();
    placed();
    if (shipments.length) reveal(Date.parse(shipments[0].ship_at));
    if (status !== "assigned" || shipments.length > 1) return openRequest(id);
    toast(T.request.planned(shortId(id), nameOf(shipments[0].supplier), when(shipments[0].arrive_at)));
  }

  function content() {
    const isOffered = !isOperator() && store.settings.catalog !== "off";
    if (isOffered) learnFromCatalog(read("on offer", "catalog", { limit: MOST_SUGGESTED })?.items ?? []);
    return [form.fields(), h("div", { role: "status" }, quote && quoteView(quote, form.draft.divide))];
  }
  const buttons = [button(T.request.quote, askForQuote), submitButton(T.request.place)];
  openDialog(T.request.new, (close) => form.view(content(), buttons, (values) => place(values, close)), "wide");
}

/** `proposed` are changes that the form opens with. */
export function changeRequest(request, proposed = {}) {
  const form = new Form(requestLayout(request), request, { exists: true });
  Object.assign(form.draft, proposed);
  async function submit(values) {
    await write("PATCH", pathOf("requests", request.id), { json: form.changes(values), query });
    toast(T.common.saved(shortId(request.id)));
  }
  openForm({ title: T.request.change, label: T.common.save, form, submit, kind: "wide" });
}

function quoteView({ options, reasons, divided }, isDivided) {
  const columns = [
    [T.columns.from, (option) => (option.window === null ? T.shipment.ownStock : nameOf(option.supplier))],
    [T.columns.goods, (option) => goods(option.lines)],
    [T.columns.expected, (option) => when(option.arrive_at)],
    [T.columns.guaranteed, (option) => option.promised_by && when(option.promised_by)],
    [T.columns.cost, (option) => money(option.cost), "number"],
  ];
  const offer = (title, shipments, missing) => [
    h("h3", null, shipments.length ? title : T.request.wouldWait),
    shipments.length > 0 && table(shipments, columns, () => null),
    missing.map(reasonText),
  ];
  const together = isDivided ? T.request.together : T.request.ifDivided;
  return h(
    "section",
    { class: "quote" },
    !(isDivided && divided) && offer(T.request.options, options, reasons),
    divided && offer(together(money(divided.cost)), divided.shipments, divided.reasons),
  );
}
