// What each enterprise holds, and every change to that.

import { adjust } from "../forms/adjustment.js";
import { addButton, changeColumn, keyOf } from "../forms/editing.js";
import { topUpButton } from "../forms/top-ups.js";
import { listPage } from "../listing.js";
import { badge, linkButton, rowButton, stacked, strong } from "../parts.js";
import { STOCK } from "../records/stock.js";
import { isOperator, nameOf, resourceName } from "../store.js";
import { T } from "../texts.js";
import { when } from "../time.js";
import { quantityOf, shortId } from "../words.js";
import { uploadButton } from "./spreadsheets.js";

const holder = () => isOperator() && [T.columns.enterprise, ({ enterprise }) => nameOf(enterprise)];
const RESOURCE = [T.columns.resource, ({ resource }) => strong(resourceName(resource))];
const figure = (heading, name) => [heading, (item) => quantityOf(item.resource, item[name]), "number"];

function kept({ resource, quantity, keep }) {
  return (
    Number(keep) > 0 && [
      Number(quantity) < Number(keep) && [badge("waiting", T.stock.below), " "],
      quantityOf(resource, keep),
    ]
  );
}

export const stockPage = listPage("stock", T.titles.stock, {
  path: "stock",
  texts: T.stock,
  key: keyOf(STOCK),
  actions: () => [topUpButton(), addButton(STOCK)],
  wayOut: () => uploadButton("stock"),
  columns: () => [
    holder(),
    RESOURCE,
    figure(T.stock.held, "quantity"),
    [T.fields.stock.keep[0], kept, "number"],
    figure(T.stock.reserved, "reserved"),
    figure(T.stock.available, "available"),
    changeColumn(STOCK, { more: (stock) => rowButton(T.stock.adjust, STOCK.name(stock), () => adjust(stock)) }),
  ],
});

export const movementsPage = listPage("movements", T.titles.movements, {
  path: "movements",
  texts: T.movement,
  dates: true,
  query: () => ({ order: "newest" }),
  wayOut: () => linkButton(T.titles.stock, "#stock"),
  columns: () => [
    [T.columns.at, ({ at }) => when(at), "time"],
    holder(),
    RESOURCE,
    [
      T.movement.kind,
      ({ kind, request, note }) => stacked(T.movement.kinds[kind], note ?? (request && shortId(request))),
    ],
    [T.movement.change, ({ resource, change }) => (change > 0 ? "+" : "") + quantityOf(resource, change), "number"],
    figure(T.movement.after, "quantity"),
  ],
});
