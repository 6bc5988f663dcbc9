"""The three ways to plan a scenario, each judged by the same objective."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from reallot.domain.request import AGELESS, JobKey
from reallot.domain.scenario import Scenario
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import Moment
from reallot.planning.effort import Effort
from reallot.planning.objective import Objective, objective_of
from reallot.planning.optimise import Plan, plan
from reallot.service.planner.engines import Engines
from reallot.simulation.live_run import Arrival, LiveRun


@dataclass(frozen=True)
class Verdict:
    objective: Objective  # with delay counted from each job's start in the scenario, so that the three compare
    moves: int = 0  # to another window
    retimed: int = 0  # inside one
    promises_broken: int = 0


@dataclass(frozen=True)
class Comparison:
    first_come: Verdict
    replanning: Verdict
    hindsight: Verdict
    shipped: Plan  # by the service
    span: int  # from the scenario's `now` to the last arrival, or as asked where the requests state no times


def simulate(
    scenario: Scenario, span: int, engines: Engines, threads: int, arrived: Callable[[int], None] = lambda _: None
) -> Comparison:
    """A request arrives at its `created_at`. Those with none arrive evenly over `span`, in the scenario's order."""
    arrivals, whole = _arrivals(scenario, span), Situation.fresh(scenario)
    # Hindsight knows what is to come, so it needs no reserve and owes nothing to who came first.
    knowing = replace(whole, jobs=[job._replace(age=AGELESS) for job in whole.jobs], reserves={})
    hindsight = plan(knowing, Effort(whole.network.settings.time_limit, engines.preferred, threads=threads))

    began = time.perf_counter()
    with LiveRun.on_scratch_database(scenario, engines, threads) as run:
        run.live_through(arrivals, arrived)
    shipments, reasons = run.outcome(whole)
    objective, seconds = objective_of(whole, shipments), time.perf_counter() - began
    timed = any(request.created_at for request in scenario.requests)
    return Comparison(
        Verdict(objective_of(whole, _first_come(knowing, arrivals))),
        Verdict(objective, run.changes.moves, run.changes.retimed, run.changes.broken),
        Verdict(hindsight.objective),
        Plan("feasible", engines.preferred, seconds, objective, None, shipments, reasons),
        arrivals[-1].at - scenario.now if timed else span,
    )


def _arrivals(scenario: Scenario, span: int) -> list[Arrival]:
    now, untimed = scenario.now, [request for request in scenario.requests if request.created_at is None]
    arrivals = [Arrival(Moment(now + span * index // len(untimed)), one) for index, one in enumerate(untimed)]
    arrivals += [Arrival(max(now, one.created_at), one) for one in scenario.requests if one.created_at is not None]
    return sorted(arrivals, key=lambda arrival: arrival.at)


def _first_come(whole: Situation, arrivals: Sequence[Arrival]) -> Mapping[JobKey, Shipment]:
    """Each request takes its best remaining option when it comes, and keeps that window for good."""
    notice = whole.network.settings.notice
    turns = {request.id: (turn, Moment(at + notice)) for turn, (at, request) in enumerate(arrivals)}
    jobs = [
        job._replace(ready_at=max(job.ready_at, turns[job.request.id][1]))
        for job in sorted(whole.jobs, key=lambda job: turns[job.request.id])
    ]
    return plan(replace(whole, jobs=jobs), Effort(time_limit=0)).shipments
