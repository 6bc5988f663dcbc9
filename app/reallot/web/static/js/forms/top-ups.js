// Orders what enterprises hold too little of, after a look at what that would be.

import { call, onlyOnce } from "../api.js";
import { openDialog } from "../dialog.js";
import { h } from "../dom.js";
import { button, muted, table } from "../parts.js";
import { write } from "../reads.js";
import { nameOf } from "../store.js";
import { T } from "../texts.js";
import { toast, toastFailure } from "../toast.js";
import { goods } from "../words.js";
import { openForm } from "./form.js";

const LISTED = 100;
const COLUMNS = [
  [T.columns.enterprise, ({ customer }) => nameOf(customer)],
  [T.topUps.missing, ({ lines }) => goods(lines)],
];

export const topUpButton = () => button(T.topUps.title, () => topUp().catch(toastFailure));

async function topUp() {
  const needed = await call("POST", "top-ups", { query: { dry_run: true } });
  if (!needed.length) return openDialog(T.topUps.title, () => h("p", { class: "body" }, T.topUps.none));
  const headers = onlyOnce();
  openForm({
    title: T.topUps.title,
    label: T.topUps.place(needed.length),
    kind: "wide",
    before: () => [
      h("p", { class: "muted" }, T.topUps.about),
      table(needed.slice(0, LISTED), COLUMNS),
      needed.length > LISTED && muted(T.common.andMore(needed.length - LISTED)),
    ],
    submit: async () => toast(T.topUps.placed((await write("POST", "top-ups", { headers })).length)),
  });
}
