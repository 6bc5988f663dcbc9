// Uploads a table. Each change of the form is tried as a dry run, so its faults show before anything is stored.

import { call, onlyOnce } from "../api.js";
import { openDialog } from "../dialog.js";
import { h } from "../dom.js";
import { ROWS_AT_FIRST, button, table } from "../parts.js";
import { update } from "../screen.js";
import { isOperator } from "../store.js";
import { toast } from "../toast.js";
import { capital, count } from "../words.js";
import { Form, row, submitButton } from "./form.js";

const DATES = [
  ["", "As the column shows"],
  ["day-first", "3 April"],
  ["month-first", "March 4"],
];
const DECIMALS = [
  ["", "As the column shows"],
  ["comma", "A decimal: 1.234"],
  ["point", "A thousand: 1234"],
];

export const importable = () =>
  isOperator() ? ["enterprises", "stock", "lanes", "windows", "requests"] : ["stock", "windows", "requests"];

export function uploadTable(chosen) {
  const form = new Form();
  const preview = { attempt: 0, checking: false, result: null, faults: [], shown: ROWS_AT_FIRST, headers: null };

  const send = ({ table, file, dates, decimal, encoding }, dry_run) =>
    call("POST", `imports/${table}`, {
      body: file,
      query: { dates, decimal, encoding, dry_run },
      headers: { ...preview.headers, "Content-Type": "application/octet-stream" },
    });

  async function check({ target }) {
    const values = Object.fromEntries(new FormData(target.form));
    const attempt = ++preview.attempt;
    form.faults = [];
    update(preview, { checking: Boolean(values.file.name), result: null, faults: [], headers: onlyOnce() });
    if (!preview.checking) return;
    const outcome = await send(values, true).then(
      (result) => ({ result }),
      ({ errors }) => ({ faults: errors }),
    );
    if (attempt === preview.attempt) update(preview, { ...outcome, checking: false });
  }

  async function store(values) {
    const { rows } = await send(values, false);
    toast(`Imported ${count(rows, "row")} of ${values.table}.`);
  }

  // Choosing the same file again, once it is mended, must count as a change.
  const forgetFile = (event) => {
    event.target.value = "";
    check(event);
  };

  const content = () =>
    h(
      "div",
      { class: "fields", onchange: check },
      row(
        form.choice(
          "table",
          "Table",
          importable().map((name) => [name, capital(name)]),
          { value: chosen },
        ),
        form.field("file", "File", { type: "file", accept: ".csv,.tsv,.txt,.xlsx", onclick: forgetFile }),
      ),
      row(
        form.choice("dates", "03/04 means", DATES),
        form.choice("decimal", "1,234 means", DECIMALS),
        form.field("encoding", "Encoding", { placeholder: "Detect" }),
      ),
      h("div", { role: "status" }, previewView(preview)),
    );

  const buttons = (close) => [button("Back", close), submitButton("Import", { disabled: !preview.result })];
  const view = (close) => form.view(content(), buttons(close), (values) => store(values).then(close));
  openDialog("Upload a table", view, "wide");
}

function previewView(preview) {
  const { checking, result, faults } = preview;
  if (checking) return h("p", { class: "muted" }, "Checking the file…");
  if (result) {
    const verdict = `${count(result.rows, "row")} checked, with no faults. Nothing is stored until you import.`;
    return [h("p", { class: "alert good" }, verdict), result.notes.map((note) => h("p", { class: "muted" }, note))];
  }
  if (!faults.length)
    return h("p", { class: "muted" }, "Choose a CSV or XLSX file. It is checked before it is stored.");
  const columns = [
    ["Where", ({ field }) => field || "The file"],
    ["What is wrong", ({ message }) => capital(message)],
  ];
  return [
    h("p", { class: "alert" }, `Nothing was stored. Mend ${count(faults.length, "fault")}, and choose the file again.`),
    table(faults, columns, { key: () => null, paging: preview }),
  ];
}
