import { call, pathOf } from "../api.js";
import { openDialog } from "../dialog.js";
import { h } from "../dom.js";
import { confirmFirst } from "../forms/form.js";
import { moveWindow } from "../forms/records.js";
import { button, facts } from "../parts.js";
import { nameOf, shipments } from "../store.js";
import { span } from "../time.js";
import { amount } from "../words.js";

const CONSEQUENCE = "Its shipments move to other windows where their promises allow. The other customers are told.";

export function openWindow({ id, supplier, dock, start, end }) {
  const withdraw = (close) =>
    confirmFirst("Withdraw window", CONSEQUENCE, () => call("DELETE", pathOf("windows", id)).then(close));
  openDialog("Window", (close) => [
    h(
      "div",
      { class: "body" },
      facts([
        ["Supplier", nameOf(supplier)],
        ["Dock", dock],
        ["Open", span(start, end)],
        ["Shipments", amount(shipments().filter(({ window }) => window === id).length)],
        ["Id", id],
      ]),
    ),
    h(
      "footer",
      null,
      button("Move window", () => moveWindow({ id, start, end }, close)),
      button("Withdraw window", () => withdraw(close), { class: "button danger" }),
    ),
  ]);
}
