// Where the sites are, which have goods to spare or wait for some, and what is to move between them.

import { h } from "../dom.js";
import { resourceOptions } from "../forms/kinds.js";
import { card, choiceBox, empty, linkButton, muted, options, pending, table } from "../parts.js";
import { read } from "../reads.js";
import { update } from "../screen.js";
import { nameOf } from "../store.js";
import { T } from "../texts.js";
import { amount, money } from "../words.js";
import { flowDiagram } from "./flow-diagram.js";
import { siteMap, zoomButtons } from "./site-map.js";

const LISTED = 40;
const filters = { resource: "" };
const COLUMNS = [
  [T.columns.from, ({ supplier }) => nameOf(supplier)],
  [T.columns.to, ({ customer }) => nameOf(customer)],
  [T.titles.shipments, ({ shipments }) => amount(shipments), "number"],
  [T.columns.cost, ({ cost }) => money(cost), "number"],
];

export const mapPage = {
  slug: "map",
  title: T.titles.map,
  view() {
    const found = read("flows", "flows", filters);
    if (!found) return pending("flows");
    const located = found.sites.filter(({ lat }) => lat !== null);
    const largest = found.flows.slice(0, LISTED);
    const resources = [options([["", T.map.allResources]]), resourceOptions()];
    const choosing = choiceBox(T.columns.resource, filters.resource, resources, (resource) =>
      update(filters, { resource }),
    );
    const unlocated = found.sites.length - located.length;
    const legend = Object.entries(T.map.legend).map(([kind, name]) =>
      h("li", null, h("i", { class: `mark ${kind}` }), name),
    );
    return [
      card(
        T.map.title,
        [choosing, located.length > 0 && zoomButtons()],
        located.length
          ? [
              siteMap(located, found.flows, filters.resource),
              h(
                "footer",
                null,
                h("ul", { class: "legend" }, legend),
                found.flows.length < found.pairs && muted(T.map.largest(found.flows.length, found.pairs)),
                unlocated > 0 && muted(T.map.unlocated(unlocated)),
              ),
            ]
          : empty(T.map.none, T.map.advice, linkButton(T.titles.enterprises, "#enterprises")),
      ),
      largest.length > 0 &&
        card(
          T.map.flows,
          muted(T.map.scope(largest.length, found.pairs)),
          flowDiagram(largest),
          table(largest, COLUMNS, ({ supplier, customer }) => `${supplier}\n${customer}`),
        ),
    ];
  },
};
