// The pages, and which one the address names: `#requests`, or `#requests?status=waiting` with a list's filters.

import { isOperator } from "./store.js";
import { T } from "./texts.js";
import { timelinePage } from "./timeline/timeline.js";
import { catalogPage } from "./views/catalog.js";
import { dockPage } from "./views/dock.js";
import { mapPage } from "./views/map.js";
import { enterprisesPage, hoursPage, lanesPage } from "./views/network.js";
import { reportPage } from "./views/report.js";
import { requestsPage } from "./views/requests.js";
import { resourcesPage } from "./views/resources.js";
import { roundsPage } from "./views/rounds.js";
import { settingsPage } from "./views/settings.js";
import { shipmentsPage } from "./views/shipments.js";
import { spreadsheetsPage } from "./views/spreadsheets.js";
import { movementsPage, stockPage } from "./views/stock.js";
import { terminalsPage } from "./views/terminals.js";
import { todayPage } from "./views/today.js";

const FOR_OPERATOR = [
  [T.shell.work, [todayPage, requestsPage, shipmentsPage, dockPage, mapPage, reportPage]],
  [T.shell.goods, [catalogPage, resourcesPage, stockPage, movementsPage]],
  [T.shell.network, [enterprisesPage, lanesPage, hoursPage, spreadsheetsPage, terminalsPage, settingsPage, roundsPage]],
];
const FOR_TERMINAL = [
  [T.shell.work, [dockPage, requestsPage, shipmentsPage, timelinePage, reportPage]],
  [T.shell.goods, [catalogPage, stockPage, movementsPage]],
  [T.shell.site, [hoursPage, spreadsheetsPage, terminalsPage]],
];
const address = () => location.hash.slice(1).split("?");

export const menu = () => (isOperator() ? FOR_OPERATOR : FOR_TERMINAL);

export function currentPage() {
  const pages = menu().flatMap(([, group]) => group);
  return pages.find(({ slug }) => slug === address()[0]) ?? pages[0];
}

export function filterAsAddressed() {
  const [, query] = address();
  if (query) currentPage().listing?.reset(Object.fromEntries(new URLSearchParams(query)));
}
