"""The Lagrangian bound. Pay each job's multiplier u for doing it and charge each row's price v, and the slots part:

    cost of any choice >= base + sum(u) - sum(v * room) - sum over slots of their best knapsack

where an item's profit is u - cost - v * amounts. This holds for any u and any v >= 0.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from app.solver.lagrange.exact.compiled import Floats, Indices, Record, inline, kernel
from app.solver.lagrange.exact.knapsack import Sack, best_within, pack, weigh_items
from app.solver.lagrange.exact.model import Model
from app.solver.lagrange.exact.node import Node, remove

ROUNDING = 2.0**-50  # eight times the relative error of one operation

_STATE = np.dtype([("picks", "i8"), ("margin", "f8")])


class Relaxation(NamedTuple):
    """A *point* holds the open jobs' multipliers, then the rows' prices."""

    slope: Floats  # a subgradient at the last point
    picked: Indices  # the items that the knapsacks took there
    priced_cost: Floats  # by item
    take: Floats  # by item: how much the bound rises if it is chosen
    leave: Floats  # by item: how much if it is not
    job_leave: Floats  # by open job: the sum of `leave`
    job_take: Floats  # by open job: the least of take - leave
    state: Record


def new_relaxation(model: Model) -> Relaxation:
    options, size = len(model.job), len(model.first_option) - 1 + len(model.row_capacity)
    slope, job_leave, job_take = np.empty((3, size))
    priced_cost, take, leave = np.empty((3, options))
    picked = np.empty(options + 1, np.uint32)
    return Relaxation(slope, picked, priced_cost, take, leave, job_leave, job_take, np.zeros(1, _STATE))


@kernel
def evaluate(model: Model, node: Node, sack: Sack, relaxation: Relaxation, point: Floats, weigh: bool) -> float:
    """The bound at a point, above `base` and less a margin for rounding. With `weigh`, also `take` and `leave`."""
    jobs, rows, slope = node.state[0].jobs, len(node.row_room), relaxation.slope
    paid, charged = 0.0, 0.0
    for job in range(jobs):
        paid += point[job]
        slope[job] = 1.0
    for row in range(rows):
        slope[jobs + row] = -node.row_room[row] * model.row_scale[row]
        charged -= point[jobs + row] * slope[jobs + row]
    if rows:
        _price_rows(model, node, relaxation, point)
    cost = relaxation.priced_cost if rows else node.cost
    picks = 0
    for slot in range(len(model.slot_length)):
        first, stop = node.first_item[slot], node.first_item[slot + 1]
        if first == stop:
            continue
        count = _fill_sack(node, sack, point, cost, first, stop)
        profit = pack(sack, count, node.limit[stop - 1])
        charged += profit
        for i in range(count):
            relaxation.picked[np.uint64(picks)] = sack.item[i]
            picks += sack.taken[i]
        if weigh:
            _weigh_slot(node, sack, relaxation, point, cost, slot, count, profit)
    for k in range(picks):
        slope[node.job[relaxation.picked[k]]] -= 1.0
    for k in range(picks if rows else 0):
        option = node.option[relaxation.picked[k]]
        for use in range(model.first_use[option], model.first_use[option + 1]):
            slope[jobs + model.use_row[use]] += model.use_amount[use] * model.row_scale[model.use_row[use]]
    # No sum has more terms than this, and no term that counts is larger than these totals.
    margin = ROUNDING * (node.state[0].items + rows + 8) * (paid + charged)
    relaxation.state[0].picks, relaxation.state[0].margin = picks, margin
    node.state[0].work += 2 * node.state[0].items + 4 * (jobs + rows) + 30 * len(model.slot_length)
    return float(paid - charged - margin)


@inline
def _price_rows(model: Model, node: Node, relaxation: Relaxation, point: Floats) -> None:
    state = node.state[0]
    for item in range(state.items):
        option, cost = node.option[item], node.cost[item]
        for use in range(model.first_use[option], model.first_use[option + 1]):
            row = model.use_row[use]
            cost += point[state.jobs + row] * model.row_scale[row] * model.use_amount[use]
        relaxation.priced_cost[item] = cost
    state.work += 6 * state.items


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


@kernel
def _weigh_slot(
    node: Node, sack: Sack, relaxation: Relaxation, point: Floats, cost: Floats, slot: int, count: int, profit: float
) -> None:
    first, stop = node.first_item[slot], node.first_item[slot + 1]
    length = node.limit[stop - 1]
    weigh_items(sack, count, length)
    for item in range(first, stop):
        relaxation.take[item] = (
            profit - best_within(sack, length - node.time[item]) + cost[item] - point[node.job[item]]
        )
        relaxation.leave[item] = 0.0
    for i in range(count):
        relaxation.take[sack.item[i]] = profit - sack.with_item[i]
        relaxation.leave[sack.item[i]] = profit - sack.without_item[i]


@kernel
def remove_dear_items(model: Model, node: Node, relaxation: Relaxation, bound: float) -> None:
    """After weighing: remove each item that would lift the bound over the cutoff, and leave that rise in `take`.

    Choosing an item means that its slot takes it and that the other slots leave the job's other items. Two items of a
    job in one slot do not add up, so there only the larger loss counts.
    """
    state, take, leave = node.state[0], relaxation.take, relaxation.leave
    for job in range(state.jobs):
        relaxation.job_leave[job] = 0.0
    for sweep in range(2):
        for slot in range(len(model.slot_length)):
            first, stop = node.first_item[slot], node.first_item[slot + 1]
            in_slot = relaxation.job_take
            for item in range(first, stop):
                in_slot[node.job[item]] = 0.0
            for item in range(first, stop):
                job = node.job[item]
                more = max(leave[item] - in_slot[job], 0.0)
                in_slot[job] += more
                if sweep == 0:
                    relaxation.job_leave[job] += more
            for item in range(first, stop if sweep else first):
                take[item] += relaxation.job_leave[node.job[item]] - in_slot[node.job[item]]
    gap = allowance(node) - bound + relaxation.state[0].margin
    for item in range(state.items):
        if take[item] > gap * (1 + 2.0**-30):
            remove(model, node, node.option[item])


@inline
def allowance(node: Node) -> float:
    """How far above `base` a choice may cost, rounded up."""
    return float(node.state[0].cutoff - node.state[0].base) * (1 + ROUNDING)
