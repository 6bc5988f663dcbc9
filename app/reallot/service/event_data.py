"""The events that tell of one step: `request.*` for the customer, and `shipment.*` for each supplier concerned."""

from __future__ import annotations

from collections.abc import Iterator

from reallot.domain.lifecycle import DEPARTED, LIVE, Booking, Entry, Step
from reallot.domain.request import WHOLE
from reallot.schemas.event import WITH_PREVIOUS, WITH_REQUEST, CancelCause, RequestData, ShipmentData
from reallot.schemas.reason import reason_form
from reallot.schemas.request import reason_forms, stated_request
from reallot.schemas.shipment import shipment_state
from reallot.store.sql import Values, encode

OPERATOR_ONLY = ""  # an audience that no enterprise has for its id


def event_rows(before: Entry | None, step: Step) -> Iterator[Values]:
    if step.event is None:
        return
    after, request = step.entry, step.entry.request
    has_secrets = bool(after.reasons or step.cause)
    discreet = _for_customer(before, step, discreet=True) if has_secrets else None
    audience = OPERATOR_ONLY if step.for_operator else request.customer
    yield _row(step.event, audience, _for_customer(before, step, discreet=False), discreet)
    for event, booking in _for_suppliers(before, after):
        if booking.supplier != request.customer:
            data = ShipmentData(shipment=shipment_state(booking, request.id, request.customer))
            if event == "cancelled":
                data["cause"] = _why_cancelled(booking, before or after, after)
            yield _row(f"shipment.{event}", booking.supplier, data, None)


def _why_cancelled(gone: Booking, before: Entry, after: Entry) -> CancelCause:
    if after.status == "cancelled":
        return "withdrawn"
    others = (b for b in after.promised.values() if b.supplier != gone.supplier and b not in before.bookings)
    return "moved" if any(dict(b.lines).keys() & dict(gone.lines).keys() for b in others) else "unplanned"


def _row(event: str, audience: str, data: RequestData | ShipmentData, discreet: RequestData | None) -> Values:
    discreet_data = None if discreet in (None, data) else encode(discreet)
    return {"type": event, "audience": audience, "data": encode(data), "discreet_data": discreet_data}


def _for_customer(before: Entry | None, step: Step, *, discreet: bool) -> RequestData:
    after, request = step.entry, step.entry.request
    data: RequestData = {
        "status": after.status,
        "shipments": [shipment_state(booking, request.id, request.customer) for booking in after.live],
        "reasons": reason_forms(after, discreet=discreet),
    }
    if step.event in WITH_REQUEST:
        data["request"] = stated_request(request)
    if before and step.event in WITH_PREVIOUS:
        gone = [booking for booking in before.promised.values() if booking not in after.bookings]
        data["previous"] = [shipment_state(booking, request.id, request.customer) for booking in gone]
    if step.cause:
        data["reason"] = reason_form(WHOLE, step.cause, discreet=discreet)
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
        elif was.status in DEPARTED and LIVE.index(booking.status) < LIVE.index(was.status):
            yield "undone", booking
        elif (was.window, was.ship_at, was.arrive_at) != (booking.window, booking.ship_at, booking.arrive_at):
            yield "rescheduled", booking
        elif was.status != booking.status:
            yield booking.status, booking
        elif booking.late and not was.late:
            yield "late", booking
        elif was._replace(owed=booking.owed) != booking:
            yield "updated", booking
