"""What a customer's change, or its cancellation, does to a request's shipments."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from reallot.domain.lifecycle import DEPARTED, UNSHIPPED, Booking, Entry, Step
from reallot.domain.network import Network
from reallot.domain.pricing import holds
from reallot.domain.promises import CHANGED, restated
from reallot.domain.reasons import Reason
from reallot.domain.request import Job, Request
from reallot.domain.shipment import Taken
from reallot.domain.units import Moment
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
    revised = replace(entry, request=request)
    for booking in entry.bookings:
        job = revised.jobs.get(booking.part)
        if booking.status in DEPARTED and (job is None or job.lines != booking.lines):
            raise Conflict(Fault("lines", f"the line for {booking.part!r} has been shipped, and must stay as it is"))
    if request == replace(entry.request, note=request.note, priority=request.priority):
        return [Step(revised.having(entry.bookings, {}, now), "request.changed")]
    past = [_on_record(booking, revised) for booking in entry.bookings if booking.status not in UNSHIPPED]
    heirs = list(_heirs(entry, revised, new_serial))
    left = taken.copy()
    for booking in (booking for booking in entry.bookings if booking.status in UNSHIPPED):
        left.subtract({(booking.supplier, resource): quantity for resource, quantity in booking.lines})
    bookings = sorted([*past, *(_refitted(booking, job, around, left, now) for booking, job in heirs)])
    steps = [Step(revised.having(bookings, {}, now), "request.changed")]
    still_wanted = {line.resource for line in request.lines}
    kept = [b for b in entry.bookings if b.status not in UNSHIPPED or still_wanted & {x.resource for x in b.lines}]
    if len(kept) < len(entry.bookings):
        steps.insert(0, Step(entry.having(kept, {}, now), "request.unassigned", CHANGED))
    return steps


def _on_record(booking: Booking, revised: Entry) -> Booking:
    """A rejected shipment's promise is still to be passed on only if the same goods are wanted."""
    job = revised.jobs.get(booking.part)
    return booking._replace(owed=booking.owed and job is not None and job.lines == booking.lines)


def _heirs(entry: Entry, revised: Entry, new_serial: Callable[[], int]) -> Iterator[tuple[Booking, Job]]:
    """For each new job, the booking whose promise it takes over. Switching `split` divides or joins bookings."""
    carrying = {line.resource: b for b in entry.bookings if b.status in UNSHIPPED for line in b.lines}
    inherited = set()
    for job in revised.open_jobs:
        if earlier := {carrying[line.resource] for line in job.lines if line.resource in carrying}:
            booking = max(earlier, key=lambda booking: (booking.promised_by, -booking.serial))
            wanted = {line.resource for line in job.lines}
            lines = tuple(line for line in booking.lines if line.resource in wanted)
            booking = booking._replace(part=job.key[1], lines=lines)
            if booking.serial in inherited:  # its place at the dock has gone to another line
                booking = booking._replace(serial=new_serial(), owed=True)
            inherited.add(booking.serial)
            yield booking, job


def _refitted(booking: Booking, job: Job, around: Network, taken: Taken, now: Moment) -> Booking:
    shipment = restated(around, booking.shipment(job), job)
    if isinstance(shipment, Reason) or shipment.dock != booking.dock or not holds(around, job, booking.supplier, taken):
        return booking._replace(owed=True)
    return Booking.of(booking.serial, shipment, now)
