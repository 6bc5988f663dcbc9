"""What a customer asks for, and the jobs that it comes to."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import Literal, NamedTuple

from reallot.domain.units import NEVER, Micros, Moment, Seconds

Priority = Literal["urgent", "normal", "low"]
PRIORITIES: tuple[Priority, ...] = ("urgent", "normal", "low")
DELAY_WEIGHTS: dict[Priority, int] = {"urgent": 100, "normal": 10, "low": 1}

WHOLE = ""
JobKey = tuple[str, str]  # the request's id, then the resource of a split request's line, or WHOLE


class Line(NamedTuple):
    resource: str
    quantity: Micros


@dataclass(frozen=True, slots=True)
class Request:
    id: str
    customer: str
    lines: tuple[Line, ...]
    duration: Seconds | None = None
    priority: Priority = "normal"
    deadline: Moment | None = None
    split: bool = False
    supplier: str | None = None
    costs: dict[str, Micros] | None = None
    note: str | None = None
    transit: Seconds | None = None
    not_before: Moment | None = None
    created_at: Moment | None = None  # as stated, in a file or by an operator


class Job(NamedTuple):
    """What one shipment carries: a whole request, or one line of a split one."""

    key: JobKey
    request: Request
    lines: tuple[Line, ...]
    deadline: Moment  # NEVER where there is none
    ready_at: Moment  # the later of `not_before` and `created_at`, or 0
    rejected_by: frozenset[str] = frozenset()

    def allows(self, supplier: str) -> bool:
        return self.request.supplier in (None, supplier) and supplier not in self.rejected_by


def jobs_of(request: Request) -> list[Job]:
    lines = request.lines
    if len(lines) > 1:
        totals: Counter[str] = Counter()
        for resource, quantity in lines:
            totals[resource] += quantity
        lines = tuple(map(Line._make, totals.items()))
    deadline = NEVER if request.deadline is None else request.deadline
    ready_at = Moment(max(request.not_before or 0, request.created_at or 0))
    if request.split:
        return [Job((request.id, line.resource), request, (line,), deadline, ready_at) for line in lines]
    return [Job((request.id, WHOLE), request, lines, deadline, ready_at)]
