// The steps that this key may take with a shipment or a request.

import { onlyOnce, pathOf } from "./api.js";
import { confirmFirst } from "./forms/form.js";
import { receive, ship } from "./forms/handover.js";
import { moveShipment } from "./forms/moving.js";
import { button, rowButton } from "./parts.js";
import { write } from "./reads.js";
import { actsFor, isOperator, isUnshipped, nameOf } from "./store.js";
import { T } from "./texts.js";
import { toast, toastFailure } from "./toast.js";
import { showDeliveryNote } from "./views/papers.js";
import { shortId } from "./words.js";

const post = (collection, id, step, headers) => write("POST", `${pathOf(collection, id)}/${step}`, { headers });
const stepButton = (label, shipment, act, tone) =>
  rowButton(label, shortId(shipment.request), () => act(shipment), tone);

export const shipButton = (shipment) =>
  isUnshipped(shipment) && actsFor(shipment.supplier) && stepButton(T.shipment.ship, shipment, ship, "accent");

export const receiveButton = (shipment, label = T.shipment.receive) =>
  shipment.status === "shipped" && stepButton(label, shipment, receive, "accent");

/** A supplier does not receive, but may report that its driver has delivered. */
export const nextStepButton = (shipment) =>
  shipButton(shipment) || receiveButton(shipment, actsFor(shipment.customer) ? T.shipment.receive : T.shipment.deliver);

export function undoButton(shipment) {
  const texts = T.shipment.undoing[shipment.status];
  if (!texts || (shipment.status === "shipped" && !actsFor(shipment.supplier))) return null;
  return stepButton(T.shipment.undo, shipment, () => {
    const headers = onlyOnce();
    const undo = () => post("shipments", shipment.id, "undo", headers).then(() => toast(texts.done));
    confirmFirst(texts.title, texts.consequence, undo);
  });
}

export const paperButton = (shipment) => stepButton(T.papers.note, shipment, showDeliveryNote);

const confirmed = (step, title, consequence) => (shipment) =>
  confirmFirst(title, consequence, () => post("shipments", shipment.id, step));

export function rejectButton(shipment) {
  const reject = confirmed("reject", T.shipment.rejectTitle, T.shipment.rejecting(nameOf(shipment.supplier)));
  return isUnshipped(shipment) && actsFor(shipment.supplier) && stepButton(T.shipment.reject, shipment, reject);
}

export function planningButtons(shipment) {
  const unpin = () => post("shipments", shipment.id, "unpin").then(() => toast(T.move.unpinned), toastFailure);
  return (
    isOperator() &&
    isUnshipped(shipment) && [
      stepButton(T.move.open, shipment, moveShipment),
      shipment.pinned && stepButton(T.move.unpin, shipment, unpin),
      stepButton(T.shipment.release, shipment, confirmed("release", T.shipment.releaseTitle, T.shipment.releasing)),
    ]
  );
}

export function cancelButton({ id }) {
  const cancel = () => post("requests", id, "cancel").then(() => toast(T.request.cancelled(shortId(id))));
  const ask = () => confirmFirst(T.request.cancel, T.request.cancelling(shortId(id)), cancel);
  return button(T.request.cancel, ask, { class: "button danger apart" });
}
