import { nextStepButton } from "../actions.js";
import { listPage } from "../listing.js";
import { badge, linkButton, priorityBadge, tools } from "../parts.js";
import { UNSHIPPED, stateOf } from "../store.js";
import { T } from "../texts.js";
import { when } from "../time.js";
import { goods, money, route, statusName } from "../words.js";
import { requestLinkOf } from "./request-details.js";
import { few } from "./requests.js";

export const shipmentsPage = listPage("shipments", T.titles.shipments, {
  path: "shipments",
  texts: T.shipment,
  dates: true,
  query: () => ({ sort: "ship_at" }),
  choices: {
    status: {
      label: T.columns.status,
      values: [
        ["", T.shipment.undelivered, { status: [...UNSHIPPED, "shipped"] }],
        ["unshipped", T.shipment.unshipped, { status: UNSHIPPED }],
        ["overdue", statusName("overdue"), { status: "overdue" }],
        ["shipped", statusName("shipped"), { status: "shipped" }],
        ["late", statusName("late"), { status: "shipped", late: true }],
        ["delivered", statusName("delivered"), { status: "delivered", order: "newest" }],
        ["any", T.common.anyStatus, { order: "newest" }],
      ],
    },
  },
  wayOut: () => linkButton(T.titles.requests, "#requests"),
  columns: () => [
    [T.columns.request, requestLinkOf],
    [T.columns.status, (shipment) => tools(badge(stateOf(shipment)), priorityBadge(shipment.priority))],
    [T.columns.route, route],
    [T.columns.goods, ({ lines }) => few(lines, goods)],
    [T.columns.leaves, ({ ship_at, shipped_at }) => when(shipped_at ?? ship_at), "time"],
    [T.columns.arrives, ({ arrive_at, delivered_at }) => when(delivered_at ?? arrive_at), "time"],
    [T.columns.cost, ({ cost }) => money(cost), "number"],
    [T.common.actions, nextStepButton, "action"],
  ],
});
