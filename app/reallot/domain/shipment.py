"""A job on its way: from whom, when, and at what cost."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from reallot.domain.request import Job
from reallot.domain.units import NEVER, Cents, Moment
from reallot.domain.window import Window

Taken = Counter[tuple[str, str]]  # quantities by (supplier, resource)


class Shipment(NamedTuple):
    job: Job
    supplier: str
    window: str | None  # None for the customer's own stock
    ship_at: Moment
    arrive_at: Moment
    cost: Cents
    promised_by: Moment  # NEVER for own stock with no deadline


def promise(job: Job, window: Window | None, earlier: Shipment | None) -> Moment:
    """A promise is the window's end or the deadline, whichever is first, and only ever moves earlier."""
    return min(job.deadline, window.end if window else NEVER, earlier.promised_by if earlier else NEVER)


def stock_taken(shipments: Iterable[Shipment]) -> Taken:
    taken: dict[tuple[str, str], int] = defaultdict(int)  # quicker to add to than a Counter
    for shipment in shipments:
        for resource, quantity in shipment.job.lines:
            taken[shipment.supplier, resource] += quantity
    return Counter(taken)
