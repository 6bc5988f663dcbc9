"""One step back. It corrects the record, so its movements carry the time of the step that it takes back."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from reallot.domain.amendment import heirs_of, refitted
from reallot.domain.handling import Effect, Occasion, fitted_to_jobs, stock_changes, with_booking
from reallot.domain.lifecycle import DEPARTED, UNSHIPPED, Booking, Entry
from reallot.domain.movement import Cause, StockChange
from reallot.domain.network import Stock
from reallot.domain.request import PART, Line
from reallot.domain.units import Micros
from reallot.errors import Conflict, Fault


def undo_delivery(entry: Entry, booking: Booking, occasion: Occasion) -> Effect:
    """What was reordered is withdrawn again."""
    _check_parties(entry, booking, occasion)
    after = booking._replace(status="shipped", late=booking.promised_by < occasion.now, delivered_at=None)
    after = after._replace(received=None, delivery_note=None, reordered=False, stocked=False)
    stock = _taken_back(entry, booking, occasion) if booking.stocked else []
    entry = with_booking(entry, after, occasion.now)
    if booking.reordered:
        if any(quantity < 0 for quantity in entry.outstanding.values()):
            raise Conflict(Fault("", "what was reordered has been shipped, or is no longer asked for; undo that first"))
        if entry.request.divide:
            past, parts = _apart(entry.bookings)
            entry = _refitted(entry, past, _as_parts(parts, replace(entry, bookings=tuple(past))), [], occasion)
        else:
            entry = fitted_to_jobs(entry, occasion)
    return Effect(after, entry, stock)


def undo_shipping(entry: Entry, booking: Booking, occasion: Occasion) -> Effect:
    """The shipment is as it was planned, and what was planned for its rest is withdrawn.

    Where it no longer fits its place, or the rest has been promised to others, it is owed, as after a change.
    """
    _check_parties(entry, booking, occasion)
    cause = Cause("undone", booking.shipped_at, booking.serial, entry.request.id)
    stock = stock_changes(booking.supplier, occasion, booking.lines, 1, cause)
    back = booking._replace(status="assigned", lines=_as_planned(entry, booking), planned=None, shipped_at=None)
    back = back._replace(late=False)
    past, others = _apart([other for other in entry.bookings if other.serial != booking.serial])
    if entry.status == "cancelled":
        return Effect(back._replace(status="cancelled"), replace(entry, bookings=tuple(past)), stock)
    if entry.request.divide:
        in_use = {other.part for other in entry.promised.values()}
        if back.part in in_use or not back.part.startswith(PART):
            back = back._replace(part=next(part for n in count(1) if (part := f"{PART}{n}") not in in_use))
        unshipped = _as_parts([back, *others], replace(entry, bookings=tuple(past)))
    else:
        resources = {line.resource for line in back.lines} if entry.request.split else entry.request.asked.keys()
        rest = [b for b in (*past, *others) if any(line.resource in resources for line in b.lines)]
        # A supplier that refused only the rest has not refused this shipment.
        refused = [b for b in rest if b.status == "rejected" and b.supplier == back.supplier and b.serial > back.serial]
        past = [b._replace(owed=False) if b in rest else b for b in past if b not in refused]
        heirs = heirs_of([back], replace(entry, bookings=tuple(past)), occasion.new_serial)
        unshipped = [*heirs, *(other for other in others if other not in rest)]
    entry = _refitted(entry, past, unshipped, [change.after for change in stock], occasion)
    after = next((b for b in entry.bookings if b.serial == booking.serial), back._replace(status="cancelled"))
    return Effect(after, entry, stock)


def _check_parties(entry: Entry, booking: Booking, occasion: Occasion) -> None:
    for party in (booking.supplier, entry.request.customer):
        if party not in occasion.around().enterprises:
            raise Conflict(Fault("", f"{party!r} has been removed, so its shipments stay as they are"))


def _taken_back(entry: Entry, booking: Booking, occasion: Occasion) -> list[StockChange]:
    """The message has no figures, since the supplier may be the one who reads it."""
    customer, cause = entry.request.customer, Cause("undone", booking.delivered_at, booking.serial, entry.request.id)
    changes, taken = [], occasion.taken()
    for line in booking.received or ():
        try:
            own = stock_changes(customer, occasion, [line], -1, cause)
        except Conflict:
            raise _passed_on(line, "shipped or used") from None
        if own and own[-1].after.quantity < own[0].before and own[-1].after.spare < taken[customer, line.resource]:
            raise _passed_on(line, "promised in another shipment")
        changes += own
    return changes


def _passed_on(line: Line, how: str) -> Conflict:
    return Conflict(Fault("", f"the {line.resource!r} that was received has since been passed on: it has been {how}"))


def _as_planned(entry: Entry, booking: Booking) -> tuple[Line, ...]:
    """Less what has since left of its rest."""
    shipped, left_since = dict(booking.lines), Counter[str]()
    for other in entry.bookings:
        if other.status in DEPARTED and other.serial > booking.serial:
            left_since.update(dict(other.lines))
    lines = (
        Line(resource, Micros(max(shipped.get(resource, 0), quantity - left_since[resource])))
        for resource, quantity in booking.planned or booking.lines
    )
    return tuple(line for line in lines if line.quantity)


def _apart(bookings: Sequence[Booking]) -> tuple[list[Booking], list[Booking]]:
    """Those that are only on record, and those that have not left."""
    return [b for b in bookings if b.status not in UNSHIPPED], [b for b in bookings if b.status in UNSHIPPED]


def _as_parts(bookings: Sequence[Booking], bare: Entry) -> list[Booking]:
    """Of a divided request: in this order, for as long as something is outstanding and `max_shipments` allows."""
    room, trips, parts = dict(bare.outstanding), bare.request.max_shipments, []
    for booking in bookings:
        lines = [Line(name, min(amount, room[name])) for name, amount in booking.lines if room.get(name, 0) > 0]
        if lines and (trips or booking.window is None):
            room |= {name: Micros(room[name] - amount) for name, amount in lines}
            trips -= booking.window is not None
            parts.append(booking._replace(lines=tuple(lines)))
    return parts


def _refitted(
    entry: Entry, past: list[Booking], unshipped: list[Booking], returned: Sequence[Stock], occasion: Occasion
) -> Entry:
    """The entry with these bookings. Each that is new or differs stays in its place only if it fits there."""
    around, taken = occasion.around(), occasion.taken()
    around.put(stock=returned)
    for old in entry.bookings:
        if old.status in UNSHIPPED and old not in unshipped:
            taken.subtract({(old.supplier, resource): quantity for resource, quantity in old.lines})
    if entry.request.divide:  # a rejected part's promise would claim the same goods
        past = [booking._replace(owed=False) for booking in past]
    jobs = replace(entry, bookings=(*past, *unshipped)).jobs
    fitted = [b if b in entry.bookings else refitted(b, jobs[b.part], around, taken, occasion.now) for b in unshipped]
    return entry.having(sorted([*past, *fitted]), entry.reasons, occasion.now)
