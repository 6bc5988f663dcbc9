"""The events that tell of one step: `request.*` for the customer, and `shipment.*` for each supplier concerned."""

from __future__ import annotations

from collections.abc import Iterator

from reallot.domain.lifecycle import Booking, Entry, Step
from reallot.domain.request import WHOLE
from reallot.formats.json import dump_json
from reallot.schemas.views import View, reason_view, request_view
from reallot.service.views import booking_view, state_view
from reallot.store.sql import Values

WITH_REQUEST = ("request.created", "request.changed")
WITH_PREVIOUS = ("request.rescheduled", "request.unassigned", "request.rejected", "request.cancelled")
EVENT_TYPES = (
    *WITH_REQUEST,
    *WITH_PREVIOUS,
    *(f"request.{name}" for name in ("assigned", "waiting", "updated", "overdue", "shipped", "delivered", "expired")),
    *(f"shipment.{name}" for name in ("assigned", "rescheduled", "updated", "overdue", "shipped", "delivered")),
    *(f"shipment.{name}" for name in ("rejected", "cancelled")),
)


def messages(before: Entry | None, step: Step) -> Iterator[Values]:
    if step.event is None:
        return
    after, request = step.entry, step.entry.request
    has_secrets = bool(after.reasons or step.cause)
    discreet = _for_customer(before, step, discreet=True) if has_secrets else None
    yield _message(step.event, request.customer, _for_customer(before, step, discreet=False), discreet)
    for event, booking in _for_suppliers(before, after):
        if booking.supplier != request.customer:
            data = {"shipment": booking_view(booking, request.id, request.customer)}
            yield _message(f"shipment.{event}", booking.supplier, data, None)


def _message(event: str, audience: str, data: View, discreet: View | None) -> Values:
    discreet_data = None if discreet in (None, data) else dump_json(discreet).decode()
    return {"type": event, "audience": audience, "data": dump_json(data).decode(), "discreet_data": discreet_data}


def _for_customer(before: Entry | None, step: Step, *, discreet: bool) -> View:
    """The request's whole state after the step, so that the last event alone tells where it stands."""
    after, request = step.entry, step.entry.request
    data = state_view(after, discreet=discreet)
    if step.event in WITH_REQUEST:
        data["request"] = request_view(request)
    if before and step.event in WITH_PREVIOUS:
        gone = [booking for booking in before.promised.values() if booking not in after.bookings]
        data["previous"] = [booking_view(booking, request.id, request.customer) for booking in gone]
    if step.cause:
        data["reason"] = reason_view(WHOLE, step.cause, discreet=discreet)
    return data


def _for_suppliers(before: Entry | None, after: Entry) -> Iterator[tuple[str, Booking]]:
    old = {(booking.serial, booking.supplier): booking for booking in before.bookings} if before else {}
    new = {(booking.serial, booking.supplier): booking for booking in after.bookings}
    for key, booking in old.items():
        if key not in new:
            yield "cancelled", booking._replace(status="cancelled")
    for key, booking in new.items():
        if (was := old.get(key)) is None:
            yield "assigned", booking
        elif (was.window, was.ship_at, was.arrive_at) != (booking.window, booking.ship_at, booking.arrive_at):
            yield "rescheduled", booking
        elif was.status != booking.status:
            yield booking.status, booking
        elif was._replace(owed=booking.owed) != booking:
            yield "updated", booking
