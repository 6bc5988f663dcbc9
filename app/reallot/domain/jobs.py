"""Jobs, their shipments, and the situation that a round starts from."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from reallot.domain.records import Line, Network, Request, Scenario, Window
from reallot.domain.units import NEVER

WHOLE = ""
JobKey = tuple[str, str]  # the request's id, then the resource of a split request's line, or WHOLE
Taken = Counter[tuple[str, str]]  # quantities by (supplier, resource)


class Job(NamedTuple):
    """What one shipment carries: a whole request, or one line of a split one."""

    key: JobKey
    request: Request
    lines: tuple[Line, ...]
    deadline: int  # NEVER where there is none
    rejected_by: frozenset[str] = frozenset()

    def allows(self, supplier: str) -> bool:
        return self.request.supplier in (None, supplier) and supplier not in self.rejected_by


class Shipment(NamedTuple):
    job: Job
    supplier: str
    window: str | None  # None for the customer's own stock
    ship_at: int
    arrive_at: int
    cost: int
    promised_by: int  # NEVER for own stock with no deadline


def jobs_of(request: Request) -> list[Job]:
    lines = request.lines
    if len(lines) > 1:
        totals: Counter[str] = Counter()
        for resource, quantity in lines:
            totals[resource] += quantity
        lines = tuple(map(Line._make, totals.items()))
    deadline = NEVER if request.deadline is None else request.deadline
    if request.split:
        return [Job((request.id, line.resource), request, (line,), deadline) for line in lines]
    return [Job((request.id, WHOLE), request, lines, deadline)]


def promise(job: Job, window: Window | None, earlier: Shipment | None) -> int:
    """A promise is the window's end or the deadline, whichever is first, and only ever moves earlier."""
    return min(job.deadline, window.end if window else NEVER, earlier.promised_by if earlier else NEVER)


def stock_taken(shipments: Iterable[Shipment]) -> Taken:
    taken: dict[tuple[str, str], int] = defaultdict(int)  # quicker to add to than a Counter
    for shipment in shipments:
        for resource, quantity in shipment.job.lines:
            taken[shipment.supplier, resource] += quantity
    return Counter(taken)


@dataclass(frozen=True, slots=True)
class Situation:
    now: int
    network: Network
    jobs: Sequence[Job]  # all that have not left, oldest first
    standing: Mapping[JobKey, Shipment] = field(default_factory=dict)  # promised, and not yet shipped
    departed: Sequence[Shipment] = ()  # shipped, and still holding their dock

    @classmethod
    def fresh(cls, scenario: Scenario) -> Situation:
        jobs = [job for request in scenario.requests for job in jobs_of(request)]
        return cls(scenario.now, Network.of(scenario), jobs)

    def is_frozen(self, shipment: Shipment) -> bool:
        return shipment.window is None or shipment.ship_at <= self.now + self.network.settings.freeze

    def accepted(self) -> dict[JobKey, Shipment]:
        """The standing shipments, less those that their supplier has rejected since the last round."""
        return {key: s for key, s in self.standing.items() if s.supplier not in s.job.rejected_by}

    def frozen(self) -> dict[JobKey, Shipment]:
        return {key: shipment for key, shipment in self.standing.items() if self.is_frozen(shipment)}
