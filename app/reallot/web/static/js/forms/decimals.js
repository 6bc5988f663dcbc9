// Numbers as people type them: with a decimal comma or point, and with thousands set apart.

import { T } from "../texts.js";

/** What is wrong with a field's text, found before anything is sent. */
export class TypingFault extends Error {}

/** The plain decimal that the API takes. "1,234" is refused, since a wrong guess would be out by a thousand. */
export function readDecimal(typed) {
  const text = typed
    .replace(/[\s'’]/g, "")
    .replace("−", "-")
    .replace(/^\+/, "");
  if (/^-?[1-9]\d{0,2},\d{3}$/.test(text)) throw new TypingFault(T.typing.ambiguous(text));
  if (/^-?(\d+[.,]?\d*|[.,]\d+)$/.test(text))
    return text
      .replace(",", ".")
      .replace(/\.$/, "")
      .replace(/^(-?)\./, "$10.");
  if (/^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(text)) return text.replaceAll(",", "");
  if (/^-?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/.test(text)) return text.replaceAll(".", "").replace(",", ".");
  throw new TypingFault(T.typing.notANumber);
}
