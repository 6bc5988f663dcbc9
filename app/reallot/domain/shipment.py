"""A job on its way: from whom, when, at what cost, and what is promised."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from reallot.domain.network import Network
from reallot.domain.request import Job
from reallot.domain.units import LAST_MOMENT, NEVER, Cents, Moment, Seconds
from reallot.domain.window import Window

Taken = Counter[tuple[str, str]]  # quantities by (supplier, resource)


class Terms(NamedTuple):
    """Of one job from one supplier."""

    cost: Cents
    duration: Seconds  # at the dock
    transit: Seconds  # from leaving to the customer's gate


OWN_STOCK = Terms(Cents(0), Seconds(0), Seconds(0))


class Shipment(NamedTuple):
    job: Job
    supplier: str
    window: str | None  # None for the customer's own stock
    dock: str | None
    ship_at: Moment
    dock_until: Moment
    transit: Seconds
    arrive_at: Moment  # after any wait at the gate
    cost: Cents
    promised_by: Moment  # NEVER for own stock with no deadline
    owed: bool = False  # its promise stands, and its place does not: it was rejected, or its request was changed
    pinned: bool = False  # by an operator: the planner leaves it alone

    @property
    def terms(self) -> Terms:
        return Terms(self.cost, Seconds(self.dock_until - self.ship_at), self.transit)

    @property
    def place(self) -> tuple[str, str | None, Moment]:
        return self.supplier, self.window, self.ship_at


def latest_arrival(job: Job, earlier: Shipment | None) -> Moment:
    return job.deadline if earlier is None else min(job.deadline, earlier.promised_by)


def from_window(
    network: Network, job: Job, window: Window, ship_at: int, terms: Terms, earlier: Shipment | None
) -> Shipment:
    """Its promise is its arrival as the last of its window, plus slack, and only ever moves earlier."""
    (cost, duration, transit), gate = terms, network.gate(job.request.customer)
    arrive_at, as_last = ship_at + transit, window.end - duration + transit
    if gate.hours or as_last > LAST_MOMENT:
        arrive_at, as_last = gate.arrival(arrive_at), gate.arrival(as_last)
        as_last = gate.last_reach(NEVER) if as_last == NEVER else as_last
    with_slack = as_last + getattr(network.settings.slack, job.request.priority)
    promised_by = min(with_slack, job.deadline, earlier.promised_by if earlier else NEVER, LAST_MOMENT)
    times = ship_at, ship_at + duration, transit, arrive_at
    return Shipment._make((job, window.supplier, window.id, window.dock, *times, cost, promised_by, False, False))


def from_own_stock(job: Job, at: Moment, earlier: Shipment | None) -> Shipment:
    cost, _, transit = OWN_STOCK
    return Shipment(job, job.request.customer, None, None, at, at, transit, at, cost, latest_arrival(job, earlier))


def stock_taken(shipments: Iterable[Shipment]) -> Taken:
    taken: dict[tuple[str, str], int] = defaultdict(int)  # quicker to add to than a Counter
    for shipment in shipments:
        for resource, quantity in shipment.job.lines:
            taken[shipment.supplier, resource] += quantity
    return Counter(taken)
