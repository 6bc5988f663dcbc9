"""Stock that is held back for the more urgent requests still to come."""

from __future__ import annotations

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, KeysView, Mapping
from typing import NamedTuple

from reallot.domain.network import Network
from reallot.domain.request import Line, Priority
from reallot.domain.units import DAY, MICRO, NEVER, Micros, Moment, Seconds

MEMORY = Seconds(28 * DAY)  # demand older than this is forgotten
SHORTEST_SPAN = Seconds(3_600)  # the first minute's orders are not taken for the rate of every minute
PRIOR_ORDERS = 20  # a resource's own split by priority counts for half once it has had this many orders
DEVIATIONS = 2  # the safety margin, in standard deviations of the demand until the restock
EXTRA_ORDERS = 4  # and in average orders, since the last stock lies in scraps that fill no line


class HeldBack(NamedTuple):
    urgent: Micros
    normal: Micros
    until: Moment  # NEVER where no restock is known

    def from_priority(self, priority: Priority) -> Micros:
        """What must be left once a job of this priority is served."""
        return Micros({"urgent": 0, "normal": self.urgent, "low": self.urgent + self.normal}[priority])


class Demand(NamedTuple):
    """One request, as far as reserves go."""

    at: Moment
    priority: Priority
    lines: tuple[Line, ...]


class DemandSeen:
    """Running totals of the recent requests."""

    def __init__(self) -> None:
        self._recent: list[Demand] = []  # a heap, with the oldest first
        self._orders: dict[str, Counter[Priority]] = defaultdict(Counter)  # by resource
        self._quantity, self._squares = Counter[str](), Counter[str]()
        self._all_orders = Counter[Priority]()

    def add(self, demands: Iterable[Demand]) -> None:
        for demand in demands:
            heapq.heappush(self._recent, demand)
            self._count(demand, 1)

    def forget_before(self, moment: int) -> None:
        while self._recent and self._recent[0].at < moment:
            self._count(heapq.heappop(self._recent), -1)

    def reserve(self, resource: str, now: Moment, until: Moment) -> HeldBack | None:
        """Enough for the orders expected until then. They are taken to come at random, at the rate seen so far."""
        if not (orders := self._orders.get(resource)) or not (count := orders.total()):
            return None
        to_come = count * (until - now) / max(SHORTEST_SPAN, now - self._recent[0].at)
        mean, mean_square = self._quantity[resource] / count, self._squares[resource] / count

        def enough(priority: Priority) -> Micros:
            usual = self._all_orders[priority] / self._all_orders.total()
            expected = to_come * (orders[priority] + PRIOR_ORDERS * usual) / (count + PRIOR_ORDERS)
            if not expected:
                return Micros(0)
            # The rate is itself a guess, and the less sure the fewer orders it rests on.
            variance = expected * mean_square * (1 + to_come / count)
            quantity = (expected + EXTRA_ORDERS) * mean + DEVIATIONS * math.sqrt(variance)
            step = MICRO if mean >= MICRO else 1
            return Micros(math.ceil(quantity / step) * step)

        return HeldBack(enough("urgent"), enough("normal"), until)

    def resources(self) -> KeysView[str]:
        return self._orders.keys()

    def _count(self, demand: Demand, sign: int) -> None:
        for resource, quantity in demand.lines:
            self._orders[resource][demand.priority] += sign
            self._all_orders[demand.priority] += sign
            self._quantity[resource] += sign * quantity
            self._squares[resource] += sign * quantity * quantity


def goes_by_demand(network: Network, now: Moment) -> bool:
    """Whether any reserve is to be worked out from the demand seen."""
    moments = [network.settings.restock_at, *(r.restock_at for r in network.resources.values() if not r.reserve)]
    return any(moment is not None and moment > now for moment in moments)


def reserves(network: Network, now: Moment, seen: DemandSeen | None = None) -> Mapping[str, HeldBack]:
    """By resource. A stated reserve lasts until its resource's own `restock_at`, or for good."""
    held: dict[str, HeldBack | None] = {}
    for resource in network.resources.values():
        if resource.reserve:
            held[resource.id] = HeldBack(resource.reserve.urgent, resource.reserve.normal, resource.restock_at or NEVER)
    for name in seen.resources() - held.keys() if seen else ():
        until = (name in network.resources and network.resources[name].restock_at) or network.settings.restock_at
        if seen and until and until > now:
            held[name] = seen.reserve(name, now, until)
    return {name: found for name, found in held.items() if found and found.until > now and found.from_priority("low")}
