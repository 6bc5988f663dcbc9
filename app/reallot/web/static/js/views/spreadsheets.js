import { send } from "../api.js";
import { h } from "../dom.js";
import { importable, uploadTable } from "../forms/upload.js";
import { button, card, muted, stacked, table } from "../parts.js";
import { toastFailure } from "../toast.js";
import { capital } from "../words.js";

const TABLES = [
  ["enterprises", "id", "name, lat, lon, timezone"],
  ["stock", "enterprise, resource, quantity"],
  ["lanes", "supplier, customer", "cost, unit_cost, unit_costs, duration, closed"],
  ["windows", "supplier, start, end", "id, dock"],
  ["requests", "customer, resource, quantity", "id, priority, deadline, duration, split, supplier, costs, note"],
  ["shipments", "The planner makes these, so they are only exported"],
];

/** A plain link could not send the key. */
async function download(name, format) {
  const file = await (await send("GET", `exports/${name}`, { query: { format } })).blob();
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(file),
    download: `${name}.${format}`,
  });
  link.click();
  URL.revokeObjectURL(link.href);
}

function transfers([name]) {
  const small = (label, title, icon, act) => button(label, act, { icon, class: "button small", "aria-label": title });
  const exporting = (format, label) =>
    small(label, `Download ${name} as ${label}`, "download", () => download(name, format).catch(toastFailure));
  return h(
    "div",
    { class: "tools" },
    importable().includes(name) && small("Upload", `Upload ${name}`, "upload", () => uploadTable(name)),
    exporting("xlsx", "Excel"),
    exporting("csv", "CSV"),
  );
}

const COLUMNS = [
  ["Table", ([name]) => h("strong", null, capital(name))],
  ["Columns", ([, needed, optional]) => stacked(needed, optional && `Optional: ${optional}`), "broad"],
  ["Files", transfers, "action"],
];

export const spreadsheetsPage = {
  title: "Spreadsheets",
  needs: () => [],
  view: () =>
    card(
      "Import and export",
      muted("A download uploads back unchanged, so it also serves as a template."),
      table(TABLES, COLUMNS, { key: ([name]) => name }),
    ),
};
