// Who sends to whom, among the shipments that are planned or on the way.

import { h } from "../dom.js";
import { ROWS_AT_FIRST, card, empty, muted, searchBox, table } from "../parts.js";
import { nameOf, shipments } from "../store.js";
import { alphabetical, amount, count, matches, money, route, totalCost } from "../words.js";

const DRAWN = 40;
const HUES = 6;
const [NODE_GAP, LEAST_NODE, BANDS_HEIGHT] = [10, 16, 300];
const filters = { search: "", shown: ROWS_AT_FIRST };

const resourcesOf = ({ sent }) => [...new Set(sent.flatMap(({ lines }) => lines.map(({ resource }) => resource)))];
const COLUMNS = [
  ["From", ({ supplier }) => nameOf(supplier)],
  ["To", ({ customer }) => nameOf(customer)],
  ["Resources", (flow) => resourcesOf(flow).join("; "), "broad"],
  ["Shipments", ({ sent }) => amount(sent.length), "number"],
  ["Cost", ({ sent }) => money(totalCost(sent)), "number"],
];

export const flowsPage = {
  title: "Flows",
  needs: () => [],
  view() {
    const moving = shipments().filter(
      ({ status, supplier, customer }) => status !== "delivered" && supplier !== customer,
    );
    const flows = [...Map.groupBy(moving, ({ supplier, customer }) => `${supplier}\n${customer}`)]
      .map(([id, sent]) => ({ id, supplier: sent[0].supplier, customer: sent[0].customer, sent }))
      .filter((flow) => matches(filters.search, [route(flow), ...resourcesOf(flow)]))
      .sort((a, b) => b.sent.length - a.sent.length || alphabetical(a.id, b.id));
    const scope = `${flows.length > DRAWN ? `The ${DRAWN} largest. ` : ""}Width is shipments not yet delivered.`;
    return [
      card(
        "Between enterprises",
        [muted(scope), searchBox(filters, "Search flows")],
        flows.length
          ? diagram(flows.slice(0, DRAWN))
          : empty("No flows to show", "They appear as requests are planned."),
      ),
      flows.length > 0 && card(count(flows.length, "flow"), null, table(flows, COLUMNS, { paging: filters })),
    ];
  },
};

const shipmentsIn = (flows) => flows.reduce((sum, { sent }) => sum + sent.length, 0);

/** Stacks one side's enterprises, and notes where each flow meets that side. */
function stack(flows, side, scale) {
  let height = 0;
  const meets = new Map();
  const nodes = [...Map.groupBy(flows, (flow) => flow[side])].sort(([a], [b]) => alphabetical(nameOf(a), nameOf(b)));
  const placed = nodes.map(([id, own]) => {
    const size = shipmentsIn(own) * scale;
    const top = height + Math.max(0, LEAST_NODE - size) / 2;
    own.forEach((flow, index) =>
      meets.set(flow, top + (shipmentsIn(own.slice(0, index)) + flow.sent.length / 2) * scale),
    );
    height += Math.max(size, LEAST_NODE) + NODE_GAP;
    return { id, top, size, total: shipmentsIn(own) };
  });
  return { nodes: placed, meets, height };
}

function diagram(largest) {
  const flows = largest.toSorted((a, b) => alphabetical(route(a), route(b)));
  const scale = Math.min(24, BANDS_HEIGHT / shipmentsIn(flows));
  const [from, to] = [stack(flows, "supplier", scale), stack(flows, "customer", scale)];
  const height = Math.max(from.height, to.height);
  const margin = (side) => (height - side.height) / 2;
  const hue = (supplier) => `hue-${from.nodes.findIndex(({ id }) => id === supplier) % HUES}`;

  const band = (flow) => {
    const [start, end] = [from, to].map((side) => side.meets.get(flow) + margin(side));
    const half = (flow.sent.length * scale) / 2;
    const upper = `M0 ${start - half}C50 ${start - half} 50 ${end - half} 100 ${end - half}`;
    const lower = `V${end + half}C50 ${end + half} 50 ${start + half} 0 ${start + half}Z`;
    const title = h("title", null, `${route(flow)}: ${count(flow.sent.length, "shipment")}`);
    return h("path", { key: flow.id, class: hue(flow.supplier), d: upper + lower }, title);
  };
  const labels = (side, kind) =>
    side.nodes.map(({ id, top, size, total }) => {
      const style = { top: `${top + margin(side)}px`, height: `${size}px` };
      return h("div", { key: id, class: kind(id), style }, h("span", null, nameOf(id)), muted(amount(total)));
    });
  return h(
    "div",
    { class: "flows", style: { height: `${height}px` }, role: "img", "aria-label": "The flows of the table below" },
    h("div", { class: "from" }, labels(from, hue)),
    h("svg", { viewBox: `0 0 100 ${height}`, preserveAspectRatio: "none" }, flows.map(band)),
    h(
      "div",
      { class: "to" },
      labels(to, () => null),
    ),
  );
}
