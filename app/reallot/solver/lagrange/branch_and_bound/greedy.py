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
from reallot.solver.lagrange.branch_and_bound.tree_params import ROOT
from reallot.solver.problem import Ints


class PartialChoice(NamedTuple):
    """A choice in the making. A slot's options lie in `queue` from its `first`, in due order where that matters."""

    choice: Ints
    queue: Ints
    first: Ints  # by slot, as are the next three
    stop: Ints
    load: Ints
    earliest_due: Ints  # a load up to this needs no walk along the queue
    row_residual: Ints
    state: Record


def first_choice(model: Model, prices: Prices, over: Callable[[], bool]) -> Ints | None:
    """Jobs with most to lose go first. If that fails, the largest do, and size counts ever more in a score."""
    partial = _new_partial(model)
    if _construct(model, partial, np.argsort(prices.cheapest - prices.second, kind="stable"), prices.priced_cost):
        return partial.choice
    use_option = np.repeat(np.arange(len(model.job)), np.diff(model.first_use))
    size = model.time / np.maximum(model.slot_length, 1)[model.slot]
    size += np.bincount(use_option, model.use_amount / model.row_capacity[model.use_row], len(size))
    jobs = np.argsort(-np.minimum.reduceat(size[model.by_job], model.first_option[:-1]), kind="stable")
    size *= (prices.priced_cost.mean() + 1) / size.mean()
    for size_weight in (0.02, 0.2, 100):
        if size_weight < 1 and over():
            continue  # short of time, only the try that is likeliest to fit is made
        if _construct(model, partial, jobs, prices.priced_cost + size_weight * size):
            return partial.choice
    return None


def _new_partial(model: Model) -> PartialChoice:
    first = np.searchsorted(model.slot, np.arange(len(model.slot_length)))
    earliest_due = model.due[np.minimum(first, len(model.due) - 1)]
    choice, queue = np.empty(len(model.first_option) - 1, np.int64), np.empty_like(model.cost)
    state = np.zeros(1, [("evictions", "i8"), ("random", "i8")])
    return PartialChoice(
        choice, queue, first, first.copy(), first.copy(), earliest_due, model.row_capacity.copy(), state
    )


@entry
def _construct(model: Model, partial: PartialChoice, jobs: Ints, score: Floats) -> bool:
    """Place the jobs in this order, each on its option of least score. False if one is left without room."""
    state = partial.state[0]
    state.evictions = min(ROOT.evictions_per_job * len(jobs), ROOT.max_evictions)
    for slot in range(len(partial.first)):
        partial.stop[slot], partial.load[slot] = partial.first[slot], 0
    for row in range(len(partial.row_residual)):
        partial.row_residual[row] = model.row_capacity[row]
    for job in jobs:
        while not _place(model, partial, job, score):
            if state.evictions == 0:
                return False
            state.evictions -= 1
            job = _evict_for(model, partial, job)
    for job in jobs:
        for k in range(model.first_option[job], model.first_option[job + 1]):
            if model.cost[model.by_job[k]] < model.cost[partial.choice[job]]:
                _exchange(model, partial, partial.choice[job], model.by_job[k])
    return True


@inline
def _place(model: Model, partial: PartialChoice, job: int, score: Floats) -> bool:
    best = NONE
    for k in range(model.first_option[job], model.first_option[job + 1]):
        option = model.by_job[k]
        if (best == NONE or score[option] < score[best]) and _fits(model, partial, option):
            best = option
    if best != NONE:
        _add(model, partial, best)
    return bool(best != NONE)


@inline
def _evict_for(model: Model, partial: PartialChoice, job: int) -> int:
    """Try the job in a random other's place. Returns the job that is now without one."""
    state, first = partial.state[0], model.first_option[job]
    state.random = (state.random * 6364136223846793005 + 1442695040888963407) & (2**63 - 1)
    option = model.by_job[first + (state.random >> 43) % (model.first_option[job + 1] - first)]
    first, stop = partial.first[model.slot[option]], partial.stop[model.slot[option]]
    if first == stop:
        return job
    evicted = partial.queue[first + (state.random >> 23 & 2**20 - 1) % (stop - first)]
    return int(model.job[evicted]) if _exchange(model, partial, evicted, option) else job


@kernel
def _exchange(model: Model, partial: PartialChoice, old: int, new: int) -> bool:
    """Put one option in place of another, if it fits."""
    slot = model.slot[new]
    freed = model.time[old] if model.slot[old] == slot else 0
    if partial.load[slot] - freed + model.time[new] > model.slot_length[slot]:
        return False
    _drop(model, partial, old)
    fits = _fits(model, partial, new)
    _add(model, partial, new if fits else old)
    return fits


@macro
def _fits(model: Model, partial: PartialChoice, option: int) -> bool:
    """Of two options in a slot, the one with the higher number is due later."""
    slot, clock = model.slot[option], model.time[option]
    if partial.load[slot] + clock > model.slot_length[slot]:
        return False
    for use in range(model.first_use[option], model.first_use[option + 1]):
        if model.use_amount[use] > partial.row_residual[model.use_row[use]]:
            return False
    may_be_late = partial.load[slot] + clock > partial.earliest_due[slot]
    for k in range(partial.first[slot], partial.stop[slot] if may_be_late else 0):
        clock += model.time[partial.queue[k]]
        if clock > model.due[max(option, partial.queue[k])]:
            return False
    return True


@macro
def _add(model: Model, partial: PartialChoice, option: int) -> None:
    slot = model.slot[option]
    partial.choice[model.job[option]] = option
    partial.load[slot] += model.time[option]
    for use in range(model.first_use[option], model.first_use[option + 1]):
        partial.row_residual[model.use_row[use]] -= model.use_amount[use]
    k, ordered = partial.stop[slot], partial.earliest_due[slot] < model.slot_length[slot]
    while ordered and k > partial.first[slot] and partial.queue[k - 1] > option:
        partial.queue[k] = partial.queue[k - 1]
        k -= 1
    partial.queue[k] = option
    partial.stop[slot] += 1


@inline
def _drop(model: Model, partial: PartialChoice, option: int) -> None:
    slot = model.slot[option]
    partial.load[slot] -= model.time[option]
    for use in range(model.first_use[option], model.first_use[option + 1]):
        partial.row_residual[model.use_row[use]] += model.use_amount[use]
    k = partial.stop[slot] = partial.stop[slot] - 1
    carried = partial.queue[k]
    while carried != option:
        k -= 1
        carried, partial.queue[k] = partial.queue[k], carried
