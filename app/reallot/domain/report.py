"""Adds up what was asked for, moved and left idle in a period. `schemas/report.py` words each figure."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from reallot.domain.lifecycle import Booking
from reallot.domain.request import Line, added_up
from reallot.domain.resource import Resource
from reallot.domain.units import Moment


@dataclass(slots=True)
class Demand:
    """Of the requests that were placed in the period. Values are millionths of millionths, so that sums are exact."""

    requests: int = 0
    cancelled: int = 0
    lines: int = 0
    filled_shares: float = 0
    promised_shares: float = 0
    short_lines: int = 0
    short_value: int = 0


@dataclass(slots=True)
class Transport:
    """Of the shipments that left in the period."""

    shipments: int = 0
    on_time: int = 0
    late: int = 0
    cost: int = 0
    value: int = 0
    unvalued_lines: int = 0


@dataclass(slots=True)
class Idle:
    holdings: int = 0
    value: int = 0


@dataclass(slots=True)
class Quantities:
    """They add up only within one resource."""

    asked: int = 0
    filled: int = 0
    promised: int = 0
    moved: int = 0
    idle: int = 0


@dataclass(slots=True)
class Sums:
    demand: Demand = field(default_factory=Demand)
    transport: Transport = field(default_factory=Transport)
    idle: Idle = field(default_factory=Idle)


class Placed(NamedTuple):
    """As much of a request as the report needs. Reading whole requests takes several times as long."""

    created_at: Moment
    customer: str
    cancelled: bool
    asked: Iterable[Line]
    filled: Iterable[Line]  # what has left, or as much of it as arrived
    promised: Iterable[Line]


class Report:
    """`viewer` is the one enterprise that gets a row, or None for all. Add the departures before the stock."""

    def __init__(
        self, viewer: str | None, resources: Mapping[str, Resource], day_of: Callable[[Moment], date], now: Moment
    ) -> None:
        self.total = Sums()
        self.by_day: dict[date, Sums] = defaultdict(Sums)
        self.by_enterprise: dict[str, Sums] = defaultdict(Sums)
        self.by_supplier: dict[str, Transport] = defaultdict(Transport)
        self.by_resource: dict[str, Sums] = defaultdict(Sums)
        self.quantities: dict[str, Quantities] = defaultdict(Quantities)
        self._viewer, self._day_of, self._now = viewer, day_of, now
        self._values = {name: resource.value for name, resource in resources.items() if resource.value is not None}
        self._drawn_on: set[tuple[str, str]] = set()

    def add_request(self, request: Placed) -> None:
        day, lines = self._day_of(request.created_at), added_up(request.asked)
        rows = [self.total.demand, self.by_day[day].demand, self.by_enterprise[request.customer].demand]
        for row in rows + [self.by_resource[resource].demand for resource in lines]:
            row.requests += 1
            row.cancelled += request.cancelled
        if request.cancelled:
            return
        gone, planned = added_up(request.filled), added_up(request.promised)
        for resource, asked in lines.items():
            filled = min(asked, gone.get(resource, 0))
            promised = min(asked - filled, planned.get(resource, 0))
            short, quantities = asked - filled - promised, self.quantities[resource]
            quantities.asked += asked
            quantities.filled += filled
            quantities.promised += promised
            for row in (*rows, self.by_resource[resource].demand):
                row.lines += 1
                row.filled_shares += filled / asked
                row.promised_shares += promised / asked
                row.short_lines += short > 0
                row.short_value += short * self._values.get(resource, 0)

    def add_departure(self, booking: Booking, customer: str) -> None:
        self._drawn_on.update((booking.supplier, line.resource) for line in booking.lines)
        if booking.supplier == customer:
            return
        rows = [self.total.transport, self.by_day[self._day_of(left_at(booking))].transport]
        if self._viewer in (None, customer):
            rows.append(self.by_enterprise[customer].transport)
        if self._viewer in (None, booking.supplier):
            rows.append(self.by_supplier[booking.supplier])
        punctual = _was_on_time(booking, self._now)
        for row in (*rows, *(self.by_resource[line.resource].transport for line in booking.lines)):
            row.shipments += 1
            row.on_time += punctual is True
            row.late += punctual is False
        share, odd_cents = divmod(booking.cost, len(booking.lines))
        for number, (resource, quantity) in enumerate(booking.lines):
            self.quantities[resource].moved += quantity
            for row in (*rows, self.by_resource[resource].transport):
                row.cost += share + (number < odd_cents)
                row.value += quantity * self._values.get(resource, 0)
                row.unvalued_lines += resource not in self._values

    def add_closing_stock(self, spare: Iterable[tuple[str, str, int]]) -> None:
        """Each is an enterprise, a resource, and how much of it is spare."""
        for enterprise, resource, quantity in spare:
            if (enterprise, resource) not in self._drawn_on:
                self.quantities[resource].idle += quantity
                value = quantity * self._values.get(resource, 0)
                for row in (self.total.idle, self.by_enterprise[enterprise].idle, self.by_resource[resource].idle):
                    row.holdings += 1
                    row.value += value


def left_at(booking: Booking) -> Moment:
    """The planned time stands in where the real one was not recorded."""
    return booking.shipped_at or booking.ship_at


def _was_on_time(booking: Booking, now: Moment) -> bool | None:
    """None while it may still be, and where its times were not recorded."""
    if booking.delivered_at is not None:
        return booking.delivered_at <= booking.promised_by
    return False if booking.shipped_at is not None and now > booking.promised_by else None
