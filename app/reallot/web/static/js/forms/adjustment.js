import { uniqueText } from "../api.js";
import { h } from "../dom.js";
import { write } from "../reads.js";
import { STOCK } from "../records/stock.js";
import { unitOf } from "../store.js";
import { T } from "../texts.js";
import { toast } from "../toast.js";
import { quantityOf } from "../words.js";
import { Form, openForm } from "./form.js";
import { choice, decimal, text } from "./kinds.js";
import { fieldsOf } from "./layout.js";

const field = fieldsOf(T.fields.adjustment);

/** Books goods that were found, made, used or written off. */
export function adjust(stock) {
  const [{ enterprise, resource }, id] = [stock, `adjustment-${uniqueText()}`];
  const size = field("change", decimal, { required: true, suffix: () => unitOf(resource) });
  const form = new Form([[field("way", choice(T.stock.ways)), size], field("note", text)]);
  async function submit({ way, change, note }) {
    const json = { id, enterprise, resource, note, change: (way === "less" ? "-" : "") + change.replace("-", "") };
    const { quantity } = await write("POST", "stock/adjustments", { json });
    toast(T.stock.holds(STOCK.name(stock), quantityOf(resource, quantity)));
  }
  const before = () => h("p", null, T.stock.holds(STOCK.name(stock), quantityOf(resource, stock.quantity)));
  openForm({ title: T.stock.adjusting, label: T.common.save, form, before, submit });
}
