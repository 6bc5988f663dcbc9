import { Problem, call } from "./api.js";
import { h } from "./dom.js";
import { Form, submitButton } from "./forms/form.js";
import { brand } from "./icons.js";
import { show } from "./screen.js";

const REFUSED = { errors: [{ field: "key", message: "This key is unknown or revoked." }] };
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
  const form = Object.assign(new Form(), { faults });
  const hint = "The server prints the operator's key at its first start. An operator issues the terminals' keys.";
  const key = { type: "password", required: true, autocomplete: "current-password", hint };
  const user = { name: "username", autocomplete: "username", value: "reallot", hidden: true }; // for password managers
  return new Promise((accept) => {
    const submit = async ({ key }) => accept({ key: key.trim(), me: await identify(key.trim()) });
    show(root, () =>
      h(
        "main",
        { class: "sign-in" },
        brand(),
        h(
          "section",
          { class: "card" },
          h("h1", null, "Sign in"),
          h("p", { class: "muted" }, "Who sends what, when, across your group."),
          form.view([h("input", user), form.field("key", "Key", key)], submitButton("Sign in"), submit),
        ),
      ),
    );
    document.getElementById("field-key").focus();
  });
}
