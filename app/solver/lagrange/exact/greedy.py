"""A choice at once: each job takes its best option that still fits, and then any cheaper one that fits."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from app.solver.lagrange.exact.compiled import Floats, entry, inline, kernel
from app.solver.lagrange.exact.model import Model
from app.solver.lagrange.exact.node import NONE
from app.solver.lagrange.exact.prices import Prices
from app.solver.problem import Ints


class Draft(NamedTuple):
    """A choice in the making. Each slot's options are chained in due order."""

    choice: Ints
    head: Ints  # by slot
    following: Ints  # by job
    load: Ints  # by slot
    earliest_due: Ints  # by slot: a load up to this needs no walk along the chain
    row_room: Ints


def _new_draft(model: Model) -> Draft:
    choice, following = np.empty((2, len(model.first_option) - 1), np.int64)
    head, load = np.empty((2, len(model.slot_length)), np.int64)
    first = np.searchsorted(model.slot, np.arange(len(head)))
    earliest_due = model.due[np.minimum(first, len(model.due) - 1)]
    return Draft(choice, head, following, load, earliest_due, np.empty_like(model.row_capacity))


def first_choice(model: Model, prices: Prices) -> Ints | None:
    """Jobs with most to lose go first. Where that leaves one without room, the largest do, and mind their size more."""
    draft = _new_draft(model)
    if _construct(model, draft, np.argsort(prices.cheapest - prices.second, kind="stable"), prices.priced_cost):
        return draft.choice
    use_option = np.repeat(np.arange(len(model.job)), np.diff(model.first_use))
    size = model.time / np.maximum(model.slot_length, 1)[model.slot]
    size += np.bincount(use_option, model.use_amount / model.row_capacity[model.use_row], len(size))
    jobs = np.argsort(-np.minimum.reduceat(size[model.by_job], model.first_option[:-1]), kind="stable")
    size *= (prices.priced_cost.mean() + 1) / size.mean()
    for caution in (0.02, 0.2, 100):
        if _construct(model, draft, jobs, prices.priced_cost + caution * size):
            return draft.choice
    return None


@entry
def _construct(model: Model, draft: Draft, jobs: Ints, score: Floats) -> bool:
    """Place the jobs in this order, each on its option of least score. False if one finds no room."""
    for slot in range(len(draft.head)):
        draft.head[slot], draft.load[slot] = NONE, 0
    for row in range(len(draft.row_room)):
        draft.row_room[row] = model.row_capacity[row]
    for job in jobs:
        best = NONE
        for k in range(model.first_option[job], model.first_option[job + 1]):
            option = model.by_job[k]
            if (best == NONE or score[option] < score[best]) and _fits(model, draft, option):
                best = option
        if best == NONE:
            return False
        _add(model, draft, best)
    for job in jobs:
        best = draft.choice[job]
        _drop(model, draft, best)
        for k in range(model.first_option[job], model.first_option[job + 1]):
            option = model.by_job[k]
            if model.cost[option] < model.cost[best] and _fits(model, draft, option):
                best = option
        _add(model, draft, best)
    return True


@inline
def _fits(model: Model, draft: Draft, option: int) -> bool:
    slot, time = model.slot[option], model.time[option]
    if draft.load[slot] + time > model.slot_length[slot]:
        return False
    for use in range(model.first_use[option], model.first_use[option + 1]):
        if model.use_amount[use] > draft.row_room[model.use_row[use]]:
            return False
    if draft.load[slot] + time <= draft.earliest_due[slot]:
        return True
    clock, other = time, draft.head[slot]
    while other != NONE:
        clock += model.time[other]
        if clock > model.due[max(option, other)]:
            return False
        other = draft.following[model.job[other]]
    return True


@kernel
def _add(model: Model, draft: Draft, option: int) -> None:
    slot, job = model.slot[option], model.job[option]
    draft.choice[job] = option
    draft.load[slot] += model.time[option]
    for use in range(model.first_use[option], model.first_use[option + 1]):
        draft.row_room[model.use_row[use]] -= model.use_amount[use]
    if draft.earliest_due[slot] < model.slot_length[slot]:
        before, after = NONE, draft.head[slot]
        while after != NONE and after < option:
            before, after = after, draft.following[model.job[after]]
        draft.following[job] = after
        if before == NONE:
            draft.head[slot] = option
        else:
            draft.following[model.job[before]] = option


@kernel
def _drop(model: Model, draft: Draft, option: int) -> None:
    slot, after = model.slot[option], draft.following[model.job[option]]
    draft.load[slot] -= model.time[option]
    for use in range(model.first_use[option], model.first_use[option + 1]):
        draft.row_room[model.use_row[use]] += model.use_amount[use]
    if draft.head[slot] == option:
        draft.head[slot] = after
    elif draft.earliest_due[slot] < model.slot_length[slot]:
        before = draft.head[slot]
        while draft.following[model.job[before]] != option:
            before = draft.following[model.job[before]]
        draft.following[model.job[before]] = after
