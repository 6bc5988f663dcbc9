// The dispatcher's day at a glance.

import { nextStepButton } from "../actions.js";
import { h } from "../dom.js";
import { reasonWithRemedies } from "../forms/mending.js";
import { badge, card, empty, muted, pending, priorityBadge, strong } from "../parts.js";
import { read } from "../reads.js";
import { WAITING, isNews, nameOf, stateOf } from "../store.js";
import { T } from "../texts.js";
import { when } from "../time.js";
import { timeline } from "../timeline/timeline.js";
import { amount, goods, roundMoney, route } from "../words.js";
import { firstSteps } from "./first-steps.js";
import { eventItem, requestLink } from "./request-details.js";

const limit = 15;

export const todayPage = {
  slug: "today",
  title: T.titles.today,
  view() {
    const overview = read("overview", "overview");
    if (!overview) return pending("overview");
    if (!overview.requests.total) return firstSteps(overview.network);
    const side = h("div", { class: "side" }, attention(overview), activity());
    return [figures(overview), h("div", { class: "today" }, timeline(overview), side)];
  },
};

function figures({ requests, shipments }) {
  const figure = (href, [label, about], value, note = about, tone = "") =>
    h("a", { href, class: `figure ${tone || ""}` }, h("span", null, label), strong(value), muted(note));
  const counted = (href, texts, number, tone) => figure(href, texts, amount(number), undefined, number && tone);
  const { waiting, overdue, late, planned, shipped, cost } = T.today.figures;
  return h(
    "div",
    { class: "figures" },
    counted("#requests?status=waiting", [waiting, T.today.urgent(requests.urgent)], requests.waiting, "waiting"),
    counted("#shipments?status=overdue", overdue, shipments.overdue, "overdue"),
    counted("#shipments?status=late", late, shipments.late, "overdue"),
    counted("#shipments?status=unshipped", planned, shipments.planned),
    counted("#shipments?status=shipped", shipped, shipments.shipped),
    figure("#map", cost, roundMoney(shipments.cost)),
  );
}

function attention({ requests, shipments }) {
  const some = (count, name, path, query) => (count ? (read(name, path, { ...query, limit })?.items ?? null) : []);
  const waiting = some(requests.waiting, "waiting", "requests", { status: WAITING, sort: "urgency" });
  const overdue = some(shipments.overdue, "overdue", "shipments", { status: "overdue", sort: "ship_at" });
  const late = some(shipments.late, "late", "shipments", { status: "shipped", late: true, sort: "ship_at" });
  if (!waiting || !overdue || !late) return card(T.today.attention, null, pending("waiting", "overdue", "late"));

  const heading = (id, ...rest) => h("div", { class: "heading" }, requestLink(id), rest);
  const waitingItem = (request) =>
    h(
      "li",
      { key: `request ${request.id}` },
      heading(
        request.id,
        priorityBadge(request.priority),
        request.deadline && muted(T.common.by(when(request.deadline))),
      ),
      h("p", null, T.request.goodsFor(goods(request.lines), nameOf(request.customer))),
      request.reasons.slice(0, 2).map((reason) => reasonWithRemedies(request, reason)),
    );
  const behindItem = (text) => (shipment) =>
    h(
      "li",
      { key: shipment.id },
      heading(shipment.request, badge(stateOf(shipment)), nextStepButton(shipment)),
      h("p", null, route(shipment)),
      h("p", { class: "reason" }, text(shipment)),
    );
  const items = [
    ...waiting.map(waitingItem),
    ...overdue.map(behindItem(({ ship_at }) => T.today.shouldHaveLeft(when(ship_at)))),
    ...late.map(behindItem(({ promised_by }) => T.today.wasPromised(when(promised_by)))),
  ];
  return card(
    T.today.attention,
    requests.waiting > 0 && h("a", { href: "#requests?status=waiting" }, T.today.allWaiting(requests.waiting)),
    items.length ? h("ul", { class: "attention scrolls" }, items) : empty(T.today.clear, T.today.clearAbout),
  );
}

function activity() {
  const events = read("activity", "events", { order: "newest", limit: 40 })?.items.filter(isNews) ?? [];
  const items = events.map((event) => eventItem(event, requestLink(event.request)));
  return card(T.today.activity, null, h("ol", { class: "events scrolls" }, items));
}
