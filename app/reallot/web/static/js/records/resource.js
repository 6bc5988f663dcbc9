import { decimal, moment, text } from "../forms/kinds.js";
import { fieldsOf, section } from "../forms/layout.js";
import { store } from "../store.js";
import { T } from "../texts.js";
import { IDENTITY, IN_CURRENCY } from "./shared.js";

const field = fieldsOf(T.fields.resource);

const IN_UNIT = { suffix: (draft) => draft.unit };

export const RESOURCE = {
  path: "resources",
  identity: ["id"],
  method: "PUT",
  texts: T.resource,
  name: ({ id, name }) => name ?? id,
  known: () => store.resources,
  layout: () => [
    [field("id", text, IDENTITY), field("name", text)],
    [field("unit", text), field("pack", decimal, IN_UNIT), field("value", decimal, IN_CURRENCY)],
    section(
      T.resource.reserve,
      [
        [field("reserve.urgent", decimal, IN_UNIT), field("reserve.normal", decimal, IN_UNIT)],
        field("restock_at", moment),
      ],
      { about: T.resource.aboutReserve },
    ),
  ],
};
