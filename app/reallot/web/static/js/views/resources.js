// Each resource's supply against its demand.

import { h } from "../dom.js";
import { addButton, changeColumn } from "../forms/editing.js";
import { listPage } from "../listing.js";
import { badge, linkButton, stacked, strong } from "../parts.js";
import { RESOURCE } from "../records/resource.js";
import { T } from "../texts.js";
import { when } from "../time.js";
import { price, withUnit } from "../words.js";

const strain = ({ supply, demand }) => (Number(demand) ? Math.min(demand / supply, Number.MAX_VALUE) : 0);

/** The bar is the larger of the two. Demand fills it, and what stock does not cover is red. */
function meter({ supply, demand }) {
  const share = (part) => ({ width: `${(100 * Math.max(0, part)) / (Math.max(supply, demand) || 1)}%` });
  const covered = h("i", { style: share(Math.min(supply, demand)) });
  return h("div", { class: "meter" }, covered, h("i", { class: "short", style: share(demand - supply) }));
}

/** A group may hold enough in all while a request waits, and the row says how that can be. */
function standing({ id, balance, waiting, held_back, unit }) {
  const href = `#requests?${new URLSearchParams({ status: "waiting", search: id })}`;
  const why = balance === "surplus" && ` ${T.resource.despiteSurplus}`;
  const held =
    held_back &&
    T.resource.held(
      withUnit(held_back.urgent, unit),
      withUnit(held_back.normal, unit),
      held_back.until && when(held_back.until),
    );
  return [
    badge(balance),
    waiting > 0 && h("p", { class: "reason" }, h("a", { href }, T.resource.waiting(waiting)), why),
    held && h("p", { class: "reason" }, held),
  ];
}

export const resourcesPage = listPage("resources", T.titles.resources, {
  path: "resources",
  texts: T.resource,
  whole: (items) => items.toSorted((a, b) => strain(b) - strain(a)),
  actions: () => addButton(RESOURCE),
  wayOut: () => linkButton(T.titles.stock, "#stock"),
  columns: () => [
    [T.columns.resource, ({ id, name }) => stacked(strong(name ?? id), name && name !== id && id)],
    [T.resource.balance, standing, "broad"],
    [T.resource.supply, ({ supply, unit }) => withUnit(supply, unit), "number"],
    [T.resource.demand, ({ demand, unit }) => withUnit(demand, unit), "number"],
    [T.resource.meter, meter],
    [T.fields.resource.value[0], ({ value }) => value && price(value), "number"],
    changeColumn(RESOURCE),
  ],
});
