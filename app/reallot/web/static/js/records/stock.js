import { decimal, moment, resource } from "../forms/kinds.js";
import { fieldsOf } from "../forms/layout.js";
import { nameOf, resourceName } from "../store.js";
import { T } from "../texts.js";
import { IDENTITY, IN_ITS_UNIT, REQUIRED, owned, owner } from "./shared.js";

const field = fieldsOf(T.fields.stock);

export const STOCK = {
  path: "stock",
  identity: ["enterprise", "resource"],
  method: "PUT",
  texts: T.stock,
  name: ({ enterprise, resource }) => T.stock.at(resourceName(resource), nameOf(enterprise)),
  complete: owned("enterprise"),
  layout: () => [
    [owner(field, "enterprise"), field("resource", resource, IDENTITY)],
    [field("quantity", decimal, { ...REQUIRED, ...IN_ITS_UNIT }), field("keep", decimal, IN_ITS_UNIT)],
    field("as_of", moment),
  ],
};
