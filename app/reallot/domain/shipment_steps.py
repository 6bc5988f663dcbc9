"""The steps that people take with a shipment."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Literal, NamedTuple

from reallot.domain.lifecycle import UNSHIPPED, Booking, Entry, ShipmentStatus, Step
from reallot.domain.network import Stock
from reallot.domain.promises import AFTERMATH
from reallot.domain.reasons import Reason, worded
from reallot.domain.units import Micros, Moment, from_micros
from reallot.errors import Conflict, Fault, Forbidden

Action = Literal["ship", "deliver", "reject", "release"]
Party = Literal["supplier", "customer"]


class Transition(NamedTuple):
    by: tuple[Party, ...]  # an operator may take any step
    before: tuple[ShipmentStatus, ...]
    after: ShipmentStatus
    event: str  # for the customer
    cause: Reason | None = None  # of the promise's end
    passes_promise_on: bool = False
    replans: bool = True


RELEASED = worded("released", "An operator released the shipment", AFTERMATH)

STEPS: dict[Action, Transition] = {
    "ship": Transition(("supplier",), UNSHIPPED, "shipped", "request.shipped"),
    "deliver": Transition(("supplier", "customer"), ("shipped",), "delivered", "request.delivered", replans=False),
    "reject": Transition(("supplier",), UNSHIPPED, "rejected", "request.rejected", passes_promise_on=True),
    "release": Transition((), UNSHIPPED, "cancelled", "request.unassigned", RELEASED),
}


def check_may_take(action: Action, enterprise: str | None, supplier: str, customer: str) -> None:
    """`enterprise` is None for an operator."""
    by, parties = STEPS[action].by, {"supplier": supplier, "customer": customer}
    if enterprise is not None and enterprise not in (parties[party] for party in by):
        who = f"its {' or '.join(by)}" if by else "an operator's key"
        raise Forbidden(Fault("", f"only {who} may {action} a shipment"))


def take(action: Action, entry: Entry, booking: Booking, name: str, now: Moment) -> tuple[Booking, Step]:
    """The booking after the step, and what becomes of its request. `name` is the shipment's public id."""
    step = STEPS[action]
    if booking.status not in step.before:
        cause = f"shipment {name} is {booking.status}; to {action} it, it must be {' or '.join(step.before)}"
        raise Conflict(Fault("", cause))
    if booking.owed and step.after == "shipped":
        raise Conflict(Fault("", f"shipment {name} is being planned again, since its request has just been changed"))
    after = booking._replace(status=step.after, owed=step.passes_promise_on)
    bookings = (after if other.serial == after.serial else other for other in entry.bookings)
    entry = entry.having((b for b in bookings if b.status != "cancelled"), entry.reasons, now)
    return after, Step(entry, step.event, step.cause)


def stock_after_shipping(booking: Booking, held: Mapping[str, Stock]) -> Iterator[Stock]:
    """`held` is the supplier's stock, by resource."""
    for resource, quantity in booking.lines:
        if (item := held[resource]).quantity < quantity:
            has = f"{booking.supplier!r} holds {from_micros(item.quantity)} of {resource!r}"
            raise Conflict(Fault("", f"{has}, less than the shipment takes"))
        yield replace(item, quantity=Micros(item.quantity - quantity))
