import { decimal, duration, enterprise, flag, resource } from "../forms/kinds.js";
import { fieldsOf, repeat } from "../forms/layout.js";
import { T } from "../texts.js";
import { route } from "../words.js";
import { IDENTITY, IN_CURRENCY, REQUIRED } from "./shared.js";

const field = fieldsOf(T.fields.lane);

export const LANE = {
  path: "lanes",
  identity: ["supplier", "customer"],
  method: "PUT",
  texts: T.lane,
  name: route,
  layout: () => [
    [field("supplier", enterprise(), IDENTITY), field("customer", enterprise(), IDENTITY)],
    [field("cost", decimal, IN_CURRENCY), field("unit_cost", decimal, IN_CURRENCY)],
    [field("duration", duration("hours")), field("transit", duration("hours"))],
    repeat(
      "unit_costs",
      [[field("resource", resource, REQUIRED), field("price", decimal, { ...REQUIRED, ...IN_CURRENCY })]],
      {
        add: T.lane.addPrice,
        unpack: (prices) => Object.entries(prices).map(([resource, price]) => ({ resource, price })),
        pack: (prices) => Object.fromEntries(prices.map(({ resource, price }) => [resource, price])),
      },
    ),
    field("closed", flag),
  ],
};
