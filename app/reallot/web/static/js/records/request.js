import { choice, decimal, duration, enterprise, flag, moment, resource, text } from "../forms/kinds.js";
import { fieldsOf, repeat, section } from "../forms/layout.js";
import { isOperator, store } from "../store.js";
import { T } from "../texts.js";
import { IN_ITS_UNIT, REQUIRED, owner } from "./shared.js";

const field = fieldsOf(T.fields.request);
const LINE = [[field("resource", resource, REQUIRED), field("quantity", decimal, { ...REQUIRED, ...IN_ITS_UNIT })]];
const mayState = (bound) => ({ when: () => isOperator() || store.settings[bound] !== 0 });

export function requestLayout({ priority }) {
  const { urgent, normal, low } = T.priorities;
  const mayRush = isOperator() || store.settings.terminal_urgent || priority === "urgent";
  return [
    [owner(field, "customer"), field("priority", choice({ normal, ...(mayRush && { urgent }), low }))],
    repeat("lines", LINE, { add: T.request.addLine, least: 1 }),
    field("divide", flag),
    field("split", flag, { when: (draft) => !draft.divide && draft.lines.length > 1 }),
    [field("deadline", moment), field("id", text, { fixed: true })],
    field("note", text),
    section(
      T.request.more,
      [
        [field("not_before", moment), field("supplier", enterprise(T.request.anySupplier))],
        [
          field("duration", duration("hours"), mayState("terminal_max_duration")),
          field("transit", duration("hours"), mayState("terminal_max_transit")),
        ],
        field("max_shipments", decimal, { when: (draft) => draft.divide }),
        field("to_stock", flag),
      ],
      { folded: true },
    ),
  ];
}
