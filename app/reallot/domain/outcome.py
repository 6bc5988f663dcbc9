"""What a round's plan does to one request."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter

from reallot.domain.lifecycle import FEW_SHIPMENTS, Booking, Entry, Step
from reallot.domain.parts import amounts, parts_by_request
from reallot.domain.reasons import Reason
from reallot.domain.request import JobKey
from reallot.domain.shipment import Shipment
from reallot.domain.units import Moment


@dataclass(frozen=True)
class Outcome:
    changes: dict[JobKey, Shipment] = field(default_factory=dict)  # shipments that are new or differ
    reasons: dict[JobKey, Reason] = field(default_factory=dict)
    broken: dict[JobKey, Reason] = field(default_factory=dict)  # of a divided request, by line
    dropped: set[JobKey] = field(default_factory=set)  # parts that are no more; others may carry their goods

    @property
    def requests(self) -> list[str]:
        keys = (*self.broken, *sorted(self.dropped), *self.changes, *self.reasons)
        return list(dict.fromkeys(key[0] for key in keys))

    @cached_property
    def changed_parts(self) -> dict[str, list[Shipment]]:
        return parts_by_request(self.changes.values())

    def without(self, requests: Container[str], changes: Container[JobKey] = ()) -> Outcome:
        return Outcome(
            {key: new for key, new in self.changes.items() if key[0] not in requests and key not in changes},
            {key: reason for key, reason in self.reasons.items() if key[0] not in requests},
            {key: cause for key, cause in self.broken.items() if key[0] not in requests},
            {key for key in self.dropped if key[0] not in requests},
        )

    def in_parts(self, standing: Container[JobKey], requests_each: int) -> list[Outcome]:
        """Each part leaves a sound plan: all that touches a promise comes first, then the rest by request."""
        promised = {key[0] for key in (*self.broken, *self.dropped)} | {
            key[0] for key in self.changes if key in standing
        }
        others = (request for request in self.requests if request not in promised)
        number = dict.fromkeys(promised, 0) | {request: index // requests_each for index, request in enumerate(others)}
        parts = [Outcome() for _ in range(max(number.values(), default=0) + 1)]
        for key, shipment in self.changes.items():
            parts[number[key[0]]].changes[key] = shipment
        for key, reason in self.reasons.items():
            parts[number[key[0]]].reasons[key] = reason
        parts[0].broken.update(self.broken)
        parts[0].dropped.update(self.dropped)
        return parts


_times = attrgetter("supplier", "window", "ship_at", "arrive_at")


def steps(entry: Entry, outcome: Outcome, now: Moment, new_serial: Callable[[], int]) -> Iterator[Step]:
    return (_steps_of_divided if entry.request.divide else _steps_of_whole)(entry, outcome, now, new_serial)


def _steps_of_whole(entry: Entry, outcome: Outcome, now: Moment, new_serial: Callable[[], int]) -> Iterator[Step]:
    for cause, broken in _broken_promises(entry, outcome):
        entry = entry.having(_without_promises(entry, broken), entry.reasons, now)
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
    yield from _told(entry, entry.having(bookings, reasons, now), events)


def _steps_of_divided(entry: Entry, outcome: Outcome, now: Moment, new_serial: Callable[[], int]) -> Iterator[Step]:
    """A part keeps its serial while its supplier stays. `request.assigned` says that more is promised than was."""
    name, bookings, events = entry.request.id, {booking.serial: booking for booking in entry.bookings}, set()
    parts = {key[1]: part for key, part in entry.standing.items() if not part.owed and key not in outcome.dropped}
    parts |= {part.job.key[1]: part for part in outcome.changed_parts.get(name, ())}
    for label, old in entry.promised.items():
        if (name, label) in outcome.dropped or (old.status == "rejected" and label in parts):
            events.add("request.rescheduled")
            del bookings[old.serial]
            if old.status == "rejected":
                bookings[old.serial] = old._replace(owed=False)
    for label, part in parts.items():
        was = entry.promised.get(label)
        new = Booking.of(was.serial if was and was.status != "rejected" else new_serial(), part, now)
        bookings[new.serial] = new
        events |= {_event(was, new)} if was and new != was else set()

    asked = entry.request.asked
    reasons = {**entry.reasons, **{r: outcome.reasons[name, r] for r in asked if (name, r) in outcome.reasons}}
    after = entry.having(sorted(bookings.values()), reasons, now)
    has_new_part = bool(after.promised.keys() - entry.promised.keys())
    if cause := next(
        (outcome.broken[name, resource] for resource in asked if (name, resource) in outcome.broken), None
    ):
        yield Step(after, "request.unassigned", cause)
        yield from [Step(after, "request.assigned")] * has_new_part
        return
    if amounts(part.job for part in after.standing.values()) - amounts(part.job for part in entry.standing.values()):
        events.add("request.assigned")
    elif has_new_part:
        events.add("request.rescheduled")
    if events & {"request.assigned", "request.rescheduled"}:
        events.discard("request.updated")
    yield from _told(entry, after, events)


def _told(entry: Entry, after: Entry, events: set[str]) -> Iterator[Step]:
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


def _broken_promises(entry: Entry, outcome: Outcome) -> Iterable[tuple[Reason, set[int]]]:
    """Each with its cause and its booking's serial. Of many shipments, those with one code are told of together."""
    groups: dict[str, tuple[Reason, set[int]]] = {}
    for part, booking in entry.promised.items():
        if cause := outcome.broken.get((entry.request.id, part)):
            group = cause.code if len(entry.promised) > FEW_SHIPMENTS else part
            groups.setdefault(group, (cause, set()))[1].add(booking.serial)
    return groups.values()


def _without_promises(entry: Entry, serials: Container[int]) -> list[Booking]:
    """A rejected booking stays on record, since its supplier is not asked again."""
    staying = (b for b in entry.bookings if b.serial not in serials or b.status == "rejected")
    return sorted(booking._replace(owed=False) if booking.serial in serials else booking for booking in staying)


def _event(old: Booking | None, new: Booking) -> str:
    if old is None:
        return "request.assigned"
    if old.owed or _times(old) != _times(new):
        return "request.rescheduled"
    return "request.overdue" if old.status != new.status else "request.updated"
