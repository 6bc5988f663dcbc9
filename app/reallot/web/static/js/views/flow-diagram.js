// Who sends to whom, as bands whose width is the number of shipments. It needs no coordinates.

import { h } from "../dom.js";
import { muted } from "../parts.js";
import { nameOf } from "../store.js";
import { T } from "../texts.js";
import { alphabetical, amount, route } from "../words.js";

const HUES = 6;
const [NODE_GAP, LEAST_NODE, BANDS_HEIGHT] = [10, 16, 300];

const shipmentsIn = (flows) => flows.reduce((sum, { shipments }) => sum + shipments, 0);

/** Stacks one side's enterprises, and notes where each flow meets that side. */
function stack(flows, side, scale) {
  let height = 0;
  const meets = new Map();
  const nodes = [...Map.groupBy(flows, (flow) => flow[side])].sort(([a], [b]) => alphabetical(nameOf(a), nameOf(b)));
  const placed = nodes.map(([id, own]) => {
    const size = shipmentsIn(own) * scale;
    const top = height + Math.max(0, LEAST_NODE - size) / 2;
    own.forEach((flow, index) =>
      meets.set(flow, top + (shipmentsIn(own.slice(0, index)) + flow.shipments / 2) * scale),
    );
    height += Math.max(size, LEAST_NODE) + NODE_GAP;
    return { id, top, size, total: shipmentsIn(own) };
  });
  return { nodes: placed, meets, height };
}

export function flowDiagram(largest) {
  const flows = largest.toSorted((a, b) => alphabetical(route(a), route(b)));
  const scale = Math.min(24, BANDS_HEIGHT / shipmentsIn(flows));
  const [from, to] = [stack(flows, "supplier", scale), stack(flows, "customer", scale)];
  const height = Math.max(from.height, to.height);
  const margin = (side) => (height - side.height) / 2;
  const hue = (supplier) => `hue-${from.nodes.findIndex(({ id }) => id === supplier) % HUES}`;

  const band = (flow) => {
    const [start, end] = [from, to].map((side) => side.meets.get(flow) + margin(side));
    const half = (flow.shipments * scale) / 2;
    const upper = `M0 ${start - half}C50 ${start - half} 50 ${end - half} 100 ${end - half}`;
    const lower = `V${end + half}C50 ${end + half} 50 ${start + half} 0 ${start + half}Z`;
    const title = h("title", null, `${route(flow)}: ${T.shipment.count(flow.shipments)}`);
    return h("path", { key: `${flow.supplier}\n${flow.customer}`, class: hue(flow.supplier), d: upper + lower }, title);
  };
  const labels = (side, kind) =>
    side.nodes.map(({ id, top, size, total }) => {
      const style = { top: `${top + margin(side)}px`, height: `${size}px` };
      return h("div", { key: id, class: kind(id), style }, h("span", null, nameOf(id)), muted(amount(total)));
    });
  return h(
    "div",
    { class: "flows", style: { height: `${height}px` }, role: "img", "aria-label": T.map.diagram },
    h("div", { class: "from" }, labels(from, hue)),
    h("svg", { viewBox: `0 0 100 ${height}`, preserveAspectRatio: "none" }, flows.map(band)),
    h(
      "div",
      { class: "to" },
      labels(to, () => null),
    ),
  );
}
