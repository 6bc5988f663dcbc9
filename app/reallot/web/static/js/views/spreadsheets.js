import { download } from "../api.js";
import { importable, uploadTable } from "../forms/upload.js";
import { button, card, muted, strong, table, tools } from "../parts.js";
import { T } from "../texts.js";
import { toastFailure } from "../toast.js";

const FORMATS = { xlsx: "Excel", csv: "CSV" };

export const uploadButton = (name) =>
  button(T.upload.of(T.tables[name][0]), () => uploadTable(name), { icon: "upload" });

/** One for each format. `file` is its name without the ending. */
export const downloadButtons = (title, path, query, file) =>
  Object.entries(FORMATS).map(([format, label]) =>
    button(label, () => download(path, { ...query, format }, `${file}.${format}`).catch(toastFailure), {
      icon: "download",
      "aria-label": T.spreadsheets.download(title, label),
    }),
  );

function transfers([name, [title]]) {
  const uploading = { icon: "upload", "aria-label": T.upload.of(title) };
  return tools(
    importable().includes(name) && button(T.spreadsheets.upload, () => uploadTable(name), uploading),
    downloadButtons(title, `exports/${name}`, {}, name),
  );
}

const COLUMNS = [
  [T.fields.upload.table[0], ([, [title]]) => strong(title)],
  [T.spreadsheets.columns, ([, [, columns]]) => muted(columns), "broad"],
  [T.common.actions, transfers, "action"],
];

export const spreadsheetsPage = {
  slug: "spreadsheets",
  title: T.titles.spreadsheets,
  view: () =>
    card(
      T.spreadsheets.title,
      muted(T.spreadsheets.about),
      table(Object.entries(T.tables), COLUMNS, ([name]) => name),
    ),
};
