"""The Lagrangian bound. Pay each job's multiplier u for doing it and charge each row's price v, and the slots part:

    cost of any choice >= base + sum(u) - sum(v * residual) - sum over slots of their best knapsack

where an item's profit is u - cost - v * amounts. This holds for any u and any v >= 0.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reallot.solver.compiled import Floats, Indices, Record, inline, kernel
from reallot.solver.lagrange.branch_and_bound.knapsack import Knapsack, best_beside, pack, probe_items
from reallot.solver.lagrange.branch_and_bound.knapsack_core import KnapsackCore, keep_core, price_time
from reallot.solver.lagrange.branch_and_bound.node import Node
from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.lagrange.branch_and_bound.tree_params import KNAPSACK

ROUNDING = 2.0**-50  # eight times the relative error of one operation
NO_PROBING = -1.0

_STATE = np.dtype([("margin", "f8")])


class Relaxation(NamedTuple):
    """A *point* holds the open jobs' multipliers, then the rows' prices. A negative price counts as 0."""

    picked: Indices  # from each slot's first item to its `picked_stop`: the items that its knapsack took
    picked_stop: Indices
    slot_profit: Floats
    radius: Floats  # by slot: what its core needed last time
    priced_cost: Floats  # by item
    take: Floats  # by item: how much the bound rises if its slot must take it
    leave: Floats  # by item: how much if its slot must not
    job_leave: Floats  # by open job
    slot_leave: Floats  # by open job
    state: Record


def new_relaxation(model: Model) -> Relaxation:
    options, slots = len(model.job), len(model.slot_length)
    job_leave, slot_leave = np.empty((2, len(model.first_option) - 1))
    priced_cost, take, leave = np.empty((3, options))
    picked, picked_stop = np.empty(options + 1, np.uint32), np.empty(slots, np.uint32)
    state = np.zeros(1, _STATE)
    return Relaxation(
        picked, picked_stop, np.zeros(slots), np.zeros(slots), priced_cost, take, leave, job_leave, slot_leave, state
    )


@kernel
def evaluate(model: Model, node: Node, knapsack: Knapsack, relaxation: Relaxation, point: Floats, gap: float) -> float:
    """The bound at a point, above `base` and less a margin for rounding.

    Unless `gap` is NO_PROBING, this also sets `take` and `leave`, which may understate an increase that exceeds `gap`.
    """
    jobs, rows = node.state[0].jobs, len(node.row_residual)
    paid, charged, size = 0.0, 0.0, 0.0
    for job in range(jobs):
        paid += point[job]
        size += abs(point[job])
    for row in range(rows):
        charged += max(point[jobs + row], 0.0) * model.row_scale[row] * node.row_residual[row]
    if rows:
        _price_rows(model, node, relaxation, point)
    cost = relaxation.priced_cost if rows else node.cost
    for slot in range(len(model.slot_length)):
        relaxation.slot_profit[slot] = 0.0
        if node.first_item[slot] < node.first_item[slot + 1]:
            profit, core = _solve_slot(node, knapsack, relaxation, point, cost, slot, gap)
            charged += profit
            relaxation.slot_profit[slot] = profit
            if gap != NO_PROBING:
                _probe_slot(node, knapsack, relaxation, point, cost, slot, profit, core)
    # No sum has more terms than this, and no term that counts is larger than these totals.
    margin = relaxation.state[0].margin = ROUNDING * (node.state[0].items + rows + 8) * (size + charged)
    node.state[0].work += node.state[0].items + 2 * (jobs + rows) + 30 * len(model.slot_length)
    return float(paid - charged - margin)


@inline
def _price_rows(model: Model, node: Node, relaxation: Relaxation, point: Floats) -> None:
    state = node.state[0]
    for item in range(state.items):
        option, cost = node.option[item], node.cost[item]
        for use in range(model.first_use[option], model.first_use[option + 1]):
            row = model.use_row[use]
            cost += max(point[state.jobs + row], 0.0) * model.row_scale[row] * model.use_amount[use]
        relaxation.priced_cost[item] = cost
    state.work += 4 * state.items


@inline
def _solve_slot(
    node: Node, knapsack: Knapsack, relaxation: Relaxation, point: Floats, cost: Floats, slot: int, gap: float
) -> tuple[float, KnapsackCore]:
    """The slot's best profit. The core grows until what it leaves out cannot come within `gap` of that."""
    first, stop = node.first_item[slot], node.first_item[slot + 1]
    length, probing, gap = node.limit[stop - 1], gap != NO_PROBING, max(gap, 0.0)
    price, top, radius, floor = 0.0, np.inf, np.inf, -np.inf
    for attempt in range(KNAPSACK.max_core_tries):
        count, residual, fixed_profit, picks = _fill_knapsack(node, knapsack, point, cost, first, stop), length, 0.0, 0
        if attempt == 0 and node.limit[first] == length and count * float(length) > KNAPSACK.core_from_cells:
            price, top = price_time(knapsack, count, length)
            radius = relaxation.radius[slot] + gap + top * 2.0**-30
            node.state[0].work += 8 * count
        if radius < np.inf:
            count, residual, fixed_profit, picks = keep_core(
                knapsack, relaxation.picked[first:], count, length, price, radius
            )
            floor = top - radius
        profit = fixed_profit + pack(knapsack, count, residual, probing) if residual >= 0 else 0.0
        if profit - gap >= floor or attempt == KNAPSACK.max_core_tries - 1:
            break
        enough = (top - profit) * (1 + 2.0**-20) + top * 2.0**-30
        radius = gap + min(enough, max(3 * (radius - gap), enough / 30))
    if radius < np.inf:
        profit = min(max(profit, floor), top)
        relaxation.radius[slot] = max(1.3 * (top - profit), 0.8 * (radius - gap))
    for i in range(count):
        relaxation.picked[np.uint64(first + picks)] = knapsack.item[i]
        picks += knapsack.taken[i]
    relaxation.picked_stop[slot] = first + picks
    return profit, KnapsackCore(price, top, radius, floor, count, residual, fixed_profit)


@inline
def _fill_knapsack(node: Node, knapsack: Knapsack, point: Floats, cost: Floats, first: int, stop: int) -> int:
    count = 0
    for item in range(first, stop):
        profit, i = point[node.job[item]] - cost[item], np.uint64(count)
        knapsack.item[i], knapsack.profit[i] = item, profit
        count += profit > 0
    for k in range(count):
        knapsack.time[k], knapsack.limit[k] = node.time[knapsack.item[k]], node.limit[knapsack.item[k]]
    return count


@inline
def _probe_slot(
    node: Node,
    knapsack: Knapsack,
    relaxation: Relaxation,
    point: Floats,
    cost: Floats,
    slot: int,
    profit: float,
    core: KnapsackCore,
) -> None:
    """A packing either agrees with the core's decisions, and the table knows it, or earns at most `floor`."""
    if core.residual >= 0:
        probe_items(knapsack, core.items, core.residual, _longest(node, slot))
    for item in range(node.first_item[slot], node.first_item[slot + 1]):
        earns, time = point[node.job[item]] - cost[item], node.time[item]
        surplus = earns - core.price * time
        if surplus > core.radius:
            relaxation.take[item], relaxation.leave[item] = 0.0, profit - (core.top - surplus)
            continue
        agreeing = (
            core.fixed_profit + earns + best_beside(knapsack, core.residual, time) if time <= core.residual else -np.inf
        )
        with_item = min(max(agreeing, core.floor), core.top + min(surplus, 0.0))
        relaxation.take[item], relaxation.leave[item] = profit - with_item, 0.0
    for i in range(core.items):
        relaxation.take[knapsack.item[i]] = profit - max(core.fixed_profit + knapsack.with_item[i], core.floor)
        relaxation.leave[knapsack.item[i]] = profit - max(core.fixed_profit + knapsack.without_item[i], core.floor)
    node.state[0].work += 10 * (node.first_item[slot + 1] - node.first_item[slot])


@inline
def _longest(node: Node, slot: int) -> int:
    longest = 0
    for item in range(node.first_item[slot], node.first_item[slot + 1]):
        longest = max(longest, node.time[item])
    return longest
