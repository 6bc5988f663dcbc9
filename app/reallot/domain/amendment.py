"""What a customer's change, or its cancellation, does to a request's shipments."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from reallot.domain.lifecycle import UNSHIPPED, Booking, Entry, Step
from reallot.domain.network import Network
from reallot.domain.pricing import holds
from reallot.domain.promises import CHANGED, restated
from reallot.domain.reasons import Reason
from reallot.domain.request import PART, Job, Line, Request
from reallot.domain.shipment import Taken, stock_taken
from reallot.domain.units import Micros, Moment, from_micros
from reallot.errors import Conflict, Fault


def check_open(entry: Entry, verb: str) -> None:
    if not entry.is_open:
        cause = f"request {entry.request.id!r} is {entry.status}, and only an open request can be {verb}"
        raise Conflict(Fault("", cause))


def cancel(entry: Entry) -> Step:
    """Withdraws all that has not left. Lines of a split request that have left go on to their delivery."""
    check_open(entry, "cancelled")
    kept = tuple(booking._replace(owed=False) for booking in entry.bookings if booking.status not in UNSHIPPED)
    return Step(replace(entry, status="cancelled", bookings=kept, reasons={}), "request.cancelled")


def amend(
    entry: Entry, request: Request, around: Network, taken: Taken, now: Moment, new_serial: Callable[[], int]
) -> list[Step]:
    """A shipment stays in its place if the changed request fits there. If not, it is *owed*: it keeps its stock and its
    promise, and the next round looks for another place.

    `around` holds the customer and its shipments' suppliers, with their lanes, stock and windows. `taken` is what is
    reserved at those suppliers.
    """
    before, asked = entry.request.asked, request.asked
    for resource, outstanding in entry.outstanding.items():
        if (sent := before[resource] - outstanding) and asked.get(resource, 0) < sent:
            cause = f"{from_micros(Micros(sent))} of {resource!r} has been shipped, and the line cannot be less"
            raise Conflict(Fault("lines", cause))
    if entry.departed and (entry.request.split or entry.request.divide) and not (request.split or request.divide):
        raise Conflict(Fault("lines", "a part has been shipped, so the request can no longer go as a whole"))
    revised = replace(entry, request=request)
    if request == replace(entry.request, note=request.note, priority=request.priority):
        return [Step(revised.having(entry.bookings, {}, now), "request.changed")]
    past = [b._replace(owed=False) if _is_outdated(b, entry, request) else b for b in _on_record(entry)]
    unshipped = [booking for booking in entry.bookings if booking.status in UNSHIPPED]
    bare = replace(revised, bookings=tuple(past))
    heirs = _trimmed(unshipped, bare) if request.divide else list(heirs_of(unshipped, bare, new_serial))
    jobs, left = replace(revised, bookings=(*past, *heirs)).jobs, taken.copy()
    for booking in unshipped:
        left.subtract({(booking.supplier, resource): quantity for resource, quantity in booking.lines})
    bookings = sorted([*past, *(refitted(booking, jobs[booking.part], around, left, now) for booking in heirs)])
    steps = [Step(revised.having(bookings, {}, now), "request.changed")]
    kept = [b for b in entry.bookings if b.status not in UNSHIPPED or any(x.resource in asked for x in b.lines)]
    if len(kept) < len(entry.bookings):
        steps.insert(0, Step(entry.having(kept, {}, now), "request.unassigned", CHANGED))
    return steps


def _on_record(entry: Entry) -> Iterator[Booking]:
    return (booking for booking in entry.bookings if booking.status not in UNSHIPPED)


def _is_outdated(booking: Booking, entry: Entry, request: Request) -> bool:
    """A rejected shipment's promise is still to be passed on only if the same goods are wanted in the same way."""
    old = entry.request
    return booking.owed and (old.asked, old.split, old.divide) != (request.asked, request.split, request.divide)


def heirs_of(unshipped: list[Booking], revised: Entry, new_serial: Callable[[], int]) -> Iterator[Booking]:
    """For each new job, the booking whose promise it takes over. Switching `split` divides or joins bookings."""
    inherited = set()
    for part, job in revised.jobs.items():
        wanted = {line.resource for line in job.lines}
        if earlier := [booking for booking in unshipped if any(line.resource in wanted for line in booking.lines)]:
            booking = max(earlier, key=lambda booking: (booking.promised_by, -booking.serial))
            booking = booking._replace(part=part, lines=tuple(x for x in booking.lines if x.resource in wanted))
            if booking.serial in inherited:  # its place at the dock has gone to another line
                booking = booking._replace(serial=new_serial(), owed=True)
            inherited.add(booking.serial)
            yield booking


def _trimmed(unshipped: list[Booking], revised: Entry) -> list[Booking]:
    """As the parts of a divided request. Where less is wanted now, the parts that were promised latest shrink."""
    room, parts = dict(revised.outstanding), []
    for booking in sorted(unshipped, key=lambda booking: (booking.promised_by, booking.arrive_at)):
        lines = [Line(name, min(amount, room[name])) for name, amount in booking.lines if room.get(name, 0) > 0]
        room |= {name: Micros(room[name] - amount) for name, amount in lines}
        part = booking.part if booking.part.startswith(PART) else f"{PART}{booking.serial}"
        parts += [booking._replace(part=part, lines=tuple(lines))] if lines else []
    return parts


def refitted(booking: Booking, job: Job, around: Network, taken: Taken, now: Moment) -> Booking:
    shipment = restated(around, booking.shipment(job), job)
    if isinstance(shipment, Reason) or shipment.dock != booking.dock or not holds(around, job, booking.supplier, taken):
        return booking._replace(owed=True)
    taken.update(stock_taken([shipment]))
    return Booking.of(booking.serial, shipment, now)
