"""The parts of divided requests: the shipments that serve one, and what they leave of it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from reallot.domain.network import Network
from reallot.domain.request import PART, Job, JobKey, Line
from reallot.domain.resource import pack_of
from reallot.domain.shipment import Shipment
from reallot.domain.units import Micros


def is_part(key: JobKey) -> bool:
    return key[1].startswith(PART)


def part_number(key: JobKey) -> int:
    """0 for what is not a part."""
    return int(key[1].removeprefix(PART)) if is_part(key) else 0


def parts_by_request(shipments: Iterable[Shipment]) -> dict[str, list[Shipment]]:
    found = defaultdict(list)
    for shipment in shipments:
        if shipment.job.request.divide:
            found[shipment.job.request.id].append(shipment)
    return found


def amounts(jobs: Iterable[Job]) -> Counter[str]:
    """By resource."""
    total: Counter[str] = Counter()
    for job in jobs:
        for resource, quantity in job.lines:
            total[resource] = total.get(resource, 0) + quantity
    return total


def jobs_after(jobs: Sequence[Job], shipments: Mapping[JobKey, Shipment]) -> Sequence[Job]:
    """The jobs as these shipments leave them: each divided request has its parts, and then what is still missing."""
    if not any(job.request.divide for job in jobs):
        return jobs
    parts, after = parts_by_request(shipments.values()), []
    for name, group in groupby(jobs, lambda job: job.key[0]):
        own = list(group)
        if not own[0].request.divide:
            after += own
            continue
        after += (sent := [shipment.job for shipment in parts.get(name, ())])
        for resource, amount in (amounts(own) - amounts(sent)).items():
            rejected_by = frozenset[str]().union(*(job.rejected_by for job in own if resource in dict(job.lines)))
            line = Line(resource, Micros(amount))
            after.append(own[0]._replace(key=(name, resource), lines=(line,), rejected_by=rejected_by))
    return after


def with_amount(job: Job, amount: int) -> Job:
    """A divisible job, as if this much were missing."""
    return job._replace(lines=(Line(job.key[1], Micros(amount)),))


def next_pack(network: Network, job: Job) -> Micros:
    """The least that a divisible job can be given: one pack, or all that is missing."""
    ((resource, missing),) = job.lines
    return min(missing, pack_of(network.resources.get(resource), job.request.asked[resource]))


def shrunk_promises(before: Sequence[Shipment], after: Sequence[Shipment]) -> set[str]:
    """Of one request's parts: the resources of which less is promised by some time than was."""
    shrunk: set[str] = set()
    for by in {shipment.promised_by for shipment in before}:
        then, now = (amounts(s.job for s in parts if s.promised_by <= by) for parts in (before, after))
        shrunk.update(then - now)
    return shrunk
