import { h } from "./dom.js";
import { iconButton } from "./parts.js";
import { show } from "./screen.js";

/** `content(close)` is drawn again with the page. The browser traps the focus, and gives it back at the close. */
export function openDialog(title, content, kind = "") {
  const dialog = Object.assign(document.createElement("dialog"), { className: kind, ariaLabel: title });
  const close = () => dialog.close();
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  show(dialog, () => [h("header", null, h("h2", null, title), iconButton("close", "Close", close)), content(close)]);
  dialog.showModal();
  dialog.querySelector("input, select")?.focus();
}
