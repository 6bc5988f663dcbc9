// The pages, and which one the address names: `#requests`, or `#requests/waiting` with a status to show.

import { isOperator } from "./store.js";
import { flowsPage } from "./views/flows.js";
import { requestsPage } from "./views/requests.js";
import { resourcesPage } from "./views/resources.js";
import { roundsPage } from "./views/rounds.js";
import { shipmentsPage } from "./views/shipments.js";
import { spreadsheetsPage } from "./views/spreadsheets.js";
import { terminalsPage } from "./views/terminals.js";
import { todayPage } from "./views/today.js";

const PAGES = [
  todayPage,
  requestsPage,
  shipmentsPage,
  resourcesPage,
  flowsPage,
  terminalsPage,
  roundsPage,
  spreadsheetsPage,
];
const address = () => location.hash.slice(1).split("/");

export const slugOf = (page) => page.title.toLowerCase();
export const allowedPages = () => PAGES.filter((page) => isOperator() || !page.forOperator);
export const currentPage = () => allowedPages().find((page) => slugOf(page) === address()[0]) ?? todayPage;

export function filterAsAddressed() {
  const [, status] = address();
  if (status) Object.assign(currentPage().filters ?? {}, { status, search: "", priority: "" });
}
