"""A request over its life, with its shipments and reasons. Entries never change; each step makes a new one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter
from typing import Literal, NamedTuple

from reallot.domain.reasons import Reason
from reallot.domain.request import Job, JobKey, Line, Request, job_of, jobs_of
from reallot.domain.shipment import Shipment
from reallot.domain.units import NEVER, Cents, Micros, Moment, Seconds

RequestStatus = Literal["pending", "waiting", "partial", "assigned", "shipped", "delivered", "cancelled", "expired"]
ShipmentStatus = Literal["assigned", "overdue", "shipped", "delivered", "rejected", "cancelled"]
OPEN_STATUSES: tuple[RequestStatus, ...] = ("pending", "waiting", "partial", "assigned")
WAITING: tuple[RequestStatus, ...] = ("waiting", "partial")
UNSHIPPED: tuple[ShipmentStatus, ...] = ("assigned", "overdue")
DEPARTED: tuple[ShipmentStatus, ...] = ("shipped", "delivered")
LIVE = UNSHIPPED + DEPARTED
# A request's event repeats all its shipments. With more than these, an event for each would come to their square.
FEW_SHIPMENTS = 20


class Booking(NamedTuple):
    """A shipment on record."""

    serial: int
    part: str  # the second half of its job's key
    status: ShipmentStatus
    supplier: str
    window: str | None
    dock: str | None
    ship_at: Moment
    dock_until: Moment
    transit: Seconds
    arrive_at: Moment
    cost: Cents
    promised_by: Moment
    lines: tuple[Line, ...]
    owed: bool = False  # rejected, or outgrown by a change, and its promise has not yet been passed on or broken
    pinned: bool = False
    shipped_at: Moment | None = None
    delivered_at: Moment | None = None
    late: bool = False
    planned: tuple[Line, ...] | None = None  # where less was shipped
    received: tuple[Line, ...] | None = None
    reordered: bool = False  # what did not arrive is wanted again
    stocked: bool = False  # what was received went into the customer's stock
    delivery_note: str | None = None

    @property
    def settles(self) -> tuple[Line, ...]:
        """What it takes off its request."""
        return self.received if self.reordered and self.received else self.lines

    @property
    def late_from(self) -> Moment:
        """When it is to be marked late; NEVER unless it is on the road and has not been."""
        on_time = self.status == "shipped" and not self.late and self.promised_by != NEVER
        return Moment(self.promised_by + 1) if on_time else NEVER

    @classmethod
    def of(cls, serial: int, shipment: Shipment, now: Moment) -> Booking:
        """It is overdue once it has missed its place at the dock."""
        missed = shipment.window is not None and shipment.dock_until <= now
        job = shipment.job
        return cls(
            serial,
            job.key[1],
            "overdue" if missed else "assigned",
            *_placed(shipment),
            lines=job.lines,
            pinned=shipment.pinned,
        )  # type: ignore[misc]

    def shipment(self, job: Job) -> Shipment:
        return Shipment(job, *_placed(self), owed=self.owed, pinned=self.pinned)  # type: ignore[misc]


_placed = attrgetter(*Shipment._fields[1:-2])  # the fields that a booking and its shipment share, in their order


@dataclass(frozen=True)
class Entry:
    serial: int
    request: Request
    created_at: Moment
    status: RequestStatus = "pending"
    bookings: tuple[Booking, ...] = ()  # live and rejected ones
    reasons: Mapping[str, Reason] = field(default_factory=dict)  # by part
    call: int = 0  # tells it from the requests that other calls placed in the same second

    @property
    def is_open(self) -> bool:
        return self.status in OPEN_STATUSES

    @property
    def live(self) -> list[Booking]:
        return [booking for booking in self.bookings if booking.status in LIVE and not booking.owed]

    @cached_property
    def outstanding(self) -> dict[str, Micros]:
        """By resource, what has been asked for and has not left, or was lost and reordered."""
        return _less(self.request.asked, (booking for booking in self.bookings if booking.status in DEPARTED))

    @cached_property
    def jobs(self) -> dict[str, Job]:
        """By part, for all that has not left. A divided request has its promised parts, and then what is missing."""
        request, age = self.request, (self.created_at, self.call)
        if not self.bookings:
            return {job.key[1]: job for job in jobs_of(request, age)}
        parts = self.promised.values() if request.divide else ()
        jobs = [job_of(request, booking.part, booking.lines, age) for booking in parts]
        jobs += jobs_of(request, age, _less(self.outstanding, parts))
        return {job.key[1]: self._with_rejections(job) for job in jobs}

    def _with_rejections(self, job: Job) -> Job:
        """A supplier that rejected some of a resource is not asked again while that much or more of it is wanted."""
        wanted = {line.resource: self.outstanding[line.resource] for line in job.lines}
        suppliers = [
            booking.supplier
            for booking in self.bookings
            if booking.status == "rejected" and any(wanted.get(name, 0) >= refused for name, refused in booking.lines)
        ]
        if self.request.divide and (part := self.promised.get(job.key[1])) and part.status != "rejected":
            suppliers = [
                supplier for supplier in suppliers if supplier != part.supplier
            ]  # it has not rejected this one
        return job._replace(rejected_by=frozenset(suppliers)) if suppliers else job

    @cached_property
    def open_jobs(self) -> list[Job]:
        return list(self.jobs.values()) if self.is_open else []

    @cached_property
    def promised(self) -> dict[str, Booking]:
        """By part, the bookings whose promise stands."""
        return {booking.part: booking for booking in self.bookings if booking.status in UNSHIPPED or booking.owed}

    @cached_property
    def standing(self) -> dict[JobKey, Shipment]:
        return {self.jobs[part].key: booking.shipment(self.jobs[part]) for part, booking in self.promised.items()}

    @cached_property
    def departed(self) -> list[Shipment]:
        return [b.shipment(job_of(self.request, b.part, b.lines)) for b in self.bookings if b.status in DEPARTED]

    @cached_property
    def unplanned(self) -> list[Job]:
        return [job for job in self.open_jobs if job.key not in self.standing and job.key[1] not in self.reasons]

    @cached_property
    def next_moment(self) -> Moment:
        """When time alone changes it next: a shipment falls overdue, or the deadline passes and closes it."""
        moments = [b.dock_until for b in self.bookings if b.status == "assigned" and b.window is not None]
        if self.is_open and not self.promised and self.request.deadline is not None:
            moments.append(self.request.deadline)
        return min(moments, default=NEVER)

    def having(self, bookings: Iterable[Booking], reasons: Mapping[str, Reason], now: Moment) -> Entry:
        """The entry with these bookings and reasons, and the status that follows from them."""
        after = replace(self, bookings=tuple(bookings))
        served = {booking.part for booking in after.live if booking.status in UNSHIPPED}
        missing = after.jobs.keys() - served
        reasons = {part: reason for part, reason in reasons.items() if part in missing}
        return replace(after, reasons=reasons, status=after._status(len(missing), len(reasons), now))

    def _status(self, missing: int, with_reason: int, now: Moment) -> RequestStatus:
        if self.status == "cancelled":
            return "cancelled"
        statuses, explained = [booking.status for booking in self.live], with_reason == missing
        lapsed = explained and self.request.deadline is not None and self.request.deadline <= now
        if not statuses:
            return "expired" if lapsed else "waiting" if explained else "pending"
        if any(status in UNSHIPPED for status in statuses):
            return "partial" if missing else "assigned"
        if missing and not lapsed:
            return "partial"
        return "shipped" if "shipped" in statuses else "delivered"


def _less(wanted: Mapping[str, Micros], bookings: Iterable[Booking]) -> dict[str, Micros]:
    left = dict(wanted)
    for booking in bookings:
        for resource, quantity in booking.settles:
            left[resource] = Micros(left.get(resource, 0) - quantity)
    return left


class Step(NamedTuple):
    """An entry after one change, and the event that tells of it."""

    entry: Entry
    event: str | None  # None where only the figures in a reason's message changed
    cause: Reason | None = None
    for_operator: bool = False  # the customer's terminals are not told, since nothing changed that they may know of
