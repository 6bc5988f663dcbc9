// One request: where it stands, its shipments and its history. Its supplier's terminal sees only its own shipments.

import { cancelButton, nextStepButton, rareStepButtons } from "../actions.js";
import { all } from "../api.js";
import { openDialog } from "../dialog.js";
import { h } from "../dom.js";
import { badge, button, facts, muted, priorityBadge, reasonList } from "../parts.js";
import { update } from "../screen.js";
import { OPEN, isNews, nameOf, shipments, stateOf, store } from "../store.js";
import { clockWithSeconds, when } from "../time.js";
import { eventDetail, eventKind, eventName, goods, money, route } from "../words.js";

export const requestLink = (id) => button(id, () => openRequest(id), { class: "link", title: id });

export function openRequest(id) {
  const history = { events: [], readFor: null, failure: null };

  function readHistory(state) {
    history.readFor = state;
    const show = (changes) => history.readFor === state && update(history, changes);
    all("events", { request: id }).then(
      (events) => show({ events: events.filter(isNews), failure: null }),
      ({ message }) => show({ failure: message }),
    );
  }

  function content() {
    const request = store.requests.get(id);
    const sent = request?.shipments ?? shipments().filter((shipment) => shipment.request === id);
    const state = JSON.stringify([request, sent, store.lostAt]);
    if (state !== history.readFor) readHistory(state);
    return [
      h(
        "div",
        { class: "body" },
        request && summary(request),
        sent.length > 0 && [h("h3", null, sent.length > 1 ? "Shipments" : "Shipment"), sent.map(shipmentCard)],
        h("h3", null, "History"),
        history.failure && h("p", { class: "alert" }, history.failure),
        h(
          "ol",
          { class: "events" },
          history.events.toReversed().map((event) => eventItem(event)),
        ),
      ),
      OPEN.includes(request?.status) && h("footer", null, cancelButton(request)),
    ];
  }

  openDialog(id, content, "drawer");
}

const summary = (request) => [
  h("div", { class: "tools" }, badge(request.status), priorityBadge(request.priority)),
  reasonList(request.reasons),
  facts([
    ["Customer", nameOf(request.customer)],
    ["Goods", goods(request.lines)],
    ["Placed", when(request.created_at)],
    ["Not before", request.not_before && when(request.not_before)],
    ["Deadline", request.deadline && when(request.deadline)],
    ["Only from", request.supplier && nameOf(request.supplier)],
    ["Lines", request.split && "May be sent separately"],
    ["Note", request.note],
  ]),
];

const shipmentCard = (shipment) =>
  h(
    "article",
    { key: shipment.id, class: "shipment" },
    h("header", null, h("strong", null, route(shipment)), badge(stateOf(shipment))),
    facts([
      ["Leaves", when(shipment.ship_at)],
      ["At the dock until", shipment.dock && shipment.dock_until !== shipment.arrive_at && when(shipment.dock_until)],
      ["Arrives", when(shipment.arrive_at)],
      ["Promised by", shipment.promised_by && when(shipment.promised_by)],
      ["Cost", money(shipment.cost)],
      ["Goods", goods(shipment.lines)],
    ]),
    h("div", { class: "tools" }, nextStepButton(shipment), rareStepButtons(shipment)),
  );

export const eventItem = (event, subject) =>
  h(
    "li",
    { key: event.id, class: eventKind(event) },
    h(
      "div",
      { class: "heading" },
      subject,
      h("strong", null, eventName(event)),
      muted(when(event.at, clockWithSeconds)),
    ),
    h("p", { class: "muted" }, eventDetail(event)),
  );
