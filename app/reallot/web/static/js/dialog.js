import { h } from "./dom.js";
import { iconButton } from "./parts.js";
import { redraw, show } from "./screen.js";
import { T } from "./texts.js";

/** `content(close)` is drawn again with the page. The browser traps the focus, and gives it back at the close. */
export function openDialog(title, content, kind = "") {
  const dialog = Object.assign(document.createElement("dialog"), { className: kind, ariaLabel: title });
  const close = () => dialog.close();
  dialog.onclose = () => {
    dialog.remove();
    redraw();
  };
  document.body.append(dialog);
  show(dialog, () => [
    h("div", { class: "title" }, h("h2", null, title), iconButton("close", T.common.close, close)),
    content(close),
  ]);
  dialog.showModal();
  // On a phone the keyboard would cover what is to be checked first.
  if (!matchMedia("(pointer: coarse)").matches) dialog.querySelector(":is(input, select):enabled")?.focus();
}
