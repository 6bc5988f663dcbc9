"""The steps that people take with a shipment."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple

from reallot.domain import handling
from reallot.domain.handling import Effect, Occasion
from reallot.domain.lifecycle import UNSHIPPED, Booking, Entry, ShipmentStatus, Step
from reallot.domain.promises import AFTERMATH
from reallot.domain.reasons import Reason, worded
from reallot.domain.undoing import undo_delivery, undo_shipping
from reallot.errors import Conflict, Fault, Forbidden

Action = Literal["ship", "deliver", "reject", "release", "undo"]
Party = Literal["supplier", "customer"]


class Transition(NamedTuple):
    action: Action
    by: tuple[Party, ...]  # an operator may take any step
    before: tuple[ShipmentStatus, ...]
    effect: Callable[[Entry, Booking, Occasion], Effect]
    event: str  # for the customer
    cause: Reason | None = None  # of the promise's end


RELEASED = worded("released", "An operator released the shipment", AFTERMATH)
EITHER: tuple[Party, ...] = ("supplier", "customer")

STEPS = (
    Transition("ship", ("supplier",), UNSHIPPED, handling.ship, "request.shipped"),
    Transition("deliver", EITHER, ("shipped",), handling.deliver, "request.delivered"),
    Transition("reject", ("supplier",), UNSHIPPED, handling.reject, "request.rejected"),
    Transition("release", (), UNSHIPPED, handling.release, "request.unassigned", RELEASED),
    Transition("undo", EITHER, ("delivered",), undo_delivery, "request.undone"),
    Transition("undo", ("supplier",), ("shipped",), undo_shipping, "request.undone"),
)


def transition(action: Action, booking: Booking, customer: str, enterprise: str | None, name: str) -> Transition:
    """The step, if this enterprise may take it now. None is an operator, and `name` is the shipment's public id."""
    steps = [step for step in STEPS if step.action == action]
    step = next((step for step in steps if booking.status in step.before), steps[0])
    parties = {"supplier": booking.supplier, "customer": customer}
    if enterprise is not None and enterprise not in (parties[party] for party in step.by):
        who = f"its {' or '.join(step.by)}" if step.by else "an operator's key"
        which = f" that is {booking.status}" if len(steps) > 1 else ""
        raise Forbidden(Fault("", f"only {who} may {action} a shipment{which}"))
    if booking.status not in step.before:
        wanted = " or ".join(status for step in steps for status in step.before)
        raise Conflict(Fault("", f"shipment {name} is {booking.status}; to {action} it, it must be {wanted}"))
    return step


def take(step: Transition, entry: Entry, booking: Booking, occasion: Occasion) -> tuple[Effect, list[Step]]:
    """What the step does, and what becomes of its request."""
    effect = step.effect(entry, booking, occasion)
    return effect, [Step(effect.entry, step.event, step.cause), *handling.lateness(effect.entry, occasion.now)]
