"""Decides who sends how much, for divided requests and the whole jobs that compete with them."""

from __future__ import annotations

import time
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np

from reallot.domain.request import Job, JobKey
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import MICROS_PER_CENT, Cents
from reallot.errors import BadInput, Fault
from reallot.planning.assignment import Assignment
from reallot.planning.collector import collector_paused
from reallot.planning.dividing.claims import PROMISED, Rank, demand_of, in_a_shortage
from reallot.planning.dividing.head_start import head_start
from reallot.planning.dividing.loading_plan import loading_plan
from reallot.planning.dividing.trips import TripModel, build_trips
from reallot.planning.effort import Effort
from reallot.planning.formulation import SPARE_WINDOWS
from reallot.solver import Run
from reallot.solver.sourcing import Flows, Result, solve
from reallot.solver.sourcing.filling import fitting_part
from reallot.solver.sourcing.solving import Method

FINISH_RATIO = 1.5  # timing, explaining and verifying a plan take about this many times as long as building its model
MOST_RUNS = 30  # of the solver on one model, each with more options barred for want of a timetable
METHODS: dict[str, Method] = {"lagrange": "annealing", "highs": "highs"}


@collector_paused()
def divide(
    situation: Situation, jobs: Sequence[Job], fixed: Collection[Shipment], effort: Effort, began: float
) -> Assignment:
    """As `assign`. The shipments take the place of all the parts among `jobs`, and keep what those promised."""

    def ranking(job: Job, _: str) -> Rank:
        return PROMISED if job.key in situation.standing else in_a_shortage(situation, job)

    _method(effort)
    building, demand = time.perf_counter(), demand_of(situation, jobs, ranking, ())
    trips = build_trips(situation, demand, fixed, spare_windows=SPARE_WINDOWS, may_stay={})
    built = time.perf_counter()
    deadline = max(began + effort.time_limit - FINISH_RATIO * (built - building), built + effort.least_search)
    planned_first = head_start(situation, jobs, fixed, trips, effort, deadline)
    shipments, result = search(situation, trips, planned_first, effort, deadline)

    problem, settings = trips.problem, situation.network.settings
    lacking = problem.sent(result.flows) < problem.lines.wanted
    is_whole_model = demand.is_exact and trips.model.has_every_window and trips.model.offers.is_complete
    is_true_model = is_whole_model and not lacking[trips.counted_on].any()
    if not is_true_model or (situation.holds_still and trips.model.moves.any()):
        return Assignment(shipments, False, None, False)
    bound = None
    if result.bound is not None and settings.delay_cost is None:
        # The bound also counts the charges for changes, and a rival plan may make every one of them.
        promised = {carrier.order for carrier in demand.carriers if carrier.earlier}
        changes = sum(int(problem.orders.max_shipments[order]) + 1 for order in promised)
        most = settings.move_cost * changes + problem.change_cost * int((problem.arcs.standing > 0).sum())
        bound = Cents(max(0, -((most - result.bound) // MICROS_PER_CENT)))
    return Assignment(shipments, result.status == "optimal", bound, False)


def search(
    situation: Situation, trips: TripModel, planned_first: Mapping[JobKey, Shipment], effort: Effort, deadline: float
) -> tuple[dict[JobKey, Shipment], Result]:
    """The solver knows no release times. Where they leave a slot with no timetable, it runs again with less choice."""
    run = Run(deadline, effort.iterations, effort.threads, effort.seed, effort.interrupted)
    method, standing = _method(effort), fitting_part(trips.problem, trips.flows_of({})).flows()

    promised = [claim.rank == PROMISED for claim in trips.demand.claims]

    def keeps_promises(flows: Flows) -> bool:
        return bool((trips.problem.sent(flows) >= trips.problem.sent(standing))[promised].all())

    start = fitting_part(trips.problem, trips.flows_of(planned_first)).flows() if planned_first else standing
    for attempt in range(MOST_RUNS):
        if trips.model.release.any():  # leave time for another run
            run = replace(run, deadline=(time.perf_counter() + 3 * deadline) / 4)
        result = solve(trips.problem, run, method, start if keeps_promises(start) else standing)
        plan = loading_plan(situation, trips, result.flows)
        if not len(barred := plan.without_timetable()):
            if keeps_promises(result.flows):
                return plan.shipments(situation), Result("feasible", result.flows) if attempt else result
            break
        trips = trips.without(np.flatnonzero(np.isin(trips.model_option, barred)))
        start = fitting_part(trips.problem, result.flows).flows()
    return loading_plan(situation, trips, standing).shipments(situation), Result("feasible", standing)


def _method(effort: Effort) -> Method:
    if not effort.searches:
        return "greedy"
    if effort.engine not in METHODS:
        raise BadInput(Fault("engine", f"{effort.engine} cannot plan divided requests; use lagrange or highs"))
    return METHODS[effort.engine]
