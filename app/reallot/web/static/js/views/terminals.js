import { pathOf } from "../api.js";
import { openDialog } from "../dialog.js";
import { h } from "../dom.js";
import { Form, confirmFirst, openForm } from "../forms/form.js";
import { enterprise, text } from "../forms/kinds.js";
import { fieldsOf } from "../forms/layout.js";
import { listPage } from "../listing.js";
import { badge, button, rowButton, strong } from "../parts.js";
import { write } from "../reads.js";
import { isOperator, nameOf, now } from "../store.js";
import { T } from "../texts.js";
import { MINUTE, ago, when } from "../time.js";
import { shortId } from "../words.js";

const ACTIVE_FOR = 5 * MINUTE;
const field = fieldsOf(T.fields.terminal);

function presence({ last_seen }) {
  if (!last_seen) return badge("quiet", T.terminal.never);
  return badge(now() - Date.parse(last_seen) < ACTIVE_FOR ? "active" : "quiet");
}

export const terminalsPage = listPage("terminals", T.titles.terminals, {
  path: "terminals",
  texts: T.terminal,
  actions: () => isOperator() && button(T.terminal.issue, issueKey, { icon: "plus" }),
  columns: () => [
    [T.columns.enterprise, ({ enterprise }) => strong(nameOf(enterprise))],
    [T.shell.terminal, ({ id, name }) => name ?? shortId(id)],
    [T.columns.status, presence],
    [T.terminal.lastSeen, ({ last_seen }) => last_seen && ago(last_seen)],
    [T.terminal.issued, ({ created_at }) => when(created_at)],
    isOperator() && [T.common.actions, revokeButton, "action"],
  ],
});

function issueKey() {
  const form = new Form([[field("enterprise", enterprise(), { required: true }), field("name", text)]]);
  async function submit(json) {
    const { key, enterprise } = await write("POST", "terminals", { json });
    const onfocus = ({ target }) => target.select();
    const secret = h("input", {
      class: "secret",
      readonly: true,
      "aria-label": T.terminal.newKey,
      value: key,
      onfocus,
    });
    openDialog(T.terminal.keyFor(nameOf(enterprise)), () =>
      h("div", { class: "body" }, h("p", null, T.terminal.copy), secret),
    );
  }
  openForm({ title: T.terminal.issue, label: T.terminal.confirm, form, submit });
}

function revokeButton({ id, enterprise, name }) {
  const which = T.stock.at(name ?? shortId(id), nameOf(enterprise));
  const revoke = () =>
    confirmFirst(T.terminal.revokeKey, T.terminal.revoking(which), () => write("DELETE", pathOf("terminals", id)));
  return rowButton(T.terminal.revoke, which, revoke, "danger");
}
