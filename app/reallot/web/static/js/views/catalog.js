// What the group can spare, to order from.

import { h } from "../dom.js";
import { newRequest } from "../forms/request.js";
import { Listing } from "../listing.js";
import { button, card, empty, linkButton, rowButton, stacked, strong, tools } from "../parts.js";
import { redraw } from "../screen.js";
import { isOperator, learnFromCatalog, store } from "../store.js";
import { T } from "../texts.js";
import { withUnit } from "../words.js";

const basket = new Set();
const nameIn = ({ name, resource }) => name ?? resource;

const showsQuantities = () => isOperator() || store.settings.catalog === "quantities";

function toggle(item) {
  learnFromCatalog([item]);
  if (!basket.delete(item.resource)) basket.add(item.resource);
  redraw();
}

function choosing(item) {
  const [label, tone] = basket.has(item.resource) ? [T.catalog.remove, ""] : [T.catalog.add, "accent"];
  return rowButton(label, nameIn(item), () => toggle(item), tone);
}

const listing = new Listing({
  path: "catalog",
  texts: T.catalog,
  key: ({ resource }) => resource,
  wayOut: () => linkButton(T.titles.stock, "#stock"),
  columns: () => [
    [T.columns.resource, (item) => stacked(strong(nameIn(item)), nameIn(item) !== item.resource && item.resource)],
    showsQuantities() && [
      T.catalog.available,
      ({ available, unit }) => available && withUnit(available, unit),
      "number",
    ],
    [
      T.catalog.comesIn,
      ({ pack, unit }) => (pack ? T.catalog.packsOf(withUnit(pack, unit)) : !showsQuantities() && unit),
    ],
    [T.common.actions, choosing, "action"],
  ],
});

export const catalogPage = {
  slug: "catalog",
  title: T.titles.catalog,
  listing,
  view() {
    if (!isOperator() && store.settings.catalog === "off") {
      return card(
        T.catalog.title,
        null,
        empty(
          T.catalog.off,
          T.catalog.offAdvice,
          button(T.firstSteps.place, () => newRequest()),
        ),
      );
    }
    const order = () => newRequest({ lines: [...basket].map((resource) => ({ resource })) }, () => basket.clear());
    const ordering = button(T.catalog.order(basket.size), order, { class: "button primary" });
    return [listing.view(), basket.size > 0 && h("div", { class: "basket" }, tools(ordering))];
  },
};
