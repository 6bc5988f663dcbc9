"""Presolve: sort options by slot and due, divide numbers by their common unit, and drop what cannot bind."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reallot.solver.compiled import Flags, Floats, Indices
from reallot.solver.problem import NO_SLOT, Ints, Problem


class Model(NamedTuple):
    """Options are sorted by slot, then due. The last slot holds those that take no time."""

    job: Indices
    slot: Indices
    cost: Ints  # above the job's cheapest, in units of `Presolved.unit`
    time: Ints
    due: Ints
    slot_length: Ints
    first_option: Ints  # job j has the options by_job[first_option[j] : first_option[j + 1]]
    by_job: Indices
    first_use: Ints
    use_row: Indices
    use_amount: Ints
    row_capacity: Ints
    row_scale: Floats  # 1 / a typical amount, so that a row's excess counts in jobs


@dataclass(frozen=True)
class Presolved:
    """A model, and the way back to the problem's own options and costs."""

    model: Model
    origin: Ints  # by the model's option
    offset: int
    unit: int
    ceiling: int  # no choice costs more, in the model's units

    def true_cost(self, cost: int) -> int:
        return self.offset + self.unit * cost

    def to_model(self, choice: Ints) -> Ints:
        order = self.model.by_job
        return order[np.searchsorted(self.origin[order], choice)].astype(np.int64)


def presolve(problem: Problem) -> Presolved | None:
    """None if some job has no option that fits even alone."""
    use_option = np.repeat(np.arange(problem.options), np.diff(problem.first_use))
    usable = (problem.slot == NO_SLOT) | (problem.time <= problem.due)
    usable[use_option[problem.use_amount > problem.row_capacity[problem.use_row]]] = False
    kept = np.flatnonzero(usable)
    counts = np.bincount(problem.option_job[kept], minlength=problem.jobs)
    if not counts.all():
        return None
    first_option = _starts(counts)

    cost = problem.costs[0, kept]
    cheapest = np.minimum.reduceat(cost, first_option[:-1])
    cost = cost - np.repeat(cheapest, counts)
    unit = int(np.gcd.reduce(cost)) or 1
    cost //= unit

    slot, time, due = _binding_slots(problem, usable)
    used = _binding_uses(problem, usable[use_option] & (problem.use_amount > 0), use_option)
    if used.any():
        used &= ~_rows_as_slots(problem, used, use_option, slot, time, due)
    slot, time, due, slot_length = _number_slots(slot[kept], time[kept], due[kept])
    order = np.lexsort((due, slot))
    by_job = np.empty(len(order), np.uint32)
    by_job[order] = np.arange(len(order))

    nothing = np.zeros(0, np.int64)
    model = Model(
        job=problem.option_job[kept][order].astype(np.uint32),
        slot=slot[order].astype(np.uint32),
        cost=cost[order],
        time=time[order],
        due=due[order],
        slot_length=slot_length,
        first_option=first_option,
        by_job=by_job,
        first_use=np.zeros(len(kept) + 1, np.int64),
        use_row=np.zeros(0, np.uint32),
        use_amount=nothing,
        row_capacity=nothing,
        row_scale=np.zeros(0),
    )
    if used.any():
        owner = by_job[np.searchsorted(kept, use_option[used])].astype(np.int64)
        model = with_rows(model, owner, problem.use_row[used], problem.use_amount[used], problem.row_capacity)
    ceiling = int(np.maximum.reduceat(cost, first_option[:-1]).sum())
    return Presolved(model, kept[order], int(cheapest.sum()), unit, ceiling)


def with_rows(model: Model, option: Ints, row: Ints, amount: Ints, capacity: Ints) -> Model:
    """The model with these uses in place of its own. Rows are numbered afresh, each in its own largest unit."""
    order = np.argsort(option, kind="stable")
    rows, row = np.unique(row[order], return_inverse=True)
    unit = np.zeros(len(rows), np.int64)
    np.gcd.at(unit, row, amount[order])
    amount = amount[order] // unit[row]
    return model._replace(
        first_use=_starts(np.bincount(option, minlength=len(model.job))),
        use_row=row.astype(np.uint32),
        use_amount=amount,
        row_capacity=capacity[rows] // unit,
        row_scale=np.sqrt(np.bincount(row) / np.bincount(row, amount.astype(float) ** 2)),
    )


def _starts(counts: Ints) -> Ints:
    starts = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, out=starts[1:])
    return starts


def _may_overflow(group: Ints, amount: Ints, capacity: Ints) -> Flags:
    """For each entry, whether all of its group together may exceed its capacity. Rounding errs towards yes."""
    total = np.bincount(group, amount)[group]
    return np.where(total < 2.0**53, total > capacity, True)


def _binding_slots(problem: Problem, usable: Flags) -> tuple[Ints, Ints, Ints]:
    """Slot, time and due by option, with no slot wherever time cannot run out."""
    timed = np.flatnonzero(usable & (problem.slot != NO_SLOT) & (problem.time > 0))
    slots = problem.slot[timed]
    binding = np.zeros(len(problem.slot_length), np.bool_)
    binding[slots[_may_overflow(slots, problem.time[timed], problem.due[timed])]] = True
    bound = np.zeros(problem.options, np.bool_)
    bound[timed] = binding[slots]
    return np.where(bound, problem.slot, NO_SLOT), problem.time * bound, problem.due * bound


def _binding_uses(problem: Problem, used: Flags, use_option: Ints) -> Flags:
    rows = problem.use_row[used]
    used[used] = _may_overflow(rows, problem.use_amount[used], problem.row_capacity[rows])
    return used


def _rows_as_slots(problem: Problem, used: Flags, use_option: Ints, slot: Ints, time: Ints, due: Ints) -> Flags:
    """Make a slot of each row whose options meet no other constraint: a knapsack bounds better than a price."""
    constraints = np.bincount(use_option[used], minlength=problem.options) + (slot != NO_SLOT)
    shared = np.zeros(len(problem.row_capacity), np.bool_)
    shared[problem.use_row[used & (constraints[use_option] > 1)]] = True
    moved: Flags = used & ~shared[problem.use_row]
    options, rows = use_option[moved], problem.use_row[moved]
    slot[options] = len(problem.slot_length) + rows
    time[options] = problem.use_amount[moved]
    due[options] = problem.row_capacity[rows]
    return moved


def _number_slots(slot: Ints, time: Ints, due: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """Number the slots in use from 0, with NO_SLOT last, and put each in its own largest unit of time."""
    in_use = np.zeros(slot.max() + 2, np.bool_)
    in_use[slot] = in_use[NO_SLOT] = True
    slot = (np.cumsum(in_use) - 1)[slot]
    unit = np.zeros(in_use.sum(), np.int64)
    np.gcd.at(unit, slot, time)
    step = np.maximum(unit, 1)[slot]
    due = due // step
    length = np.zeros_like(unit)
    np.maximum.at(length, slot, due)
    return slot, time // step, due, length
