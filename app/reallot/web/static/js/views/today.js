// The day at a glance.

import { nextStepButton } from "../actions.js";
import { h } from "../dom.js";
import { badge, card, empty, muted, priorityBadge, reasonList } from "../parts.js";
import { byField, byUrgency, isOperator, isUnshipped, nameOf, requests, shipments, stateOf, store } from "../store.js";
import { when } from "../time.js";
import { timeline } from "../timeline/timeline.js";
import { amount, count, goods, money, route, totalCost } from "../words.js";
import { firstSteps } from "./first-steps.js";
import { eventItem, requestLink } from "./request-details.js";

const LISTED = 25;
const isUnused = () => !store.requests.size && !store.shipments.size;

export const todayPage = {
  title: "Today",
  needs: () => ["windows", "resources", "reasons", ...(isUnused() ? ["firstLane"] : [])],
  view() {
    if (isUnused()) return [firstSteps(), store.lists.windows.length > 0 && timeline()];
    const waiting = requests().filter(({ status }) => status === "waiting" || status === "partial");
    const overdue = shipments().filter(({ status }) => status === "overdue");
    return [
      figures(waiting, overdue),
      h("div", { class: "today" }, timeline(), h("div", { class: "side" }, attention(waiting, overdue), activity())),
    ];
  },
};

function figures(waiting, overdue) {
  const planned = shipments().filter(isUnshipped);
  const frozen = planned.filter((shipment) => stateOf(shipment) === "frozen");
  const withStatus = (wanted) => shipments().filter(({ status }) => status === wanted).length;
  const urgent = waiting.filter(({ priority }) => priority === "urgent").length;
  const short = store.lists.resources.filter(({ balance }) => balance === "shortage");
  const shortNames = short.map(({ resource }) => resource).join("; ") || "no resource";
  const cost = totalCost(planned);
  const figure = (href, label, value, note, tone) =>
    h("a", { href, class: `figure ${tone || ""}` }, h("span", null, label), h("strong", null, value), muted(note));
  return h(
    "div",
    { class: "figures" },
    figure(
      "#requests/waiting",
      "Waiting",
      amount(waiting.length),
      `${amount(urgent)} urgent`,
      waiting.length && "waiting",
    ),
    figure("#shipments/overdue", "Overdue", amount(overdue.length), "not shipped", overdue.length && "overdue"),
    figure("#shipments/unshipped", "Planned", amount(planned.length), `${amount(frozen.length)} frozen`),
    figure("#shipments/shipped", "On the way", amount(withStatus("shipped")), "not yet delivered"),
    figure("#resources", isOperator() ? "In shortage" : "Needed from others", amount(short.length), shortNames),
    figure(
      "#flows",
      "Cost of the plan",
      cost < 10_000 ? money(cost) : amount(Math.round(cost)),
      count(planned.length, "shipment"),
    ),
  );
}

function attention(waiting, overdue) {
  const heading = (id, ...rest) => h("div", { class: "heading" }, requestLink(id), rest);
  const waitingItem = ({ id, priority, deadline, customer, lines, reasons }) =>
    h(
      "li",
      { key: `request ${id}` },
      heading(id, priorityBadge(priority), deadline && muted(`by ${when(deadline)}`)),
      h("p", null, `${goods(lines)} for ${nameOf(customer)}`),
      reasonList(reasons),
    );
  const overdueItem = (shipment) =>
    h(
      "li",
      { key: shipment.id },
      heading(shipment.request, badge("overdue"), nextStepButton(shipment)),
      h("p", null, route(shipment)),
      h("p", { class: "reason" }, `It should have left at ${when(shipment.ship_at)}.`),
    );
  const items = [
    ...waiting.sort(byUrgency).slice(0, LISTED).map(waitingItem),
    ...overdue.sort(byField("ship_at")).slice(0, LISTED).map(overdueItem),
  ];
  return card(
    "Needs attention",
    waiting.length > 0 && h("a", { href: "#requests/waiting" }, `All ${amount(waiting.length)} waiting`),
    items.length
      ? h("ul", { class: "attention scrolls" }, items)
      : empty("All clear", "No request is waiting, and no shipment is overdue."),
  );
}

function activity() {
  const items = store.activity.map((event) => eventItem(event, requestLink(event.request)));
  return card("Activity", null, h("ol", { class: "events scrolls" }, items));
}
