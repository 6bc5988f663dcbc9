"""One round of planning. The command line, the simulation and the service all come through here."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from random import Random
from typing import Literal

from reallot.domain.parts import jobs_after
from reallot.domain.reasons import Reason
from reallot.domain.request import PRIORITIES, Age, Job, JobKey
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import Cents
from reallot.planning.assignment import Assignment, assign
from reallot.planning.collector import collector_paused
from reallot.planning.dividing.division import divide
from reallot.planning.dividing.remainders import Remainders
from reallot.planning.effort import Effort
from reallot.planning.explain import Explainer
from reallot.planning.neighbourhood import in_the_way, neighbourhood
from reallot.planning.objective import Objective, objective_of
from reallot.planning.repair import repair
from reallot.planning.residual import Residual
from reallot.planning.verify import UnsoundPlan, verify


@dataclass(frozen=True)
class Plan:
    status: Literal["optimal", "feasible"]
    engine: str
    seconds: float
    objective: Objective
    cost_bound: Cents | None
    shipments: Mapping[JobKey, Shipment]
    reasons: Mapping[JobKey, Reason]  # for each unserved job that the round looked at
    broken: Mapping[JobKey, Reason] = field(
        default_factory=dict
    )  # promises that facts broke; of a divided request, by line
    forced: frozenset[JobKey] = frozenset()  # shipments that facts made move
    delay_premium: Cents | None = None  # what its movable shipments pay for less delay; None if it looked at only some


def plan(situation: Situation, effort: Effort) -> Plan:
    """The best plan that the effort finds for all that has not left, inside the promises. It is verified."""
    began, before = time.perf_counter(), situation.standing
    situation, broken = repair(situation, effort)
    moved = [key for key, new in situation.standing.items() if key in broken or _has_moved(before.get(key), new)]
    moved += before.keys() - situation.standing.keys()
    found = _finished(situation, _optimised(situation, effort, began), situation.jobs, effort, began, verify_all=True)
    return replace(found, broken=broken, forced=frozenset(moved))


def _has_moved(old: Shipment | None, new: Shipment) -> bool:
    return old is None or (old.place, old.job.lines) != (new.place, new.job.lines)


def improve(situation: Situation, effort: Effort) -> Plan:
    """As `plan`, where no fact has changed since the standing plan was verified. Only what differs is verified."""
    began = time.perf_counter()
    return _finished(situation, _optimised(situation, effort, began), situation.jobs, effort, began)


def improve_part(situation: Situation, effort: Effort, size: int) -> Plan:
    """As `improve`, for a neighbourhood of about `size` jobs. The other shipments stay as they are."""
    began, frozen = time.perf_counter(), situation.frozen()
    part = neighbourhood(situation, size, Random(effort.seed)) - frozen.keys()
    jobs = [job for job in situation.jobs if job.key in part]
    # A job that is left out may yet fit where a shipment outside the part takes another time.
    found = _around_the_rest(situation, jobs, effort, began)._replace(is_exhaustive=False)
    return _finished(situation, found, jobs, effort, began)


def place_in_gaps(situation: Situation, newcomers: Sequence[Job], effort: Effort) -> Plan | None:
    """Fits newcomers into a sound standing plan; None if one could do better where others make way.

    Of the standing shipments, the situation needs only those from the holders of the newcomers' resources.
    """
    began, standing = time.perf_counter(), situation.standing
    if len(newcomers) == 1 and not newcomers[0].request.divide:  # with no rival, its best opening is the optimum
        added = Residual(situation, standing.values(), gaps_only=True).add(newcomers[0])
        placed = Assignment({**standing, **added}, False, None, False)
    else:
        placed = _around_the_rest(situation, newcomers, effort, began)
    if _others_should_make_way(situation, newcomers, placed.shipments):
        return None
    return _finished(situation, placed, newcomers, effort, began)


def place(situation: Situation, newcomers: Sequence[Job], effort: Effort) -> Plan:
    """Fits newcomers into a sound standing plan. The shipments of the suppliers that could send them may make way."""
    began = time.perf_counter()
    rivals, are_all = in_the_way(situation, newcomers, Random(effort.seed))
    movable = [shipment.job for key, shipment in situation.standing.items() if key in rivals]
    placed = _around_the_rest(situation, [*movable, *newcomers], effort, began)
    # Only with all of its rivals movable is it sure that a newcomer which is still left out cannot be added.
    placed = placed._replace(is_exhaustive=placed.is_exhaustive and are_all)
    return _finished(situation, placed, newcomers, effort, began)


def _around_the_rest(situation: Situation, jobs: Sequence[Job], effort: Effort, began: float) -> Assignment:
    """What is proved of some jobs says nothing of the whole plan."""
    fixed = dict(situation.standing)
    for job in jobs:
        fixed.pop(job.key, None)
    placed = _decided(situation, jobs, fixed, effort, began)
    return Assignment(placed.shipments, False, None, placed.is_exhaustive)


def _others_should_make_way(situation: Situation, newcomers: Sequence[Job], placed: Mapping[JobKey, Shipment]) -> bool:
    alone = Residual(replace(situation, standing={}), ())
    left_out = [job for job in newcomers if job.key not in placed and not job.is_divisible]
    # No making way adds to the group's stock,
    free = situation.unpromised(situation.standing.values(), {line.resource for job in left_out for line in job.lines})
    left_out = [job for job in left_out if all(free[line.resource] >= line.quantity for line in job.lines)]
    if situation.reserves and left_out:  # or helps against a reserve
        after = Residual(situation, placed.values())
        left_out = [job for job in left_out if not after.held_back(job)]
    has_to_wait = situation.holds_still and any(_could_go_sooner(alone, placed.get(job.key)) for job in newcomers)
    return has_to_wait or any(next(alone.openings(job, alone.offers(job)), None) for job in left_out)


def _could_go_sooner(alone: Residual, shipment: Shipment | None) -> bool:
    """An urgent newcomer does not wait for a lull to get its turn."""
    if shipment is None or shipment.job.request.priority != "urgent":
        return False
    best = alone.best_openings(shipment.job, 1)
    return bool(best) and best[0].delay < alone.situation.delay_of(shipment)


def _optimised(situation: Situation, effort: Effort, began: float) -> Assignment:
    fixed = situation.frozen()
    return _decided(situation, [job for job in situation.jobs if job.key not in fixed], fixed, effort, began)


def _decided(
    situation: Situation, jobs: Sequence[Job], fixed: dict[JobKey, Shipment], effort: Effort, began: float
) -> Assignment:
    """The `fixed` shipments, and those of `jobs`."""
    is_divided = any(job.request.divide for job in jobs)
    found = (divide if is_divided else assign)(situation, jobs, fixed.values(), effort, began)
    if found.cost_bound is not None:
        found = found._replace(cost_bound=Cents(found.cost_bound + sum(s.cost for s in fixed.values())))
    return found._replace(shipments=fixed | found.shipments)


@collector_paused()
def _finished(
    situation: Situation,
    found: Assignment,
    jobs: Sequence[Job],
    effort: Effort,
    began: float,
    *,
    verify_all: bool = False,
) -> Plan:
    """Adds those of `jobs` that the model had no window for, explains the rest, and verifies the whole."""
    shipments, reasons = found.shipments, {}

    def unserved() -> list[Job]:
        divided = {job.key[0] for job in jobs if job.request.divide}
        lines = jobs_after([job for job in situation.jobs if job.key[0] in divided], shipments) if divided else ()
        return [job for job in (*(job for job in jobs if not job.request.divide), *lines) if job.key not in shipments]

    if waiting := unserved():
        residual = Residual(situation, list(shipments.values()))
        remainders = Remainders(residual, shipments)
        for job in () if found.is_exhaustive else sorted(waiting, key=_precedence):
            if remainders.add(job):
                found = found._replace(proved=False, cost_bound=None)
        explainer = Explainer(residual)
        for job in unserved():
            if (reason := explainer.reason(job)) is None:
                raise UnsoundPlan(f"{job.request.id}: it is left out, and could be added")
            reasons[job.key] = reason
    # A shipment that goes elsewhere breaks no rule where it was, so only the suppliers of changes need verifying.
    standing = situation.standing
    changed = {new.supplier for key, new in shipments.items() if new != standing.get(key)}
    verify(situation, shipments, None if verify_all else changed)
    objective, seconds = objective_of(situation, shipments), time.perf_counter() - began
    status: Literal["optimal", "feasible"] = "optimal" if found.proved else "feasible"
    return Plan(
        status,
        effort.engine,
        seconds,
        objective,
        found.cost_bound,
        shipments,
        reasons,
        delay_premium=found.delay_premium,
    )


def _precedence(job: Job) -> tuple[int, Age]:
    return PRIORITIES.index(job.request.priority), job.age
