// For each line of a request: what is coming and when, what is guaranteed, and what still waits and why.

import { h } from "../dom.js";
import { reasonWithRemedies } from "../forms/mending.js";
import { badge, muted, strong } from "../parts.js";
import { excess } from "../quantities.js";
import { OPEN, nameOf, stateOf } from "../store.js";
import { T } from "../texts.js";
import { when } from "../time.js";
import { lineText, quantityOf } from "../words.js";

/** What no shipment has brought or will bring. Goods lost on the way count only where they were ordered again. */
export const uncovered = ({ lines, shipments }) =>
  excess(
    lines,
    shipments.flatMap((shipment) => (shipment.reordered ? shipment.received : shipment.lines)),
  );

function timing({ delivered_at, arrive_at, promised_by }) {
  if (delivered_at) return T.progress.arrived(when(delivered_at));
  return [T.progress.expected(when(arrive_at)), promised_by && T.progress.guaranteed(when(promised_by))]
    .filter(Boolean)
    .join(" · ");
}

export function lineProgress(request) {
  const missing = uncovered(request);
  const part = (state, text, detail) =>
    h("li", null, h("div", { class: "heading" }, h("span", null, text), state), detail);
  function line({ resource, quantity }) {
    const amountIn = (lines) => lines.find((each) => each.resource === resource)?.quantity;
    const coming = request.shipments
      .filter(({ lines }) => amountIn(lines))
      .map((shipment) => {
        const size = quantityOf(resource, amountIn(shipment.received ?? shipment.lines) ?? 0);
        const state = stateOf(shipment);
        const shown = ["frozen", "pinned"].includes(state) ? "assigned" : state;
        return part(badge(shown), T.progress.from(size, nameOf(shipment.supplier)), muted(timing(shipment)));
      });
    const left = amountIn(missing) && quantityOf(resource, amountIn(missing));
    const reasons = request.reasons.filter((reason) => reason.resource === resource);
    const rest = OPEN.includes(request.status)
      ? part(
          badge("waiting"),
          T.progress.waits(left),
          reasons.map((reason) => reasonWithRemedies(request, reason)),
        )
      : part(null, T.progress.notComing(left));
    return h("li", { key: resource }, strong(lineText({ resource, quantity })), h("ul", null, coming, left && rest));
  }
  return h("ul", { class: "progress" }, request.lines.map(line));
}
