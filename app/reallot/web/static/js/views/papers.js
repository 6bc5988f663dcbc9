// The pick list and the delivery note. While one is open, it is all that the browser prints.

import { openDialog } from "../dialog.js";
import { h } from "../dom.js";
import { button, facts, stacked, strong, table } from "../parts.js";
import { asLines, totals } from "../quantities.js";
import { nameOf, resourceName } from "../store.js";
import { T } from "../texts.js";
import { clock, dayWithYear } from "../time.js";
import { alphabetical, lineText, quantityOf, shortId } from "../words.js";

const dated = (moment) => `${dayWithYear(moment)} ${clock(moment)}`;
const box = () => h("span", { class: "box" });
const byResource = ({ resource }) => resource;
const RESOURCE = [
  T.columns.resource,
  ({ resource }) => [resourceName(resource), resourceName(resource) !== resource && ` (${resource})`],
];
const QUANTITY = [T.columns.quantity, ({ resource, quantity }) => strong(quantityOf(resource, quantity)), "number"];

function openPaper(title, ...content) {
  const printing = button(T.papers.print, () => print(), { icon: "print", class: "button primary" });
  const sheet = h("div", { class: "body sheet", tabindex: 0 }, content);
  openDialog(title, () => [sheet, h("div", { class: "buttons" }, printing)], "paper wide");
}

export function showPickList(site, day, shipments) {
  const sums = asLines(totals(shipments.flatMap(({ lines }) => lines)));
  sums.sort((a, b) => alphabetical(resourceName(a.resource), resourceName(b.resource)));
  const columns = [
    [T.columns.leaves, ({ ship_at, dock }) => stacked(clock(ship_at), dock !== "main" && dock)],
    [T.columns.request, ({ request, id }) => stacked(strong(shortId(request)), id)],
    [T.columns.customer, ({ customer, note }) => stacked(nameOf(customer), note)],
    [T.columns.goods, ({ lines }) => lines.map((line) => h("div", null, box(), lineText(line)))],
  ];
  openPaper(
    T.papers.pickList,
    h("p", null, `${nameOf(site)} · ${dayWithYear(day)} · ${T.shipment.count(shipments.length)}`),
    h("h3", null, T.papers.inAll),
    table(sums, [RESOURCE, QUANTITY, [T.papers.picked, box, "number"]], byResource),
    h("h3", null, T.papers.byShipment),
    table(shipments, columns),
  );
}

export function showDeliveryNote(shipment) {
  function party(title, role) {
    const { name = nameOf(shipment[role]), address, contact } = shipment[`${role}_details`] ?? {};
    return h(
      "div",
      null,
      h("h3", null, title),
      [strong(name), address, contact].map((text) => text && h("p", null, text)),
    );
  }
  const received = ({ resource }) =>
    shipment.received
      ? quantityOf(resource, shipment.received.find((line) => line.resource === resource)?.quantity ?? 0)
      : h("span", { class: "blank" });
  openPaper(
    T.papers.noteFor(shipment.id),
    h("div", { class: "parties" }, party(T.columns.from, "supplier"), party(T.columns.to, "customer")),
    facts([
      [T.columns.request, shortId(shipment.request)],
      [shipment.shipped_at ? T.columns.left : T.columns.leaves, dated(shipment.shipped_at ?? shipment.ship_at)],
      [
        shipment.delivered_at ? T.columns.arrived : T.columns.expected,
        dated(shipment.delivered_at ?? shipment.arrive_at),
      ],
      [T.columns.note, shipment.note],
      [T.shipment.remark, shipment.delivery_note],
    ]),
    table(shipment.lines, [RESOURCE, QUANTITY, [T.shipment.received, received, "number"]], byResource),
    h(
      "div",
      { class: "parties signatures" },
      T.papers.signatures.map((text) => h("p", null, text)),
    ),
  );
}
