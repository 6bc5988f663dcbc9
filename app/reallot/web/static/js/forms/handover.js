// Shipping and receiving, with the amounts filled in.

import { Problem, pathOf } from "../api.js";
import { h } from "../dom.js";
import { muted, strong } from "../parts.js";
import { excess } from "../quantities.js";
import { write } from "../reads.js";
import { resourceName, unitOf } from "../store.js";
import { T } from "../texts.js";
import { toast } from "../toast.js";
import { quantityOf, route, shortId } from "../words.js";
import { Form, openForm } from "./form.js";
import { decimal, flag, moment, text } from "./kinds.js";
import { fieldsOf, section } from "./layout.js";

const field = fieldsOf(T.fields.handover);

function handOver(shipment, step, texts, { more = () => [], fixed = {} }) {
  // The fields are named as the server names the lines' faults.
  const nameAt = (at) => `lines[${at}]`;
  const amounts = shipment.lines.map(({ resource, quantity }, at) => ({
    name: nameAt(at),
    kind: { ...decimal, name: "amount" },
    label: resourceName(resource),
    hint: texts.expected(quantityOf(resource, quantity)),
    required: true,
    suffix: () => unitOf(resource),
  }));
  const linesIn = (values) => shipment.lines.map(({ resource }, at) => ({ resource, quantity: values[nameAt(at)] }));
  function isShort(draft) {
    try {
      return (
        excess(
          shipment.lines,
          linesIn(draft).map((line) => ({ ...line, quantity: decimal.read(line.quantity) })),
        ).length > 0
      );
    } catch {
      return false; // an amount is still being typed
    }
  }
  const layout = [...amounts, ...more(isShort), section(T.handover.earlier, [field("at", moment)], { folded: true })];
  const filled = Object.fromEntries(shipment.lines.map(({ quantity }, at) => [nameAt(at), quantity]));
  const form = new Form(layout, { ...filled, reorder: true });

  async function submit(values) {
    const { at, note, reorder } = values;
    const json = { lines: linesIn(values), at, note, reorder, ...fixed };
    await write("POST", `${pathOf("shipments", shipment.id)}/${step}`, { json }).catch((error) => {
      if (error.status === 404) throw new Problem(404, { detail: T.handover.gone });
      for (const fault of error.errors) fault.field = fault.field.replace(/\]\..*/, "]");
      throw error;
    });
    toast(texts.done(shortId(shipment.request)));
  }
  openForm({
    title: texts.title(shortId(shipment.request)),
    label: texts.confirm,
    form,
    submit,
    before: () => h("p", null, strong(route(shipment))),
    after: () => texts.short && isShort(form.draft) && h("p", null, muted(texts.short)),
  });
}

export const ship = (shipment) =>
  handOver(shipment, "ship", T.handover.ship, { fixed: { supplier: shipment.supplier } });

export const receive = (shipment) =>
  handOver(shipment, "deliver", T.handover.receive, {
    more: (isShort) => [field("reorder", flag, { when: isShort }), field("note", text)],
  });
