// One request: where each line stands, its shipments and its history. Its supplier sees only its own shipments.

import { cancelButton, nextStepButton, paperButton, planningButtons, rejectButton, undoButton } from "../actions.js";
import { pathOf } from "../api.js";
import { openDialog } from "../dialog.js";
import { h } from "../dom.js";
import { reasonWithRemedies } from "../forms/mending.js";
import { changeRequest } from "../forms/request.js";
import { badge, button, facts, muted, pending, priorityBadge, strong, tools } from "../parts.js";
import { read } from "../reads.js";
import { OPEN, actsFor, isNews, isUnshipped, nameOf, stateOf } from "../store.js";
import { T } from "../texts.js";
import { clockWithSeconds, when } from "../time.js";
import { eventDetail, eventKind, eventName, goods, money, route, shortId } from "../words.js";
import { lineProgress } from "./line-progress.js";

const link = (id, open) => button(shortId(id), open, { class: "link", title: id });
export const requestLink = (id) => link(id, () => openRequest(id));
export const requestLinkOf = (shipment) => link(shipment.request, () => openRequestOf(shipment));
export const openRequestOf = ({ request, customer }) => openRequest(request, actsFor(customer));

export function openRequest(id, isCustomer = true) {
  const [found, told] = [`request ${id}`, `history of ${id}`];
  function content() {
    const request = isCustomer && read(found, pathOf("requests", id));
    const shipments = isCustomer ? request?.shipments : read(found, "shipments", { request: id })?.items;
    const events = read(told, "events", { request: id, order: "newest", limit: 200 })?.items.filter(isNews);
    if (!shipments) return pending(found);
    const changing = OPEN.includes(request?.status) && [
      cancelButton(request),
      button(T.request.change, () => changeRequest(request)),
    ];
    return [
      h(
        "div",
        { class: "body", tabindex: 0 },
        request && summary(request),
        shipments.length > 0 && [h("h3", null, T.titles.shipments), shipments.map(shipmentCard)],
        h("h3", null, T.request.history),
        events
          ? h(
              "ol",
              { class: "events" },
              events.map((event) => eventItem(event)),
            )
          : pending(told),
      ),
      changing && h("div", { class: "buttons" }, changing),
    ];
  }
  openDialog(shortId(id), content, "drawer");
}

const summary = (request) => [
  tools(badge(request.status), priorityBadge(request.priority)),
  facts([
    [T.columns.customer, nameOf(request.customer)],
    [T.columns.placed, when(request.created_at)],
    [T.fields.request.not_before[0], request.not_before && when(request.not_before)],
    [T.columns.deadline, request.deadline && when(request.deadline)],
    [T.fields.request.supplier[0], request.supplier && nameOf(request.supplier)],
    [T.request.sent, request.divide ? T.request.divided : request.split && T.request.split],
    [T.request.purpose, request.to_stock && T.request.toStock],
    [T.columns.note, request.note],
  ]),
  lineProgress(request),
  request.reasons.filter(({ resource }) => !resource).map((reason) => reasonWithRemedies(request, reason)),
];

export const shipmentFacts = (shipment) => [
  [T.columns.leaves, !shipment.shipped_at && when(shipment.ship_at)],
  [T.columns.left, shipment.shipped_at && when(shipment.shipped_at)],
  [T.columns.expected, !shipment.delivered_at && when(shipment.arrive_at)],
  [T.columns.guaranteed, !shipment.delivered_at && shipment.promised_by && when(shipment.promised_by)],
  [T.columns.arrived, shipment.delivered_at && when(shipment.delivered_at)],
];

export const differences = ({ lines, planned, received, delivery_note }) => [
  [T.shipment.planned, planned && goods(planned)],
  [T.shipment.received, received && goods(received) !== goods(lines) && (goods(received) || T.shipment.nothing)],
  [T.shipment.remark, delivery_note],
];

function shipmentCard(shipment) {
  const leavesDock = isUnshipped(shipment) && shipment.dock && shipment.dock_until !== shipment.arrive_at;
  return h(
    "article",
    { key: shipment.id, class: "shipment" },
    h("div", { class: "heading" }, strong(route(shipment)), badge(stateOf(shipment))),
    facts([
      [T.columns.goods, goods(shipment.lines)],
      ...differences(shipment),
      ...shipmentFacts(shipment),
      [T.shipment.dockUntil, leavesDock && when(shipment.dock_until)],
      [T.columns.cost, money(shipment.cost)],
    ]),
    tools(
      nextStepButton(shipment),
      undoButton(shipment),
      planningButtons(shipment),
      rejectButton(shipment),
      paperButton(shipment),
    ),
  );
}

export const eventItem = (event, subject) =>
  h(
    "li",
    { key: event.id, class: eventKind(event) },
    h("div", { class: "heading" }, subject, strong(eventName(event)), muted(when(event.at, clockWithSeconds))),
    h("p", { class: "muted" }, eventDetail(event)),
  );
