import { call, pathOf } from "../api.js";
import { openDialog } from "../dialog.js";
import { h } from "../dom.js";
import { confirmFirst, openForm, row } from "../forms/form.js";
import { addEnterprise, setLane } from "../forms/records.js";
import { load } from "../lists.js";
import { ROWS_AT_FIRST, badge, button, card, empty, table } from "../parts.js";
import { isOperator, nameOf, now, store } from "../store.js";
import { MINUTE, ago, when } from "../time.js";
import { count } from "../words.js";

const ACTIVE_FOR = 5 * MINUTE;
const [terminalPaging, enterprisePaging] = [{ shown: ROWS_AT_FIRST }, { shown: ROWS_AT_FIRST }];

function presence({ last_seen }) {
  if (!last_seen) return badge("quiet", "Never connected");
  return now() - Date.parse(last_seen) < ACTIVE_FOR ? badge("active") : badge("quiet");
}

const TERMINALS = [
  ["Enterprise", ({ enterprise }) => h("strong", null, nameOf(enterprise))],
  ["Terminal", ({ id, name }) => name ?? id],
  ["State", presence],
  ["Last seen", ({ last_seen }) => last_seen && ago(last_seen)],
  ["Key issued", ({ created_at }) => when(created_at)],
  ["Revoke", (terminal) => isOperator() && revokeButton(terminal), "action"],
];
const ENTERPRISES = [
  ["Id", ({ id }) => h("strong", null, id)],
  ["Name", ({ name }) => name],
  ["Coordinates", ({ lat, lon }) => lat != null && `${lat}, ${lon}`],
  ["Time zone", ({ timezone }) => timezone],
];

export const terminalsPage = {
  title: "Terminals",
  needs: () => ["terminals"],
  view() {
    const { terminals, enterprises } = store.lists;
    const adding = (label, open) => button(label, open, { icon: "plus" });
    return [
      card(
        count(terminals.length, "terminal"),
        isOperator() && adding("Issue a key", issueKey),
        terminals.length
          ? table(terminals, TERMINALS, { paging: terminalPaging })
          : empty("No terminals yet", "A terminal's key lets one enterprise's people or programs act for it alone."),
      ),
      isOperator() &&
        card(
          count(enterprises.length, "enterprise"),
          [adding("Set a lane", setLane), adding("Add an enterprise", addEnterprise)],
          enterprises.length > 0 && table(enterprises, ENTERPRISES, { paging: enterprisePaging }),
        ),
    ];
  },
};

function issueKey() {
  const fields = (form) =>
    row(form.enterprise("enterprise", "Enterprise"), form.field("name", "Name", { hint: "Optional" }));
  openForm("Issue a key", "Issue key", fields, async (json) => {
    const { key, enterprise } = await call("POST", "terminals", { json });
    const onfocus = ({ target }) => target.select();
    openDialog(`Key for ${nameOf(enterprise)}`, () =>
      h(
        "div",
        { class: "body" },
        h("p", null, "Copy it now. It is shown this once, and the server keeps only its hash."),
        h("input", { class: "secret", readonly: true, "aria-label": "The new key", value: key, onfocus }),
      ),
    );
    await load(["terminals"]);
  });
}

function revokeButton({ id, enterprise, name }) {
  const which = `${name ?? id} at ${nameOf(enterprise)}`;
  const revoke = () =>
    confirmFirst("Revoke key", `The key of ${which} stops working at once.`, () =>
      call("DELETE", pathOf("terminals", id)),
    );
  return button("Revoke", revoke, { class: "button small danger", "aria-label": `Revoke ${which}` });
}
