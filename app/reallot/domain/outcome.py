"""What a round's plan does to one request."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, field
from operator import attrgetter

from reallot.domain.lifecycle import Booking, Entry, Step
from reallot.domain.reasons import Reason
from reallot.domain.request import JobKey
from reallot.domain.shipment import Shipment
from reallot.domain.units import Moment


@dataclass(frozen=True)
class Outcome:
    changes: dict[JobKey, Shipment] = field(default_factory=dict)  # shipments that are new or differ
    reasons: dict[JobKey, Reason] = field(default_factory=dict)
    broken: dict[JobKey, Reason] = field(default_factory=dict)

    @property
    def requests(self) -> list[str]:
        return list(dict.fromkeys(key[0] for keys in (self.broken, self.changes, self.reasons) for key in keys))

    def in_parts(self, standing: Container[JobKey], requests_each: int) -> list[Outcome]:
        """Each part leaves a sound plan: all that touches a promise comes first, then the rest by request."""
        promised = {key[0] for key in (*self.broken, *self.changes) if key in standing}
        others = (request for request in self.requests if request not in promised)
        number = dict.fromkeys(promised, 0) | {request: index // requests_each for index, request in enumerate(others)}
        parts = [Outcome() for _ in range(max(number.values(), default=0) + 1)]
        for key, shipment in self.changes.items():
            parts[number[key[0]]].changes[key] = shipment
        for key, reason in self.reasons.items():
            parts[number[key[0]]].reasons[key] = reason
        parts[0].broken.update(self.broken)
        return parts


_times = attrgetter("supplier", "window", "ship_at", "arrive_at")


def steps(entry: Entry, outcome: Outcome, now: Moment, new_serial: Callable[[], int]) -> Iterator[Step]:
    for part, booking in entry.promised.items():
        if cause := outcome.broken.get((entry.request.id, part)):
            entry = entry.having(_without_promise(entry, booking), entry.reasons, now)
            yield Step(entry, "request.unassigned", cause)

    bookings, reasons, events = entry.bookings, dict(entry.reasons), set()
    for job in entry.open_jobs:
        part, old = job.key[1], entry.promised.get(job.key[1])
        if shipment := outcome.changes.get(job.key) or (None if old is None or old.owed else old.shipment(job)):
            new = Booking.of(old.serial if old and old.status != "rejected" else new_serial(), shipment, now)
            reasons.pop(part, None)
            if new != old:
                others = (b._replace(owed=False) if b is old else b for b in bookings if b.serial != new.serial)
                bookings = tuple(sorted([*others, new]))
                events.add(_event(old, new))
        elif old is None and job.key in outcome.reasons:
            reasons[part] = outcome.reasons[job.key]

    after = entry.having(bookings, reasons, now)
    is_news = _as_customer_sees(after) != _as_customer_sees(entry)
    for event in ("request.assigned", "request.rescheduled", "request.overdue", "request.updated"):
        if event in events:
            yield Step(after, event, for_operator=not is_news)
    if events or after == entry:
        return
    if after.status != entry.status and not after.is_open:
        yield Step(after, "request.expired")
    else:
        for_all = _standing_as(after, discreet=True) != _standing_as(entry, discreet=True)
        has_news = for_all or _standing_as(after, discreet=False) != _standing_as(entry, discreet=False)
        yield Step(after, "request.waiting" if has_news else None, for_operator=not for_all)


def _as_customer_sees(entry: Entry) -> list[object]:
    """Which of its supplier's docks a shipment leaves from, and when, is nothing to a customer who gets it alike."""
    seen = [(b.serial, b.status, b.supplier, b.arrive_at, b.promised_by, b.cost, b.lines) for b in entry.live]
    return [*seen, _standing_as(entry, discreet=True)]


def _standing_as(entry: Entry, *, discreet: bool) -> tuple[str, dict[str, str]]:
    return entry.status, {part: r.for_terminal[0] if discreet else r.code for part, r in entry.reasons.items()}


def _without_promise(entry: Entry, booking: Booking) -> list[Booking]:
    """A rejected booking stays on record, since its supplier is not asked again."""
    others = [other for other in entry.bookings if other.serial != booking.serial]
    return sorted([*others, booking._replace(owed=False)]) if booking.status == "rejected" else others


def _event(old: Booking | None, new: Booking) -> str:
    if old is None:
        return "request.assigned"
    if old.owed or _times(old) != _times(new):
        return "request.rescheduled"
    return "request.overdue" if old.status != new.status else "request.updated"
