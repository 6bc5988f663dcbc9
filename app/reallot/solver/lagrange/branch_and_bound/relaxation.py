"""The Lagrangian bound. Pay each job's multiplier u for doing it and charge each row's price v, and the slots part:

    cost of any choice >= base + sum(u) - sum(v * room) - sum over slots of their best knapsack

where an item's profit is u - cost - v * amounts. This holds for any u and any v >= 0.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reallot.solver.compiled import Floats, Indices, Record, inline, kernel
from reallot.solver.lagrange.branch_and_bound.knapsack import Sack, best_beside, pack, weigh_items
from reallot.solver.lagrange.branch_and_bound.knapsack_core import Core, keep_core, price_time
from reallot.solver.lagrange.branch_and_bound.node import Node
from reallot.solver.lagrange.branch_and_bound.presolve import Model

ROUNDING = 2.0**-50  # eight times the relative error of one operation
SMALL_TABLE = 6000  # cells; a smaller table is filled sooner than its core is found
MAX_TRIES = 6
NO_WEIGHING = -1.0

_STATE = np.dtype([("margin", "f8")])


class Relaxation(NamedTuple):
    """A *point* holds the open jobs' multipliers, then the rows' prices. A negative price counts as 0."""

    picked: Indices  # from each slot's first item to its `picked_stop`: the items that its knapsack took
    picked_stop: Indices
    slot_profit: Floats
    doubt: Floats  # by slot: what its core needed last time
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
def evaluate(model: Model, node: Node, sack: Sack, relaxation: Relaxation, point: Floats, spare: float) -> float:
    """The bound at a point, above `base` and less a margin for rounding.

    Unless `spare` is NO_WEIGHING, this also sets `take` and `leave`, which may understate a rise that exceeds `spare`.
    """
    jobs, rows = node.state[0].jobs, len(node.row_room)
    paid, charged, size = 0.0, 0.0, 0.0
    for job in range(jobs):
        paid += point[job]
        size += abs(point[job])
    for row in range(rows):
        charged += max(point[jobs + row], 0.0) * model.row_scale[row] * node.row_room[row]
    if rows:
        _price_rows(model, node, relaxation, point)
    cost = relaxation.priced_cost if rows else node.cost
    for slot in range(len(model.slot_length)):
        relaxation.slot_profit[slot] = 0.0
        if node.first_item[slot] < node.first_item[slot + 1]:
            profit, core = _solve_slot(node, sack, relaxation, point, cost, slot, spare)
            charged += profit
            relaxation.slot_profit[slot] = profit
            if spare != NO_WEIGHING:
                _weigh_slot(node, sack, relaxation, point, cost, slot, profit, core)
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
    node: Node, sack: Sack, relaxation: Relaxation, point: Floats, cost: Floats, slot: int, spare: float
) -> tuple[float, Core]:
    """The slot's best profit. The core grows until what it leaves out cannot come within `spare` of that."""
    first, stop = node.first_item[slot], node.first_item[slot + 1]
    length, weighing, spare = node.limit[stop - 1], spare != NO_WEIGHING, max(spare, 0.0)
    price, top, doubt, floor = 0.0, np.inf, np.inf, -np.inf
    for attempt in range(MAX_TRIES):
        count, room, sure, picks = _fill_sack(node, sack, point, cost, first, stop), length, 0.0, 0
        if attempt == 0 and node.limit[first] == length and count * float(length) > SMALL_TABLE:
            price, top = price_time(sack, count, length)
            doubt = relaxation.doubt[slot] + spare + top * 2.0**-30
            node.state[0].work += 8 * count
        if doubt < np.inf:
            count, room, sure, picks = keep_core(sack, relaxation.picked[first:], count, length, price, doubt)
            floor = top - doubt
        profit = sure + pack(sack, count, room, weighing) if room >= 0 else 0.0
        if profit - spare >= floor or attempt == MAX_TRIES - 1:
            break
        enough = (top - profit) * (1 + 2.0**-20) + top * 2.0**-30
        doubt = spare + min(enough, max(3 * (doubt - spare), enough / 30))
    if doubt < np.inf:
        profit = min(max(profit, floor), top)
        relaxation.doubt[slot] = max(1.3 * (top - profit), 0.8 * (doubt - spare))
    for i in range(count):
        relaxation.picked[np.uint64(first + picks)] = sack.item[i]
        picks += sack.taken[i]
    relaxation.picked_stop[slot] = first + picks
    return profit, Core(price, top, doubt, floor, count, room, sure)


@inline
def _fill_sack(node: Node, sack: Sack, point: Floats, cost: Floats, first: int, stop: int) -> int:
    count = 0
    for item in range(first, stop):
        profit, i = point[node.job[item]] - cost[item], np.uint64(count)
        sack.item[i], sack.profit[i] = item, profit
        count += profit > 0
    for k in range(count):
        sack.time[k], sack.limit[k] = node.time[sack.item[k]], node.limit[sack.item[k]]
    return count


@inline
def _weigh_slot(
    node: Node, sack: Sack, relaxation: Relaxation, point: Floats, cost: Floats, slot: int, profit: float, core: Core
) -> None:
    """A packing either agrees with the core's decisions, and the table knows it, or earns at most `floor`."""
    if core.room >= 0:
        weigh_items(sack, core.items, core.room, _longest(node, slot))
    for item in range(node.first_item[slot], node.first_item[slot + 1]):
        earns, time = point[node.job[item]] - cost[item], node.time[item]
        surplus = earns - core.price * time
        if surplus > core.doubt:
            relaxation.take[item], relaxation.leave[item] = 0.0, profit - (core.top - surplus)
            continue
        agreeing = core.sure + earns + best_beside(sack, core.room, time) if time <= core.room else -np.inf
        with_item = min(max(agreeing, core.floor), core.top + min(surplus, 0.0))
        relaxation.take[item], relaxation.leave[item] = profit - with_item, 0.0
    for i in range(core.items):
        relaxation.take[sack.item[i]] = profit - max(core.sure + sack.with_item[i], core.floor)
        relaxation.leave[sack.item[i]] = profit - max(core.sure + sack.without_item[i], core.floor)
    node.state[0].work += 10 * (node.first_item[slot + 1] - node.first_item[slot])


@inline
def _longest(node: Node, slot: int) -> int:
    longest = 0
    for item in range(node.first_item[slot], node.first_item[slot + 1]):
        longest = max(longest, node.time[item])
    return longest
