// Supply against demand, and the stock behind it.

import { h } from "../dom.js";
import { setStock } from "../forms/records.js";
import { ROWS_AT_FIRST, badge, button, card, empty, muted, searchBox, table } from "../parts.js";
import { isOperator, nameOf, store } from "../store.js";
import { amount, capital, matches } from "../words.js";

const balanceFilters = { search: "", shown: ROWS_AT_FIRST };
const stockFilters = { search: "", shown: ROWS_AT_FIRST };
const strain = ({ supply, demand }) => (Number(demand) ? demand / supply : 0);

/** The bar is the larger of the two. Demand fills it, and what stock does not cover is red. */
function meter({ supply, demand }) {
  const share = (part) => ({ width: `${(100 * Math.max(0, part)) / (Math.max(supply, demand) || 1)}%` });
  const covered = h("i", { style: share(Math.min(supply, demand)) });
  return h("div", { class: "meter" }, covered, h("i", { class: "short", style: share(demand - supply) }));
}

const BALANCE = [
  ["Resource", ({ resource }) => h("strong", null, resource)],
  ["Balance", ({ balance }) => badge(balance, capital(balance))],
  ["Supply", ({ supply }) => amount(supply), "number"],
  ["Demand", ({ demand }) => amount(demand), "number"],
  ["Demand against supply", meter, "broad"],
];

function changeButton(stock) {
  const label = `Change ${stock.resource} at ${nameOf(stock.enterprise)}`;
  return button("Change", () => setStock(stock), { class: "button small", "aria-label": label });
}

const STOCK = [
  ["Enterprise", ({ enterprise }) => nameOf(enterprise)],
  ["Resource", ({ resource }) => resource],
  ["Quantity", ({ quantity }) => amount(quantity), "number"],
  ["Reserved", ({ reserved }) => amount(reserved), "number"],
  ["Available", ({ available }) => amount(available), "number"],
  ["Change", changeButton, "action"],
];

export const resourcesPage = {
  title: "Resources",
  needs: () => ["resources", "stock"],
  view() {
    const resources = store.lists.resources.filter(({ resource }) => matches(balanceFilters.search, [resource]));
    const stock = store.lists.stock.filter((item) =>
      matches(stockFilters.search, [nameOf(item.enterprise), item.resource]),
    );
    resources.sort((a, b) => strain(b) - strain(a));
    return [
      card(
        "Surplus and shortage",
        [
          !isOperator() && muted("Your own stock against your own requests."),
          searchBox(balanceFilters, "Search resources"),
        ],
        resources.length
          ? table(resources, BALANCE, { key: ({ resource }) => resource, paging: balanceFilters })
          : empty("No resources to show", "A resource appears once it is stocked or asked for."),
      ),
      card(
        "Stock",
        [searchBox(stockFilters, "Search stock"), button("Set stock", () => setStock(), { icon: "plus" })],
        stock.length
          ? table(stock, STOCK, { key: (item) => `${item.enterprise}\n${item.resource}`, paging: stockFilters })
          : empty("No stock to show", "Set how much of a resource an enterprise can spare."),
      ),
    ];
  },
};
