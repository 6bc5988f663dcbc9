"""What each step forward does to a shipment, its request and the stock."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from reallot.domain.amendment import refitted
from reallot.domain.counts import in_the_past
from reallot.domain.lifecycle import UNSHIPPED, Booking, Entry, Step
from reallot.domain.movement import Cause, StockChange, moved
from reallot.domain.names import key_of
from reallot.domain.network import NOTHING, Network, Stock
from reallot.domain.pricing import terms
from reallot.domain.request import Line, job_of
from reallot.domain.shipment import Taken
from reallot.domain.units import Micros, Moment, format_time, from_micros
from reallot.errors import BadInput, Conflict, Fault


class Statement(NamedTuple):
    """What the caller says of a step. With none of it, all went as planned, and just now."""

    lines: Sequence[Line] | None = None  # spelt in any way
    at: Moment | None = None
    supplier: str | None = None
    note: str | None = None
    reorder: bool = False


class Occasion(NamedTuple):
    """What a step may need. The stored records are read only when it asks."""

    now: Moment
    stated: Statement
    held: Callable[[str], dict[str, Stock]]  # an enterprise's stock of the shipment's resources
    around: Callable[[], Network]  # the request's parties, with their lanes, stock and windows
    taken: Callable[[], Taken]  # what is reserved at those
    new_serial: Callable[[], int]


class Effect(NamedTuple):
    booking: Booking
    entry: Entry
    stock: Sequence[StockChange] = ()


def ship(entry: Entry, booking: Booking, occasion: Occasion) -> Effect:
    """What stays behind is outstanding, and so a job again."""
    stated = occasion.stated
    if booking.owed:
        raise Conflict(Fault("", "this shipment is being planned again, since its request has just been changed"))
    if stated.supplier is not None and key_of(stated.supplier) != key_of(booking.supplier):
        raise Conflict(Fault("supplier", f"this shipment is from {booking.supplier!r}, not from {stated.supplier!r}"))
    lines = tuple(line for line in _stated_lines(booking, stated, "planned") if line.quantity)
    if not lines:
        raise BadInput(Fault("lines", "nothing would be shipped; to send none of it, reject the shipment"))
    after = booking._replace(status="shipped", shipped_at=_stated_time(occasion))
    if lines != booking.lines:
        offer = terms(occasion.around(), job_of(entry.request, booking.part, lines), booking.supplier)
        after = after._replace(lines=lines, planned=booking.lines, cost=offer.cost if offer else booking.cost)
    cause = Cause("shipped", after.shipped_at, booking.serial, entry.request.id)
    stock = stock_changes(booking.supplier, occasion, lines, -1, cause)
    return Effect(after, with_booking(entry, after, occasion.now), stock)


def deliver(entry: Entry, booking: Booking, occasion: Occasion) -> Effect:
    stated, request = occasion.stated, entry.request
    received, at = _stated_lines(booking, stated, "shipped"), _stated_time(occasion)
    if stated.at is not None and booking.shipped_at is not None and at < booking.shipped_at:
        raise BadInput(Fault("at", f"it cannot have arrived before it left, at {format_time(booking.shipped_at)}"))
    reordered = stated.reorder and received != booking.lines
    if reordered and entry.status == "cancelled":
        raise Conflict(Fault("reorder", f"request {request.id!r} is cancelled; place a new one for what is missing"))
    after = booking._replace(
        status="delivered",
        delivered_at=at,
        late=at > booking.promised_by,
        received=received,
        reordered=reordered,
        delivery_note=stated.note,
        stocked=request.to_stock,
    )
    cause = Cause("received", at, booking.serial, request.id, note=stated.note)
    stock = stock_changes(request.customer, occasion, received, 1, cause) if after.stocked else ()
    entry = with_booking(entry, after, occasion.now)
    return Effect(after, fitted_to_jobs(entry, occasion) if reordered and not request.divide else entry, stock)


def reject(entry: Entry, booking: Booking, occasion: Occasion) -> Effect:
    after = booking._replace(status="rejected", owed=True)
    return Effect(after, with_booking(entry, after, occasion.now))


def release(entry: Entry, booking: Booking, occasion: Occasion) -> Effect:
    others = (other for other in entry.bookings if other.serial != booking.serial)
    return Effect(booking._replace(status="cancelled", owed=False), entry.having(others, entry.reasons, occasion.now))


def lateness(entry: Entry, now: Moment) -> Iterator[Step]:
    """Marks the shipments that are still on the road after their promise."""
    bookings = tuple(b._replace(late=True) if b.late_from <= now else b for b in entry.bookings)
    if bookings != entry.bookings:
        yield Step(replace(entry, bookings=bookings), "request.late")


def with_booking(entry: Entry, booking: Booking, now: Moment) -> Entry:
    return entry.having((booking if b.serial == booking.serial else b for b in entry.bookings), entry.reasons, now)


def fitted_to_jobs(entry: Entry, occasion: Occasion) -> Entry:
    """After more or less has become outstanding of a request that is not divided: each job is still one shipment."""
    bookings, taken = [], occasion.taken()
    for booking in entry.bookings:
        job = entry.jobs.get(booking.part)
        if booking.status in UNSHIPPED and not (job and job.lines == booking.lines):
            taken.subtract({(booking.supplier, resource): quantity for resource, quantity in booking.lines})
            bookings += [refitted(booking, job, occasion.around(), taken, occasion.now)] if job else []
        else:
            bookings.append(booking if job else booking._replace(owed=False))
    return entry.having(bookings, entry.reasons, occasion.now)


def stock_changes(
    enterprise: str, occasion: Occasion, lines: Sequence[Line], sign: int, cause: Cause
) -> list[StockChange]:
    held, changes = occasion.held(enterprise), []
    try:
        for resource, quantity in (line for line in lines if line.quantity):
            changes += moved(held.get(resource) or Stock(enterprise, resource, NOTHING), sign * quantity, cause)
    except ValueError as error:
        raise Conflict(Fault("", str(error))) from None
    return changes


def _stated_time(occasion: Occasion) -> Moment:
    try:
        return in_the_past(occasion.stated.at or occasion.now, occasion.now)
    except ValueError as error:
        raise BadInput(Fault("at", str(error))) from None


def _stated_lines(booking: Booking, stated: Statement, limit: str) -> tuple[Line, ...]:
    """One for each of the booking's lines. Those that are left out are 0, and those of one resource add up."""
    if stated.lines is None:
        return booking.lines
    own, totals, faults = {key_of(line.resource): line for line in booking.lines}, Counter[str](), []
    for index, (written, quantity) in enumerate(stated.lines):
        totals[key := key_of(written)] += quantity
        if (line := own.get(key)) is None:
            cause = f"the shipment has no {written!r}, only {', '.join(repr(x.resource) for x in booking.lines)}"
            faults.append(Fault(f"lines[{index}].resource", cause))
        elif totals[key] > line.quantity:
            total, most = from_micros(Micros(totals[key])), from_micros(line.quantity)
            cause = f"{total} of {line.resource!r} is more than the {most} that was {limit}"
            faults.append(Fault(f"lines[{index}].quantity", cause))
    if faults:
        raise BadInput(*faults)
    return tuple(Line(line.resource, Micros(totals[key])) for key, line in own.items())
