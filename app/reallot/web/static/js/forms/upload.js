// Uploads a table. Each change of the form is tried as a dry run, so its faults and effects show before it is stored.

import { call, onlyOnce } from "../api.js";
import { openDialog } from "../dialog.js";
import { h } from "../dom.js";
import { alert, button, choiceBox, muted, options, stacked, strong, table } from "../parts.js";
import { write } from "../reads.js";
import { update } from "../screen.js";
import { isOperator } from "../store.js";
import { T } from "../texts.js";
import { toast } from "../toast.js";
import { capital, route, shortId } from "../words.js";
import { Form, submitButton } from "./form.js";
import { choice, flag, moment, text } from "./kinds.js";
import { fieldsOf, recordOf, section } from "./layout.js";

const LISTED = 100;
const field = fieldsOf(T.fields.upload);
const isStock = { when: (draft) => draft.table === "stock" };

export const importable = () =>
  isOperator()
    ? ["enterprises", "receiving", "resources", "stock", "lanes", "schedules", "windows", "requests"]
    : ["stock", "schedules", "windows", "requests"];

const file = {
  name: "file",
  draft: () => null,
  read: (chosen) => chosen,
  input(props, _, set) {
    // Choosing the same file again, once it is mended, must count as a change.
    const onclick = ({ target }) => set((target.value = "") || null);
    const onchange = ({ target }) => set(target.files[0] ?? null);
    return h("input", { ...props, type: "file", accept: ".csv,.tsv,.txt,.xlsx,.xls,.ods", onclick, onchange });
  },
};

export function uploadTable(chosen) {
  const tables = Object.fromEntries(importable().map((name) => [name, T.tables[name][0]]));
  const reading = [
    field("dates", choice(T.upload.dates)),
    field("decimal", choice(T.upload.decimals)),
    field("encoding", text),
  ];
  const layout = [
    [field("table", choice(tables)), field("file", file)],
    [field("snapshot", flag, isStock), field("as_of", moment, isStock)],
    section(T.upload.reading, [reading]),
  ];
  const form = new Form(layout, { table: chosen });
  const preview = { attempt: 0, checking: false, result: null, faults: [], found: {}, matched: {}, headers: null };

  function send(sending, { table, file, snapshot, ...rest }, dry_run) {
    const columns = Object.entries(preview.matched).map(([letter, name]) => `#${letter}=${name}`);
    return sending("POST", `imports/${table}`, {
      body: file,
      query: { ...rest, snapshot: snapshot || null, columns, dry_run },
      headers: { ...preview.headers, "Content-Type": "application/octet-stream" },
    });
  }

  async function check(changed) {
    if (changed === "file" || changed === "table") Object.assign(preview, { found: {}, matched: {} });
    const [values, attempt] = [recordOf(layout, form.draft, []), ++preview.attempt];
    form.faults = [];
    update(preview, { checking: Boolean(values.file), result: null, faults: [], headers: onlyOnce() });
    if (!preview.checking) return;
    const outcome = await send(call, values, true).then(
      (result) => ({ result, found: result }),
      ({ errors, body }) => ({ faults: errors, found: body.columns ? body : preview.found }),
    );
    if (attempt === preview.attempt) update(preview, { ...outcome, checking: false });
  }
  form.onEdit = check;

  function match(letter, name) {
    preview.matched[letter] = name;
    check();
  }

  const store = async (values) => toast(T.upload.imported((await send(write, values, false)).rows));
  const content = () => [
    form.fields(),
    h("div", { role: "status" }, verdict(preview)),
    columnsView(preview, match),
    effects(preview),
  ];
  const buttons = (close) => [
    button(T.common.back, close),
    submitButton(T.upload.confirm, { disabled: !preview.result }),
  ];
  openDialog(
    T.upload.title,
    (close) => form.view(content(), buttons(close), (values) => store(values).then(close)),
    "wide",
  );
}

function verdict({ checking, result, faults }) {
  if (checking) return muted(T.upload.checking);
  if (result) {
    const { created, updated, unchanged } = result.changes;
    return alert(T.upload.checked(result.rows, created, updated, unchanged), "good");
  }
  if (!faults.length) return muted(T.upload.choose);
  const columns = [
    [T.upload.where, ({ field }) => field || T.upload.theFile],
    [T.upload.what, ({ message }) => capital(message)],
  ];
  return [alert(T.upload.faulty(faults.length)), table(faults.slice(0, LISTED), columns, () => null)];
}

function columnsView({ found: { columns, fields }, matched }, match) {
  if (!columns?.length) return null;
  const named = fields.map(({ name, required }) => [name, required ? T.upload.required(name) : name]);
  const meaning = ({ letter, heading, field }) => {
    const chosen = matched[letter] ?? field ?? "";
    const choices = options([...(chosen ? [] : [["", T.upload.notRead]]), ...named, ["-", T.upload.passOver]]);
    return choiceBox(T.upload.meaningOf(heading), chosen, choices, (name) => match(letter, name));
  };
  const shown = [
    [T.upload.column, ({ heading, samples }) => stacked(strong(heading), samples.join(" · "))],
    [T.upload.readAs, meaning],
  ];
  return h(
    "div",
    { class: "matching" },
    table(columns, shown, ({ letter }) => letter),
  );
}

function effects({ result }) {
  if (!result) return null;
  const shown = (value) => (value == null ? "–" : typeof value === "object" ? JSON.stringify(value) : String(value));
  const changed = ({ name, before, after }) => h("div", null, `${name}: ${shown(before)} → ${shown(after)}`);
  const updates = result.changes.items.filter(({ action }) => action === "update");
  const columns = [
    [T.upload.record, ({ record }) => record],
    [T.upload.wouldChange, ({ fields }) => fields.map(changed)],
  ];
  return [
    result.broken_promises?.map((each) => alert(T.upload.breaks(shortId(each.request), route(each), each.message))),
    updates.length > 0 && table(updates, columns, () => null),
    result.notes.map((note) => h("p", { class: "muted small" }, capital(note))),
  ];
}
