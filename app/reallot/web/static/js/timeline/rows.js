// Sorts windows and shipments into the timeline's rows: a group for each supplier, and a row for each of its docks.

import { actsFor, nameOf } from "../store.js";
import { T } from "../texts.js";
import { alphabetical } from "../words.js";

/** On a dock's row a shipment lasts while it takes the dock. A terminal's inbound rows are no docks, and show the road. */
export const endOf = (shipment) => (actsFor(shipment.supplier) ? shipment.dock_until : shipment.arrive_at);

/** The shipments come in order of departure. */
export function suppliersOf(windows, shipments) {
  const suppliers = new Map();
  const rowOf = (supplier, key, label) => {
    if (!suppliers.has(supplier)) suppliers.set(supplier, new Map());
    const rows = suppliers.get(supplier);
    if (!rows.has(key)) rows.set(key, { key, label, windows: [], shipments: [] });
    return rows.get(key);
  };

  const dockRow = ({ supplier, dock }) => rowOf(supplier, `dock ${dock}`, dock);
  const inboundRow = (shipment) => {
    for (let number = 0; ; number++) {
      const row = rowOf(shipment.supplier, `inbound ${number}`, T.timeline.inbound);
      if ((row.shipments.at(-1)?.arrive_at ?? "") <= shipment.ship_at) return row;
    }
  };

  for (const window of windows) dockRow(window).windows.push(window);
  for (const shipment of shipments) {
    (actsFor(shipment.supplier) ? dockRow : inboundRow)(shipment).shipments.push(shipment);
  }
  return [...suppliers]
    .map(([id, rows]) => ({
      id,
      name: nameOf(id),
      rows: [...rows.values()].sort((a, b) => alphabetical(a.key, b.key)),
    }))
    .sort((a, b) => actsFor(b.id) - actsFor(a.id) || alphabetical(a.name, b.name));
}

/** Shipments too short to be told apart go together, so that a row never holds more than fits on the screen. */
export function clustered(shipments, shortest) {
  const clusters = [];
  for (const shipment of shipments) {
    const last = clusters.at(-1);
    if (last && Date.parse(endOf(shipment)) - Date.parse(last[0].ship_at) <= shortest) last.push(shipment);
    else clusters.push([shipment]);
  }
  return clusters;
}
