import { Problem, call } from "./api.js";
import { h } from "./dom.js";
import { Form, submitButton } from "./forms/form.js";
import { textual } from "./forms/kinds.js";
import { brand } from "./icons.js";
import { show } from "./screen.js";
import { T } from "./texts.js";

const REFUSED = { errors: [{ field: "key", message: T.signIn.refused }] };
const FITS_A_HEADER = /^[!-~]+$/;

/** Whom the key acts for. */
export async function identify(key) {
  if (!FITS_A_HEADER.test(key)) throw new Problem(401, REFUSED);
  return call("GET", "me", { key }).catch((error) => {
    throw error.status === 401 ? new Problem(401, REFUSED) : error;
  });
}

/** Resolves once a key is accepted. `faults` says why the last one was not. */
export function askForKey(root, faults) {
  const kind = textual({ type: "password", autocomplete: "current-password" });
  const form = new Form([{ name: "key", kind, label: T.signIn.key, hint: T.signIn.hint, required: true }]);
  form.faults = faults;
  const user = { name: "username", autocomplete: "username", value: "reallot", hidden: true }; // for password managers
  return new Promise((accept) => {
    const submit = async ({ key }) => accept({ key, me: await identify(key) });
    show(root, () =>
      h(
        "main",
        { class: "sign-in" },
        brand(),
        h(
          "section",
          { class: "card" },
          h("h1", null, T.signIn.title),
          h("p", { class: "muted" }, T.signIn.motto),
          form.view([h("input", user), form.fields()], submitButton(T.signIn.title), submit),
        ),
      ),
    );
    root.querySelector("[name=key]").focus();
  });
}
