import { h } from "../dom.js";
import { newRequest } from "../forms/request.js";
import { topUpButton } from "../forms/top-ups.js";
import { listPage } from "../listing.js";
import { badge, button, linkButton, muted, priorityBadge, reasonText, stacked, tools } from "../parts.js";
import { OPEN, WAITING, isOperator, nameOf, store } from "../store.js";
import { T } from "../texts.js";
import { when } from "../time.js";
import { goods, statusName } from "../words.js";
import { requestLink } from "./request-details.js";

const LISTED = 3;
const single = (status) => [status, statusName(status), { status }];

/** A long list is cut short; the request itself has all of it. */
export const few = (items, draw) => [
  draw(items.slice(0, LISTED)),
  items.length > LISTED && muted(` ${T.common.andMore(items.length - LISTED)}`),
];

const arrival = ({ supplier, arrive_at, delivered_at }) =>
  h("div", null, nameOf(supplier), muted(` · ${when(delivered_at ?? arrive_at)}`));

export const requestsPage = listPage("requests", T.titles.requests, {
  path: "requests",
  texts: T.request,
  dates: true,
  query: () => ({ order: "newest" }),
  choices: {
    status: {
      label: T.columns.status,
      values: [
        ["", T.common.anyStatus],
        ["open", statusName("open"), { status: OPEN }],
        ["waiting", statusName("waiting"), { status: WAITING, sort: "urgency", order: null }],
        ...["assigned", "shipped", "delivered", "cancelled", "expired"].map(single),
      ],
    },
    priority: {
      label: T.fields.request.priority[0],
      values: [
        ["", T.request.anyPriority],
        ...Object.entries(T.priorities).map(([priority, text]) => [priority, text, { priority }]),
      ],
    },
  },
  actions: topUpButton,
  wayOut: () =>
    store.enterprises.size
      ? [button(T.firstSteps.place, () => newRequest()), linkButton(T.catalog.browse, "#catalog")]
      : linkButton(T.firstSteps.title, "#today"),
  columns: () => [
    [T.columns.request, ({ id, created_at }) => stacked(requestLink(id), when(created_at))],
    [T.columns.status, ({ status, priority }) => tools(badge(status), priorityBadge(priority))],
    isOperator() && [T.columns.customer, ({ customer }) => nameOf(customer)],
    [T.columns.goods, ({ lines }) => few(lines, goods)],
    [T.columns.deadline, ({ deadline }) => deadline && when(deadline)],
    [
      T.request.outcome,
      ({ shipments, reasons }) => [
        few(shipments, (some) => some.map(arrival)),
        few(reasons, (some) => some.map(reasonText)),
      ],
      "broad",
    ],
  ],
});
