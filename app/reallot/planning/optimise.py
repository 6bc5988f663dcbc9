"""One round of planning. The command line, the simulation and the service all come through here."""

from __future__ import annotations

import time
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from reallot.domain.calendar import live_windows
from reallot.domain.pricing import stocked_suppliers
from reallot.domain.reasons import Reason
from reallot.domain.request import PRIORITIES, Job, JobKey
from reallot.domain.settings import Settings
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import MICROS_PER_CENT
from reallot.planning.collector import collector_paused
from reallot.planning.decoding import shipments_of
from reallot.planning.effort import Effort, search
from reallot.planning.explain import explain
from reallot.planning.formulation import DELAY_WEIGHTS, Model, build_model
from reallot.planning.repair import repair
from reallot.planning.residual import Room
from reallot.planning.scaling import weighted_level
from reallot.planning.verify import UnsoundPlan, verify
from reallot.solver import Ints
from reallot.solver.first_fit import OPEN, first_come

DELAY_WEIGHT = dict(zip(PRIORITIES, DELAY_WEIGHTS, strict=True))


class Objective(NamedTuple):
    urgent: int  # unserved jobs
    normal: int
    low: int
    delay: int
    cost: int


@dataclass(frozen=True)
class Plan:
    status: Literal["optimal", "feasible"]
    engine: str
    seconds: float
    objective: Objective
    cost_bound: int | None
    shipments: Mapping[JobKey, Shipment]
    reasons: Mapping[JobKey, Reason]  # for each unserved job that the round looked at
    broken: Mapping[JobKey, Reason] = field(default_factory=dict)  # promises that facts broke


class Decision(NamedTuple):
    choice: Ints
    proved: bool
    cost_bound: int | None


def plan(situation: Situation, effort: Effort) -> Plan:
    """The best plan that the effort finds for all that has not left, inside the promises. It is verified."""
    began = time.perf_counter()
    situation, broken = repair(situation, effort)
    shipments, decision = _optimised(situation, effort, began)
    verify(situation, shipments)
    return _finished(situation, shipments, decision, effort, began, broken)


def improve(situation: Situation, effort: Effort) -> Plan:
    """As `plan`, where no fact has changed since the standing plan was verified. Only what differs is verified."""
    began = time.perf_counter()
    shipments, decision = _optimised(situation, effort, began)
    verify(situation, shipments, _suppliers_of_changes(situation, shipments))
    return _finished(situation, shipments, decision, effort, began, {})


def place(situation: Situation, newcomers: Sequence[Job], effort: Effort) -> Plan:
    """Fit newcomers into a sound standing plan, at a cost that hardly depends on the plan's size.

    They go into the gaps. Only where one finds none, the shipments of the suppliers that could send it may make way.
    """
    began, standing, network = time.perf_counter(), situation.standing, situation.network

    def around(movable: Collection[JobKey]) -> dict[JobKey, Shipment]:
        fixed = {key: shipment for key, shipment in standing.items() if key not in movable}
        model = build_model(situation, [*(standing[key].job for key in movable), *newcomers], fixed.values())
        return shipments_of(situation, model, _decide(model, network.settings, effort, began).choice)

    placed = around({})
    alone = Room(replace(situation, standing={}), ())
    if any(next(alone.places(job), None) for job in newcomers if job.key not in placed):
        # With every shipment of these suppliers movable, a newcomer that is still left out cannot be added.
        rivals = {supplier for job in newcomers for supplier in stocked_suppliers(network, job)}
        if movable := {key: s for key, s in standing.items() if s.supplier in rivals and not situation.is_frozen(s)}:
            placed = around(movable)
    shipments = {**standing, **placed}
    verify(situation, shipments, _suppliers_of_changes(situation, placed))
    reasons, objective = _reasons(situation, shipments, newcomers), objective_of(situation, shipments)
    return Plan("feasible", effort.engine, time.perf_counter() - began, objective, None, shipments, reasons)


def objective_of(situation: Situation, shipments: Mapping[JobKey, Shipment]) -> Objective:
    delays = {window: slot.delay for window, slot in live_windows(situation.network, situation.now).items()}
    unserved = dict.fromkeys(PRIORITIES, 0)
    delay = cost = 0
    for job in situation.jobs:
        if (shipment := shipments.get(job.key)) is None:
            unserved[job.request.priority] += 1
        else:
            delay += DELAY_WEIGHT[job.request.priority] * delays.get(shipment.window or "", 0)
            cost += shipment.cost
    return Objective(unserved["urgent"], unserved["normal"], unserved["low"], delay, cost)


def _optimised(situation: Situation, effort: Effort, began: float) -> tuple[dict[JobKey, Shipment], Decision]:
    fixed = situation.frozen()
    model = build_model(situation, [job for job in situation.jobs if job.key not in fixed], fixed.values())
    decision = _decide(model, situation.network.settings, effort, began)
    if decision.cost_bound is not None:
        decision = decision._replace(cost_bound=decision.cost_bound + sum(s.cost for s in fixed.values()))
    return fixed | shipments_of(situation, model, decision.choice), decision


def _finished(
    situation: Situation,
    shipments: Mapping[JobKey, Shipment],
    decision: Decision,
    effort: Effort,
    began: float,
    broken: Mapping[JobKey, Reason],
) -> Plan:
    reasons, objective = _reasons(situation, shipments, situation.jobs), objective_of(situation, shipments)
    status: Literal["optimal", "feasible"] = "optimal" if decision.proved else "feasible"
    seconds = time.perf_counter() - began
    return Plan(status, effort.engine, seconds, objective, decision.cost_bound, shipments, reasons, broken)


def _suppliers_of_changes(situation: Situation, shipments: Mapping[JobKey, Shipment]) -> set[str]:
    """A shipment that goes elsewhere breaks no rule where it was, so only these need verifying."""
    return {new.supplier for key, new in shipments.items() if new != situation.standing.get(key)}


def _decide(model: Model, settings: Settings, effort: Effort, began: float) -> Decision:
    jobs = len(model.jobs)
    moves = model.moves.astype(np.int64)
    money = [(MICROS_PER_CENT, model.cost), (settings.move_cost, moves), (settings.delay_cost or 0, model.delay)]
    levels = [weighted_level(money, jobs)]
    if settings.delay_cost is None:
        levels.insert(0, weighted_level([(1, model.delay)], jobs))
    unserved = [model.left_out & (model.priority == priority) for priority in range(len(PRIORITIES))]
    problem = model.problem([*unserved, *(level.values for level in levels)])
    unplaced = np.flatnonzero(model.present == OPEN)
    if effort.urgent_first:
        unplaced = unplaced[np.argsort(model.priority[problem.first_option[unplaced]], kind="stable")]
    choice, result = search(model, problem, first_come(problem, model.present, unplaced.tolist()), effort, began)

    proved = result.status == "optimal" and all(level.exact for level in levels)
    bound = problem.objective(choice)[-1] if result.status == "optimal" else result.bound
    if bound is None or settings.delay_cost is not None or not levels[0].exact:
        return Decision(choice, proved, None)
    # The level also charges for moves, and a rival plan may move every promised job.
    most_for_moves = settings.move_cost * len(np.unique(model.job[model.moves]))
    return Decision(choice, proved, max(0, -((most_for_moves - bound * levels[-1].unit) // MICROS_PER_CENT)))


@collector_paused()
def _reasons(situation: Situation, shipments: Mapping[JobKey, Shipment], jobs: Collection[Job]) -> dict[JobKey, Reason]:
    reasons = {}
    if unserved := [job for job in jobs if job.key not in shipments]:
        room = Room(situation, shipments.values())
        for job in unserved:
            if (reason := explain(room, job)) is None:
                raise UnsoundPlan(f"{job.request.id}: it is left out, and could be added")
            reasons[job.key] = reason
    return reasons
