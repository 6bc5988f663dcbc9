// The work list of a dock: what leaves next, and what is on its way.

import { nextStepButton } from "../actions.js";
import { ROWS_AT_FIRST, badge, card, empty, filterBox, searchBox, table } from "../parts.js";
import { byField, shipments, stateOf } from "../store.js";
import { when } from "../time.js";
import { count, goods, matches, money, route } from "../words.js";
import { requestLink } from "./request-details.js";

const filters = { search: "", status: "active", shown: ROWS_AT_FIRST };
const GROUPS = {
  active: ["Not yet delivered", ["assigned", "overdue", "shipped"]],
  unshipped: ["To ship", ["assigned", "overdue"]],
  overdue: ["Overdue", ["overdue"]],
  shipped: ["On the way", ["shipped"]],
  delivered: ["Lately delivered", ["delivered"]],
};
const COLUMNS = [
  ["Request", ({ request }) => requestLink(request)],
  ["Status", (shipment) => badge(stateOf(shipment))],
  ["Route", route],
  ["Goods", ({ lines }) => goods(lines)],
  ["Leaves", ({ ship_at }) => when(ship_at)],
  ["Arrives", ({ arrive_at }) => when(arrive_at)],
  ["Cost", ({ cost }) => money(cost), "number"],
  ["Next step", nextStepButton, "action"],
];

export const shipmentsPage = {
  title: "Shipments",
  filters,
  needs: () => [],
  view() {
    const [, statuses] = GROUPS[filters.status] ?? GROUPS.active;
    const isWanted = (shipment) =>
      statuses.includes(shipment.status) &&
      (!filters.search || matches(filters.search, [shipment.request, route(shipment), goods(shipment.lines)]));
    const found = shipments()
      .filter(isWanted)
      .sort((a, b) => byField("ship_at")(a, b) || byField("id")(a, b));
    if (filters.status === "delivered") found.reverse();
    const choices = Object.entries(GROUPS).map(([value, [label]]) => [value, label]);
    return card(
      count(found.length, "shipment"),
      [searchBox(filters, "Search shipments"), filterBox(filters, "status", "Status", choices)],
      found.length
        ? table(found, COLUMNS, { paging: filters })
        : empty("No shipments to show", "A request gets its shipment as soon as it is planned."),
    );
  },
};
