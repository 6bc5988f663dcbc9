"""What a customer asks for, and the jobs that it comes to."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from reallot.domain.units import NEVER, Micros, Moment, Seconds

Priority = Literal["urgent", "normal", "low"]
PRIORITIES: tuple[Priority, ...] = ("urgent", "normal", "low")
DELAY_WEIGHTS: dict[Priority, int] = {"urgent": 100, "normal": 10, "low": 1}

MAX_LINES = 200
LINES_AS_ONE_JOB = 20
MOST_SHIPMENTS = 1_000  # the limit on a request's `max_shipments`

WHOLE = ""
PART = "\x1f"  # no resource's name holds it
# The request's id, and then: WHOLE; the resource of a split or divided request's line; or PART and a number, for a
# shipment of a divided request.
JobKey = tuple[str, str]
Age = tuple[Moment, int]  # when its request was placed, and in which call of that second; the lower is older
AGELESS: Age = Moment(0), 0


class Line(NamedTuple):
    resource: str
    quantity: Micros


def added_up(lines: Iterable[Line]) -> dict[str, Micros]:
    totals: dict[str, Micros] = {}
    for resource, quantity in lines:
        totals[resource] = Micros(totals.get(resource, 0) + quantity)
    return totals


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
    divide: bool = False
    max_shipments: int = 5
    to_stock: bool = False

    @property
    def job_count(self) -> int:
        """What it counts for in a quota. A long request that is one job still counts for several."""
        return len(self.lines) if self.split or self.divide else -(-len(self.lines) // LINES_AS_ONE_JOB)

    @property
    def asked(self) -> dict[str, Micros]:
        """By resource, with the lines that name one resource added up."""
        return added_up(self.lines)


class Job(NamedTuple):
    """What one shipment carries: a whole request, one line of a split one, or a part of a divided one.

    What a line of a divided request still lacks is a job too, which any number of new parts may serve.
    """

    key: JobKey
    request: Request
    lines: tuple[Line, ...]
    deadline: Moment  # NEVER where there is none
    ready_at: Moment  # the later of `not_before` and `created_at`, or 0
    age: Age = AGELESS
    rejected_by: frozenset[str] = frozenset()

    @property
    def is_divisible(self) -> bool:
        return self.request.divide and not self.key[1].startswith(PART)

    def allows(self, supplier: str) -> bool:
        return self.request.supplier in (None, supplier) and supplier not in self.rejected_by


def job_of(request: Request, part: str, lines: tuple[Line, ...], age: Age = AGELESS) -> Job:
    deadline = NEVER if request.deadline is None else request.deadline
    ready_at = Moment(max(request.not_before or 0, request.created_at or 0))
    return Job((request.id, part), request, lines, deadline, ready_at, age)


def jobs_of(request: Request, age: Age = AGELESS, wanted: Mapping[str, Micros] | None = None) -> list[Job]:
    """For all that it asks, or for what is still `wanted` of that."""
    lines = request.lines
    if wanted is not None or len(lines) > 1:
        lines = tuple(Line(*line) for line in (request.asked if wanted is None else wanted).items() if line[1] > 0)
    if request.split or request.divide:
        return [job_of(request, line.resource, (line,), age) for line in lines]
    return [job_of(request, WHOLE, lines, age)] if lines else []
