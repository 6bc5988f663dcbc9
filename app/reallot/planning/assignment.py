"""Assigns jobs to suppliers and windows: builds the model, runs an engine, and says what is proved."""

from __future__ import annotations

import time
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from reallot.domain.calm import cost_of_a_move
from reallot.domain.request import Job, JobKey
from reallot.domain.settings import Settings
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import MICROS_PER_CENT, NEVER, Cents, Micros
from reallot.planning.arrays import ints
from reallot.planning.decoding import shipments_of
from reallot.planning.effort import Effort, search
from reallot.planning.formulation import SPARE_WINDOWS, Model, build_model
from reallot.planning.holding_back import reserve_rows
from reallot.planning.horizon import MOST_OPTIONS
from reallot.planning.idle_docks import leaving_early
from reallot.planning.making_way import with_way_made
from reallot.planning.release_times import loads_for
from reallot.planning.scaling import weighted_level
from reallot.planning.seniority import by_age, by_priority, cohorts
from reallot.planning.side_rows import with_rows
from reallot.solver import NO_SLOT, Ints, Problem
from reallot.solver.first_fit import OPEN, first_come

WIDENING = 4  # how many times as many spare windows each further model has


class Assignment(NamedTuple):
    shipments: dict[JobKey, Shipment]
    proved: bool
    cost_bound: Cents | None
    is_exhaustive: bool  # the model missed no opening, so no job that is left out can be added
    delay_premium: Cents | None = None


class _Decision(NamedTuple):
    problem: Problem
    choice: Ints
    proved: bool
    cost_bound: Cents | None


def assign(
    situation: Situation, jobs: Sequence[Job], fixed: Collection[Shipment], effort: Effort, began: float
) -> Assignment:
    """The best shipments that the effort finds for `jobs`, around the `fixed` ones.

    The model holds each dock's first windows. It is widened while the engine solves it to the end and the later
    windows could still matter.
    """
    settings = situation.network.settings
    spare = SPARE_WINDOWS if effort.searches else 0
    model = build_model(situation, jobs, fixed, spare_windows=spare)
    if needy := _needy(situation, model, fixed):
        # The time that is kept for finishing goes by one model's building, so the trial must not count towards it.
        trial = time.perf_counter() - began
        effort, began = effort.after(trial), began + trial
        model = build_model(situation, jobs, fixed, spare_windows=spare, needy=needy)
    until = max(began + effort.time_limit, time.perf_counter() + effort.least_search)
    decision = _decide(situation, model, fixed, model.present, effort, began)
    while not (suffices := _windows_suffice(model, decision.choice, settings)):
        if len(model.job) * WIDENING > MOST_OPTIONS:
            break
        if not decision.proved or not spare or time.perf_counter() >= until or effort.interrupted():
            break
        spare *= WIDENING
        wide = build_model(situation, jobs, fixed, spare_windows=spare, offers=model.offers)
        if np.array_equal(wide.hidden_delay, model.hidden_delay) and len(wide.job) <= len(model.job):
            break  # the model is as large as one may be
        narrow, model = model, wide
        decision = _decide(
            situation, model, fixed, _carried(narrow, decision.choice, model), effort.until(until), began
        )
    choice = leaving_early(situation, model, decision.problem, decision.choice)
    has_every_offer = model.offers.is_complete
    return Assignment(
        shipments_of(situation, model, choice),
        decision.proved and suffices and has_every_offer,
        decision.cost_bound if suffices and has_every_offer else None,
        has_every_offer and model.has_every_window and not model.release.any() and not situation.reserves,
        _delay_premium(model, choice),
    )


def _needy(situation: Situation, model: Model, fixed: Collection[Shipment]) -> list[JobKey]:
    """Those that a shortlist serves badly at a first try: the ones left out, and then the most delayed.

    Last come the rivals of those left out, since one that is served from further away may free the stock for another.
    """
    if model.offers.is_complete:
        return []
    tried = _decide(situation, model, fixed, model.present, Effort(0), time.perf_counter()).choice
    left_out, delay = model.left_out[tried], model.delay[tried]
    order = np.lexsort((model.priority[tried], -delay, ~left_out))
    is_needy = left_out | (delay > 0)
    lacking = {line.resource for job in compress(model.jobs, left_out) for line in job.lines}
    others = compress(model.jobs, ~is_needy) if lacking else ()
    rivals = (job for job in others if any(line.resource in lacking for line in job.lines))
    return [job.key for job in (*map(model.jobs.__getitem__, order[is_needy[order]].tolist()), *rivals)]


def _decide(
    situation: Situation, model: Model, fixed: Collection[Shipment], partial: Ints, effort: Effort, began: float
) -> _Decision:
    settings, jobs = situation.network.settings, len(model.jobs)
    moves, move_cost = model.moves.astype(np.int64), cost_of_a_move(situation)
    delay_cost = settings.delay_cost
    if delay_cost is None and situation.improves_after_a_lull:
        # Any one trip is still worth a rank of delay. Reshuffling a whole day for it is not, as tomorrow undoes that.
        delay_cost = Micros((int(model.cost.max(initial=0)) + 1) * MICROS_PER_CENT + move_cost)
    money = [(MICROS_PER_CENT, model.cost), (move_cost, moves), (delay_cost or 0, model.delay)]
    levels = [weighted_level(money, jobs)]
    if delay_cost is None:
        levels.insert(0, weighted_level([(1, model.delay)], jobs))
    after_service = [*([moves] if situation.holds_still else []), *(level.values for level in levels)]
    reserves = reserve_rows(situation, model, fixed)
    problem = with_rows(model.problem([*by_priority(model), *after_service]), reserves.rows)

    cohort = cohorts(model) if settings.shortage == "oldest" else np.zeros(jobs, np.int64)
    order = np.flatnonzero(partial == OPEN)
    if effort.urgent_first or cohort.any():
        order = order[np.lexsort((cohort[order], model.priority[problem.first_option[order]]))]
    start = first_come(problem, partial, order.tolist(), loads_for(model, problem))
    if situation.holds_still and not reserves.rows:
        start = with_way_made(model, problem, start, order)
    service = by_age(model, cohort, start) if cohort.any() else None
    if service:
        problem = replace(problem, costs=np.array([*service.levels, *after_service], np.int64))
    if situation.holds_still and model.moves.any() and not model.left_out[start].any():
        return _Decision(problem, start, False, None)
    choice, result = search(model, problem, start, effort, began)
    served = len(problem.costs) - len(after_service)
    if (
        situation.holds_still
        and model.moves.any()
        and problem.objective(choice)[:served] == problem.objective(start)[:served]
    ):
        choice = start  # the engine serves no more, and would only take back the way that was made

    is_true_model = (service is None or service.exact) and not model.left_out[choice[reserves.counted_on]].any()
    if not is_true_model or (situation.holds_still and model.moves.any()) or situation.improves_after_a_lull:
        return _Decision(problem, choice, False, None)
    proved = result.status == "optimal" and all(level.exact for level in levels)
    bound = problem.objective(choice)[-1] if result.status == "optimal" else result.bound
    if bound is None or settings.delay_cost is not None or not levels[0].exact:
        return _Decision(problem, choice, proved, None)
    # The level also charges for moves, and a rival plan may move every promised job.
    most_for_moves = move_cost * len(np.unique(model.job[model.moves]))
    cents = max(0, -((most_for_moves - bound * levels[-1].unit) // MICROS_PER_CENT))
    return _Decision(problem, choice, proved, Cents(cents))


def _delay_premium(model: Model, choice: Ints) -> Cents:
    """What the shipments cost beyond each one's cheapest option that has more delay."""
    chosen = choice[model.job]
    slower = np.flatnonzero((model.delay > model.delay[chosen]) & (model.cost < model.cost[chosen]))
    least = model.cost[choice]
    np.minimum.at(least, model.job[slower], model.cost[slower])
    return Cents(sum((model.cost[choice] - least).tolist()))


def _windows_suffice(model: Model, choice: Ints, settings: Settings) -> bool:
    """Whether every plan that uses a window outside the model is worse than this choice before it comes to cost.

    That holds where no job that could be served is left out, and the least delay that any plan has, plus what the
    step to such a window adds to it, is more than this choice's.
    """
    if model.has_every_window:
        return True
    serving, least = ~model.left_out, model.hidden_delay.copy()
    np.minimum.at(least, model.job[serving], model.delay[serving])
    if settings.delay_cost is not None or (model.left_out[choice] & (least < NEVER)).any():
        return False
    served = least < NEVER
    above_least = sum((model.delay[choice] - least)[served].tolist())
    return bool((model.hidden_delay - least)[model.hidden_delay < NEVER].min() > above_least)


def _carried(narrow: Model, choice: Ints, wide: Model) -> Ints:
    """The same choice in a model that has the same offers and more windows. Jobs that were left out are OPEN."""
    number = {(slot.window.id, slot.end): index for index, slot in enumerate(wide.slots)}
    slot = ints([*(number[slot.window.id, slot.end] for slot in narrow.slots), NO_SLOT])[narrow.slot[choice]]
    same = np.flatnonzero(
        (wide.offer == narrow.offer[choice][wide.job]) & (wide.slot == slot[wide.job]) & ~wide.left_out
    )
    carried = np.full(len(choice), OPEN, np.int64)
    carried[wide.job[same]] = same
    return carried
