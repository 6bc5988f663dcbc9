// Sorts windows and shipments into the timeline's rows: a group for each supplier, and a row for each of its docks.

import { actsFor, byField, nameOf } from "../store.js";
import { alphabetical } from "../words.js";

export function suppliersOf(windows, shipments) {
  const suppliers = new Map();
  const rowOf = (supplier, key, label) => {
    if (!suppliers.has(supplier)) suppliers.set(supplier, new Map());
    const rows = suppliers.get(supplier);
    if (!rows.has(key)) rows.set(key, { key, label, windows: [], shipments: [] });
    return rows.get(key);
  };

  // A terminal is not shown other enterprises' windows, and nobody is shown a withdrawn one.
  const spareRow = (shipment) => {
    for (let number = 0; ; number++) {
      const row = rowOf(shipment.supplier, `spare ${number}`, actsFor(shipment.supplier) ? "Other" : "Inbound");
      if ((row.shipments.at(-1)?.arrive_at ?? "") <= shipment.ship_at) return row;
    }
  };

  const rowByWindow = new Map();
  for (const window of windows) {
    const row = rowOf(window.supplier, `dock ${window.dock}`, window.dock);
    row.windows.push(window);
    rowByWindow.set(window.id, row);
  }
  for (const shipment of shipments.toSorted(byField("ship_at"))) {
    (rowByWindow.get(shipment.window) ?? spareRow(shipment)).shipments.push(shipment);
  }
  return [...suppliers]
    .map(([id, rows]) => ({
      id,
      name: nameOf(id),
      rows: [...rows.values()].sort((a, b) => alphabetical(a.key, b.key)),
    }))
    .sort((a, b) => actsFor(b.id) - actsFor(a.id) || alphabetical(a.name, b.name));
}
