// From the reason why a request waits to the forms that would mend it.

import { get } from "../api.js";
import { h } from "../dom.js";
import { button, reasonText, tools } from "../parts.js";
import { ENTERPRISE } from "../records/enterprise.js";
import { SCHEDULE, WINDOW } from "../records/hours.js";
import { LANE } from "../records/lane.js";
import { RESOURCE } from "../records/resource.js";
import { STOCK } from "../records/stock.js";
import { isOperator, store } from "../store.js";
import { T } from "../texts.js";
import { toastFailure } from "../toast.js";
import { add, change } from "./editing.js";
import { changeRequest } from "./request.js";
import { setTariff } from "./settings.js";

async function changeStored(type, id, query) {
  const { items } = await get(type.path, query);
  change(
    type,
    items.find((record) => record.id === id),
  );
}

// Each is [label, what it opens], or false where it does not apply.
const edit = (request) => [T.request.change, () => changeRequest(request)];
const divide = (request) => !request.divide && [T.mending.divide, () => changeRequest(request, { divide: true })];
const stock = ({ supplier }, resource) =>
  isOperator() && [T.stock.add, () => add(STOCK, { enterprise: supplier, resource })];
const tariff = () => isOperator() && !store.settings.tariff && [T.settings.setTariff, setTariff];
const lane = ({ supplier, customer }) => isOperator() && [T.lane.add, () => add(LANE, { supplier, customer })];
const hours = ({ supplier }) => isOperator() && [T.schedule.add, () => add(SCHEDULE, { supplier })];
const window = ({ supplier }) => isOperator() && [T.window.add, () => add(WINDOW, { supplier })];
const site = ({ customer: id }) =>
  isOperator() && [T.enterprise.change, () => changeStored(ENTERPRISE, id, { id }).catch(toastFailure)];
const position = (request) => store.settings.tariff && site(request);
const reserve = (_, id) =>
  isOperator() && [T.resource.change, () => changeStored(RESOURCE, id, { search: id }).catch(toastFailure)];
const settings = () => isOperator() && [T.titles.settings, () => (location.hash = "settings")];

const REMEDIES = {
  no_stock: [divide, stock, edit],
  no_lane: [tariff, lane, position],
  not_worth_it: [edit, settings],
  no_window: [hours, window],
  too_long: [window, edit],
  gate_closed: [site],
  deadline: [edit, window],
  stock_taken: [stock, divide],
  windows_full: [window, edit],
  too_many_shipments: [edit],
  held_back: [edit, reserve],
};

export function reasonWithRemedies(request, reason) {
  const resource = reason.resource ?? request.lines[0].resource;
  const remedies = (REMEDIES[reason.code] ?? []).map((remedy) => remedy(request, resource)).filter(Boolean);
  const buttons = remedies.map(([label, open]) => button(label, open, { class: "button small" }));
  return h("div", { class: "mending" }, reasonText(reason), buttons.length > 0 && tools(buttons));
}
