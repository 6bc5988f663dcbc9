import { get, pathOf } from "../api.js";
import { h } from "../dom.js";
import { loadOlderRequests } from "../live.js";
import {
  ROWS_AT_FIRST,
  badge,
  button,
  card,
  empty,
  filterBox,
  muted,
  priorityBadge,
  reasonList,
  searchBox,
  stacked,
  table,
} from "../parts.js";
import { FINISHED, OPEN, byField, byUrgency, nameOf, requests, store } from "../store.js";
import { when } from "../time.js";
import { toastFailure } from "../toast.js";
import { count, goods, matches, statusName } from "../words.js";
import { openRequest, requestLink } from "./request-details.js";

const filters = { search: "", status: "", priority: "", shown: ROWS_AT_FIRST };
const GROUPS = { open: OPEN, waiting: ["waiting", "partial"] };
const STATUSES = [
  ["", "Any status"],
  ...["open", "waiting", "assigned", "shipped", ...FINISHED].map((status) => [status, statusName(status)]),
];
const PRIORITIES = [
  ["", "Any priority"],
  ["urgent", "Urgent"],
  ["normal", "Normal"],
  ["low", "Low"],
];

const outcome = ({ shipments, reasons }) => [
  shipments.map(({ supplier, arrive_at }) => h("div", null, nameOf(supplier), muted(` · ${when(arrive_at)}`))),
  reasonList(reasons),
];
const COLUMNS = [
  ["Request", ({ id, created_at }) => stacked(requestLink(id), when(created_at))],
  ["Status", ({ status, priority }) => h("div", { class: "tools" }, badge(status), priorityBadge(priority))],
  ["Customer", ({ customer }) => nameOf(customer)],
  ["Goods", ({ lines }) => goods(lines)],
  ["Deadline", ({ deadline }) => deadline && when(deadline)],
  ["Supplier and arrival, or why it waits", outcome, "broad"],
];

export const requestsPage = {
  title: "Requests",
  filters,
  needs: () => ["reasons"],
  view() {
    const found = inOrder(requests().filter(isWanted));
    const tools = [
      searchBox(filters, "Search requests"),
      filterBox(filters, "status", "Status", STATUSES),
      filterBox(filters, "priority", "Priority", PRIORITIES),
    ];
    return card(
      count(found.length, "request"),
      tools,
      found.length
        ? table(found, COLUMNS, { paging: filters })
        : empty("No requests to show", "Change the search or the filters, or place a new request."),
      store.olderRequests && olderOnes(),
    );
  },
};

function isWanted({ id, status, priority, customer, lines, note, shipments }) {
  const parties = [customer, ...shipments.map(({ supplier }) => supplier)];
  return (
    (!filters.status || (GROUPS[filters.status] ?? [filters.status]).includes(status)) &&
    (!filters.priority || priority === filters.priority) &&
    (!filters.search || matches(filters.search, [id, note, goods(lines), ...parties, ...parties.map(nameOf)]))
  );
}

/** Those that wait come first, by urgency; then the rest, newest first. */
function inOrder(found) {
  const waits = ({ status }) => GROUPS.waiting.includes(status);
  const rest = found.filter((request) => !waits(request));
  return [...found.filter(waits).sort(byUrgency), ...rest.sort(byField("created_at")).reverse()];
}

function olderOnes() {
  const id = filters.search.trim();
  const lookUp = async () => {
    const request = await get(pathOf("requests", id));
    store.requests.set(request.id, request);
    openRequest(request.id);
  };
  return h(
    "footer",
    null,
    muted("Older finished requests are not loaded."),
    h(
      "div",
      { class: "tools" },
      id && button("Look up as an id", () => lookUp().catch(toastFailure)),
      button("Load older", () => loadOlderRequests().catch(toastFailure)),
    ),
  );
}
