"""The events that tell of one step: `request.*` for the customer, and `shipment.*` for each supplier concerned."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from reallot.domain.lifecycle import DEPARTED, FEW_SHIPMENTS, LIVE, Booking, Entry, Step
from reallot.domain.request import WHOLE
from reallot.schemas.event import PROGRESS, WITH_PREVIOUS, WITH_REQUEST, CancelCause, RequestData, ShipmentData
from reallot.schemas.reason import reason_form
from reallot.schemas.request import reason_forms, stated_request
from reallot.schemas.shipment import shipment_state
from reallot.store.sql import Values, encode

OPERATOR_ONLY = ""  # an audience that no enterprise has for its id


def event_rows(before: Entry | None, step: Step) -> Iterator[Values]:
    if step.event is None:
        return
    after, request = step.entry, step.entry.request
    changes = list(_changes(before, after))
    audience = OPERATOR_ONLY if step.for_operator else request.customer
    if before and _is_only_progress(before, step, changes):
        for event, booking in changes:
            data = ShipmentData(shipment=shipment_state(booking, request.id, request.customer))
            yield _row(f"progress.{event}", audience, data, None)
    else:
        discreet = _for_customer(before, step, discreet=True) if after.reasons or step.cause else None
        yield _row(step.event, audience, _for_customer(before, step, discreet=False), discreet)
    senders = _new_senders(before, after) if before and any(event == "cancelled" for event, _ in changes) else {}
    for event, booking in changes:
        if booking.supplier != request.customer:
            data = ShipmentData(shipment=shipment_state(booking, request.id, request.customer))
            if event == "cancelled":
                data["cause"] = _why_cancelled(booking, after, senders)
            yield _row(f"shipment.{event}", booking.supplier, data, None)


def _is_only_progress(before: Entry, step: Step, changes: list[tuple[str, Booking]]) -> bool:
    """Whether some of a request's many shipments took a step, and that is all there is to tell."""
    after = step.entry
    return (
        len(after.live) > FEW_SHIPMENTS
        and (after.status, after.reasons) == (before.status, before.reasons)
        and {f"request.{event}" if event in PROGRESS else None for event, _ in changes} == {step.event}
    )


def _new_senders(before: Entry, after: Entry) -> dict[str, set[str]]:
    """By resource, the suppliers of the shipments that are new or changed."""
    senders = defaultdict(set)
    for booking in set(after.promised.values()) - set(before.bookings):
        for line in booking.lines:
            senders[line.resource].add(booking.supplier)
    return senders


def _why_cancelled(gone: Booking, after: Entry, senders: dict[str, set[str]]) -> CancelCause:
    if after.status == "cancelled":
        return "withdrawn"
    return "moved" if any(senders.get(line.resource, set()) - {gone.supplier} for line in gone.lines) else "unplanned"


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
        kept = set(after.bookings)
        gone = [booking for booking in before.promised.values() if booking not in kept]
        data["previous"] = [shipment_state(booking, request.id, request.customer) for booking in gone]
    if step.cause:
        data["reason"] = reason_form(WHOLE, step.cause, discreet=discreet)
    return data


def _changes(before: Entry | None, after: Entry) -> Iterator[tuple[str, Booking]]:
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
