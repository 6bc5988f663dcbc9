"""A choice at once: each job takes its best option that still fits, and at the end any cheaper one that fits.

A job that fits nowhere takes another's place at random, and that one looks for room in its turn.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reallot.solver.compiled import Floats, Record, entry, inline, kernel, macro
from reallot.solver.lagrange.branch_and_bound.initial_prices import Prices
from reallot.solver.lagrange.branch_and_bound.node import NONE
from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.problem import Ints

EVICTIONS_PER_JOB = 20
MAX_EVICTIONS = 30_000


class Draft(NamedTuple):
    """A choice in the making. A slot's options lie in `queue` from its `first`, in due order where that matters."""

    choice: Ints
    queue: Ints
    first: Ints  # by slot, as are the next three
    stop: Ints
    load: Ints
    earliest_due: Ints  # a load up to this needs no walk along the queue
    row_room: Ints
    state: Record


def first_choice(model: Model, prices: Prices, over: Callable[[], bool]) -> Ints | None:
    """Jobs with most to lose go first. If that fails, the largest do, and mind their size more and more."""
    draft = _new_draft(model)
    if _construct(model, draft, np.argsort(prices.cheapest - prices.second, kind="stable"), prices.priced_cost):
        return draft.choice
    use_option = np.repeat(np.arange(len(model.job)), np.diff(model.first_use))
    size = model.time / np.maximum(model.slot_length, 1)[model.slot]
    size += np.bincount(use_option, model.use_amount / model.row_capacity[model.use_row], len(size))
    jobs = np.argsort(-np.minimum.reduceat(size[model.by_job], model.first_option[:-1]), kind="stable")
    size *= (prices.priced_cost.mean() + 1) / size.mean()
    for caution in (0.02, 0.2, 100):
        if (caution > 1 or not over()) and _construct(model, draft, jobs, prices.priced_cost + caution * size):
            return draft.choice
    return None


def _new_draft(model: Model) -> Draft:
    first = np.searchsorted(model.slot, np.arange(len(model.slot_length)))
    earliest_due = model.due[np.minimum(first, len(model.due) - 1)]
    choice, queue = np.empty(len(model.first_option) - 1, np.int64), np.empty_like(model.cost)
    state = np.zeros(1, [("evictions", "i8"), ("random", "i8")])
    return Draft(choice, queue, first, first.copy(), first.copy(), earliest_due, model.row_capacity.copy(), state)


@entry
def _construct(model: Model, draft: Draft, jobs: Ints, score: Floats) -> bool:
    """Place the jobs in this order, each on its option of least score. False if one is left without room."""
    state = draft.state[0]
    state.evictions = min(EVICTIONS_PER_JOB * len(jobs), MAX_EVICTIONS)
    for slot in range(len(draft.first)):
        draft.stop[slot], draft.load[slot] = draft.first[slot], 0
    for row in range(len(draft.row_room)):
        draft.row_room[row] = model.row_capacity[row]
    for job in jobs:
        while not _place(model, draft, job, score):
            if state.evictions == 0:
                return False
            state.evictions -= 1
            job = _evict_for(model, draft, job)
    for job in jobs:
        for k in range(model.first_option[job], model.first_option[job + 1]):
            if model.cost[model.by_job[k]] < model.cost[draft.choice[job]]:
                _exchange(model, draft, draft.choice[job], model.by_job[k])
    return True


@inline
def _place(model: Model, draft: Draft, job: int, score: Floats) -> bool:
    best = NONE
    for k in range(model.first_option[job], model.first_option[job + 1]):
        option = model.by_job[k]
        if (best == NONE or score[option] < score[best]) and _fits(model, draft, option):
            best = option
    if best != NONE:
        _add(model, draft, best)
    return bool(best != NONE)


@inline
def _evict_for(model: Model, draft: Draft, job: int) -> int:
    """Try the job in a random other's place. Returns the job that is now without one."""
    state, first = draft.state[0], model.first_option[job]
    state.random = (state.random * 6364136223846793005 + 1442695040888963407) & (2**63 - 1)
    option = model.by_job[first + (state.random >> 43) % (model.first_option[job + 1] - first)]
    first, stop = draft.first[model.slot[option]], draft.stop[model.slot[option]]
    if first == stop:
        return job
    victim = draft.queue[first + (state.random >> 23 & 2**20 - 1) % (stop - first)]
    return int(model.job[victim]) if _exchange(model, draft, victim, option) else job


@kernel
def _exchange(model: Model, draft: Draft, old: int, new: int) -> bool:
    """Put one option in place of another, if it fits."""
    slot = model.slot[new]
    freed = model.time[old] if model.slot[old] == slot else 0
    if draft.load[slot] - freed + model.time[new] > model.slot_length[slot]:
        return False
    _drop(model, draft, old)
    fits = _fits(model, draft, new)
    _add(model, draft, new if fits else old)
    return fits


@macro
def _fits(model: Model, draft: Draft, option: int) -> bool:
    """Of two options in a slot, the one with the higher number is due later."""
    slot, clock = model.slot[option], model.time[option]
    if draft.load[slot] + clock > model.slot_length[slot]:
        return False
    for use in range(model.first_use[option], model.first_use[option + 1]):
        if model.use_amount[use] > draft.row_room[model.use_row[use]]:
            return False
    for k in range(draft.first[slot], draft.stop[slot] if draft.load[slot] + clock > draft.earliest_due[slot] else 0):
        clock += model.time[draft.queue[k]]
        if clock > model.due[max(option, draft.queue[k])]:
            return False
    return True


@macro
def _add(model: Model, draft: Draft, option: int) -> None:
    slot = model.slot[option]
    draft.choice[model.job[option]] = option
    draft.load[slot] += model.time[option]
    for use in range(model.first_use[option], model.first_use[option + 1]):
        draft.row_room[model.use_row[use]] -= model.use_amount[use]
    k, ordered = draft.stop[slot], draft.earliest_due[slot] < model.slot_length[slot]
    while ordered and k > draft.first[slot] and draft.queue[k - 1] > option:
        draft.queue[k] = draft.queue[k - 1]
        k -= 1
    draft.queue[k] = option
    draft.stop[slot] += 1


@inline
def _drop(model: Model, draft: Draft, option: int) -> None:
    slot = model.slot[option]
    draft.load[slot] -= model.time[option]
    for use in range(model.first_use[option], model.first_use[option + 1]):
        draft.row_room[model.use_row[use]] += model.use_amount[use]
    k = draft.stop[slot] = draft.stop[slot] - 1
    carried = draft.queue[k]
    while carried != option:
        k -= 1
        carried, draft.queue[k] = draft.queue[k], carried
