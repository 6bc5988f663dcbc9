"""The 0-1 engine is better at whole jobs and at full docks, so where those abound it makes the plan to start from."""

from __future__ import annotations

import time
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from reallot.domain.request import PART, WHOLE, Job, JobKey
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.planning.assignment import assign
from reallot.planning.dividing.trips import TripModel
from reallot.planning.effort import Effort
from reallot.solver import NO_SLOT
from reallot.solver.sourcing import Problem
from reallot.solver.sourcing.ideal_amounts import row_resources

MANY_JOBS = 30
TIME_SHARE = 0.7  # of the search, where every job is planned first
# Divided requests are planned as whole ones if this share of them could be, and they would fill this much of the docks.
MOSTLY_WHOLE, CROWDED = 0.8, 0.8


def head_start(
    situation: Situation,
    jobs: Sequence[Job],
    fixed: Collection[Shipment],
    trips: TripModel,
    effort: Effort,
    deadline: float,
) -> dict[JobKey, Shipment]:
    """By carrier: a shipment that takes all of its claims."""
    if len(jobs) < MANY_JOBS or not effort.searches:
        return {}
    first = [job for job in jobs if not job.request.divide] + _undivided(situation, trips)
    if len(first) < MANY_JOBS:
        return {}
    now = time.perf_counter()
    seconds = max(0.0, TIME_SHARE * len(first) / len(trips.demand.orders) * (deadline - now))
    parts = [situation.standing[job.key] for job in jobs if job.request.divide and job.key in situation.standing]
    found = assign(situation, first, [*fixed, *parts], replace(effort, time_limit=seconds, least_search=0), now)
    divided = {job.key[0] for job in jobs if job.request.divide}
    return {(key[0], PART) if key[0] in divided else key: shipment for key, shipment in found.shipments.items()}


def _undivided(situation: Situation, trips: TripModel) -> list[Job]:
    """The divided requests with no promise yet and no scarce line that one supplier could send, as whole jobs."""
    problem, demand = trips.problem, trips.demand
    lines, arcs, order = problem.lines, problem.arcs, problem.trips.order
    demand_by_resource, resource = np.bincount(lines.resource, lines.wanted), row_resources(problem)
    supply = np.bincount(resource[resource >= 0], problem.row_capacity[resource >= 0], len(demand_by_resource))
    is_plentiful = (supply >= demand_by_resource)[lines.resource[arcs.line]]
    has_all = is_plentiful & (problem.row_capacity[arcs.row] >= lines.wanted[arcs.line])
    covered = np.bincount(arcs.trip, has_all, len(order))
    could_be = set(order[covered == np.diff(problem.first_line)[order]].tolist())
    promised = {key[0] for key in situation.standing}
    new = [n for n, job in enumerate(demand.orders) if job.request.divide and job.key[0] not in promised]
    if len(chosen := [n for n in new if n in could_be]) < MOSTLY_WHOLE * len(new) or not _is_crowded(problem):
        return []
    undivided = []
    for number in chosen:
        own = [claim.job for claim in demand.claims[problem.first_line[number] : problem.first_line[number + 1]]]
        request, lines_wanted = replace(own[0].request, divide=False), tuple(job.lines[0] for job in own)
        undivided.append(own[0]._replace(key=(request.id, WHOLE), request=request, lines=lines_wanted))
    return undivided


def _is_crowded(problem: Problem) -> bool:
    """Whether each order's shortest trip would together nearly fill the slots that the trips like best."""
    slot = problem.options.slot[problem.first_option[:-1]]
    timed = slot != NO_SLOT
    shortest = np.full(len(problem.orders.whole), np.inf)
    np.minimum.at(shortest, problem.trips.order[timed], problem.trips.time[timed])
    return bool(shortest[shortest < np.inf].sum() > CROWDED * problem.slot_length[np.unique(slot[timed])].sum())
