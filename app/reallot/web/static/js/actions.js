// The steps that this key may take with a shipment or a request.

import { call, pathOf } from "./api.js";
import { confirmFirst } from "./forms/form.js";
import { button } from "./parts.js";
import { actsFor, isOperator, isUnshipped, nameOf } from "./store.js";
import { toast, toastFailure } from "./toast.js";

const post = (collection, id, step) => call("POST", `${pathOf(collection, id)}/${step}`);

/** Ship or Deliver, whichever comes next. */
export function nextStepButton(shipment) {
  const canShip = isUnshipped(shipment) && actsFor(shipment.supplier);
  if (!canShip && shipment.status !== "shipped") return null;
  const [label, step, done] = canShip ? ["Ship", "ship", "has left"] : ["Deliver", "deliver", "is delivered"];
  const take = ({ detail: clicks }) => {
    if (clicks > 1) return; // the second half of a double click would land on the next step
    post("shipments", shipment.id, step).then(() => toast(`${shipment.request} ${done}.`), toastFailure);
  };
  return button(label, take, { class: "button small accent", "aria-label": `${label} ${shipment.request}` });
}

export function rareStepButtons(shipment) {
  const step = (name, label, consequence) =>
    button(label, () => confirmFirst(`${label} shipment`, consequence, () => post("shipments", shipment.id, name)), {
      class: "button small",
    });
  const supplier = nameOf(shipment.supplier);
  return (
    isUnshipped(shipment) && [
      actsFor(shipment.supplier) &&
        step(
          "reject",
          "Reject",
          `${supplier} will not send it, and is not asked again. Another supplier may take over.`,
        ),
      isOperator() && step("release", "Release", "It goes back to the planner, and its promised time no longer holds."),
    ]
  );
}

export function cancelButton({ id }) {
  const consequence = `All of ${id} that has not left is withdrawn, and its stock and time go to other requests.`;
  const cancel = () => post("requests", id, "cancel").then(() => toast(`${id} is cancelled.`));
  return button("Cancel request", () => confirmFirst("Cancel request", consequence, cancel), {
    class: "button danger",
  });
}
