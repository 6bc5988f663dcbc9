"""What the jobs claim, and the shipments that could carry it.

Each line of a promised part is a claim of its own, due by that promise. So a promise can pass to other suppliers, in
more parts or fewer, and still covers the same amount by the same time.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from reallot.domain.parts import is_part
from reallot.domain.request import PART, PRIORITIES, Age, Job, JobKey, Line
from reallot.domain.resource import pack_of
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import NEVER, Micros, Moment
from reallot.solver.sourcing.transportation import MAX_AMOUNT

Rank = tuple[int, int, Age]  # a class, then the priority, then the age; the lower is served first
PROMISED: Rank = 0, 0, (Moment(0), 0)
Ranking = Callable[[Job, str], Rank]  # of a job's line, by its resource


class Claim(NamedTuple):
    order: int
    job: Job
    resource: str
    amount: int
    pack: int
    asked: int  # what its share is a share of
    rank: Rank
    earlier: Shipment | None  # its job's standing shipment
    probe: int  # the job whose offers say who could send it
    place: int  # among that job's lines


class Carrier(NamedTuple):
    """Stands for the shipments of one order that are due by one time, from whichever supplier."""

    order: int
    job: Job
    earlier: Shipment | None
    only_its_own_supplier: bool = False  # an earlier carrier has the same due time, and the other suppliers
    barred: tuple[str, ...] = ()  # suppliers whose own parts are due no later, and so can carry all that this one can


def in_a_shortage(situation: Situation, job: Job, among: int = 1) -> Rank:
    is_by_age = situation.network.settings.shortage == "oldest"
    return among, PRIORITIES.index(job.request.priority), job.age if is_by_age else PROMISED[2]


@dataclass
class Demand:
    """An order is a divided request, or a whole job."""

    orders: list[Job] = field(default_factory=list)  # the first job of each
    claims: list[Claim] = field(default_factory=list)
    carriers: list[Carrier] = field(default_factory=list)
    probes: list[Job] = field(default_factory=list)
    pairs: list[tuple[int, int, bool]] = field(default_factory=list)  # carrier, claim, only from other suppliers
    is_exact: bool = True  # no amount was too large to be held


def demand_of(situation: Situation, jobs: Sequence[Job], ranking: Ranking, staying: Container[JobKey]) -> Demand:
    """A part that is `staying` takes on nothing more where it is."""
    demand = Demand()
    orders: dict[JobKey, list[Job]] = defaultdict(list)
    for job in jobs:
        orders[(job.key[0], PART) if job.request.divide else job.key].append(job)
    for own in orders.values():
        first_claim, first_carrier = len(demand.claims), len(demand.carriers)
        _add_claims(demand, situation, own, ranking)
        _add_carriers(demand, situation, own)
        demand.orders.append(own[0])
        demand.pairs += [
            (c, k, carrier.job.key in staying and claim.job is not carrier.job)
            for c, carrier in enumerate(demand.carriers[first_carrier:], first_carrier)
            for k, claim in enumerate(demand.claims[first_claim:], first_claim)
            if claim.earlier is None or _due(carrier.earlier) <= _due(claim.earlier)
            if claim.earlier is None or carrier.earlier is not None
        ]
    return demand


def _add_claims(demand: Demand, situation: Situation, jobs: list[Job], ranking: Ranking) -> None:
    request, order = jobs[0].request, len(demand.orders)
    asked = request.asked
    for job in jobs:
        earlier = situation.standing.get(job.key)
        for place, (resource, amount) in enumerate(job.lines):
            pack = pack_of(situation.network.resources.get(resource), asked[resource])
            of = asked[resource] if job.is_divisible else amount
            demand.is_exact &= of <= MAX_AMOUNT
            sizes = amount if amount <= MAX_AMOUNT else MAX_AMOUNT // pack * pack, pack, min(of, MAX_AMOUNT)
            if request.divide:  # whoever holds any of it can send some
                demand.probes.append(job._replace(lines=(Line(resource, Micros(1)),)))
            elif not place:
                demand.probes.append(job)
            source = len(demand.probes) - 1, 0 if request.divide else place
            demand.claims.append(Claim(order, job, resource, *sizes, ranking(job, resource), earlier, *source))


def _add_carriers(demand: Demand, situation: Situation, jobs: list[Job]) -> None:
    order = len(demand.orders)
    if not jobs[0].request.divide:
        demand.carriers.append(Carrier(order, jobs[0], situation.standing.get(jobs[0].key)))
        return
    parts, dues = [situation.standing[job.key] for job in jobs if is_part(job.key)], set()
    for job in (job for job in jobs if is_part(job.key)):
        part = situation.standing[job.key]
        barred = tuple(p.supplier for p in parts if p.promised_by <= part.promised_by and p.supplier != part.supplier)
        demand.carriers.append(Carrier(order, job, part, part.promised_by in dues, barred))
        dues.add(part.promised_by)
    if missing := [job for job in jobs if job.is_divisible]:
        rest = missing[0]._replace(key=(missing[0].key[0], PART))
        demand.carriers.append(Carrier(order, rest, None, barred=tuple(part.supplier for part in parts)))


def _due(earlier: Shipment | None) -> Moment:
    return NEVER if earlier is None else earlier.promised_by
