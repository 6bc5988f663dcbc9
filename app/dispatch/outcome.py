"""What a round's plan does to one request."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from app.dispatch.jobs import JobKey, Shipment
from app.dispatch.ledger import Booking, Entry, Step
from app.dispatch.reasons import Reason


@dataclass(frozen=True)
class Outcome:
    changes: Mapping[JobKey, Shipment]  # shipments that are new or differ
    reasons: Mapping[JobKey, Reason]
    broken: Mapping[JobKey, Reason]


def steps(entry: Entry, outcome: Outcome, now: int, new_serial: Callable[[], int]) -> Iterator[Step]:
    for part, booking in entry.promised.items():
        if cause := outcome.broken.get((entry.request.id, part)):
            entry = entry.having(_without_promise(entry, booking), entry.reasons, now)
            yield Step(entry, "request.unassigned", cause)

    bookings, reasons, events = entry.bookings, dict(entry.reasons), set()
    for job in entry.open_jobs:
        part, old = job.key[1], entry.promised.get(job.key[1])
        if shipment := outcome.changes.get(job.key) or (None if old is None or old.owed else old.shipment(job)):
            new = Booking.of(old.serial if old and not old.owed else new_serial(), shipment, now)
            reasons.pop(part, None)
            if new != old:
                others = (b._replace(owed=False) if b is old else b for b in bookings if b.serial != new.serial)
                bookings = tuple(sorted([*others, new]))
                events.add(_event(old, new))
        elif old is None and job.key in outcome.reasons:
            reasons[part] = outcome.reasons[job.key]

    after = entry.having(bookings, reasons, now)
    for event in ("request.assigned", "request.rescheduled", "request.overdue", "request.updated"):
        if event in events:
            yield Step(after, event)
    if events or after == entry:
        return
    if after.status != entry.status and not after.is_open:
        yield Step(after, "request.expired")
    else:
        codes_before, codes_after = ({part: r.code for part, r in e.reasons.items()} for e in (entry, after))
        yield Step(after, "request.waiting" if (after.status, codes_after) != (entry.status, codes_before) else None)


def _without_promise(entry: Entry, booking: Booking) -> list[Booking]:
    """A rejected booking stays on record, since its supplier is not asked again."""
    others = [other for other in entry.bookings if other.serial != booking.serial]
    return sorted([*others, booking._replace(owed=False)]) if booking.owed else others


def _event(old: Booking | None, new: Booking) -> str:
    if old is None:
        return "request.assigned"
    if (old.supplier, old.window, old.ship_at, old.arrive_at) != (new.supplier, new.window, new.ship_at, new.arrive_at):
        return "request.rescheduled"
    return "request.overdue" if old.status != new.status else "request.updated"
