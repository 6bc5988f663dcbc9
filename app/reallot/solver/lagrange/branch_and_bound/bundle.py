"""Raise the bound by a proximal bundle method, with a bundle for each slot.

A *column* is a packing that a slot's knapsack has returned. Each slot blends its columns with weights that sum to 1,
which gives each item a share. The next point to try is

    centre + step_size * (1 - the job's shares)                     for a job
    centre + step_size * (the row's use - its residual capacity)    for a row

and the best blend is the one in which every weighted column earns the most at that very point. It is approached by
moving weight from a slot's worst column to its best. Every point gives a true bound, so nothing here can be wrong.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from reallot.solver.compiled import Floats, Indices, Record, inline, kernel, macro
from reallot.solver.lagrange.branch_and_bound.column_simd import (
    ALL_COLUMNS,
    COLUMNS,
    above,
    add_to,
    largest,
    smallest,
    zero_sums,
)
from reallot.solver.lagrange.branch_and_bound.node import Node
from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.lagrange.branch_and_bound.relaxation import Relaxation
from reallot.solver.lagrange.branch_and_bound.tree_params import BUNDLE
from reallot.solver.problem import Ints

UNLISTED = 2**32 - 1

_STATE = np.dtype([("steps", "i8"), ("bound", "f8"), ("forecast", "f8"), ("cost", "f8")])


class WarmStart(NamedTuple):
    """What one node hands to the next."""

    multipliers: Floats  # for all jobs, then rows; then the step size
    columns: Indices  # by option: the mask of its slot's columns that hold it
    weight: Floats  # [slot, column]


class Bundle(NamedTuple):
    """An *entry* is an item that some column holds. A slot's entries are numbered from its first item."""

    warm_start: WarmStart
    weighted: Ints  # by slot: the mask of columns with weight
    entry_stop: Indices  # by slot
    entry: Indices  # by item
    item: Indices  # by entry, as are the next three
    job: Indices
    cost: Floats
    columns: Indices
    differing: Indices  # the entries in which two columns differ
    point: Floats
    centre: Floats  # the point of `bound`
    share: Floats  # by item
    change: Floats  # by row; zero between uses
    state: Record  # `cost` is the blend's; `forecast` is the bound at the point if no knapsack beats its columns


def new_bundle(model: Model) -> Bundle:
    options, slots, rows = len(model.job), len(model.slot_length), len(model.row_capacity)
    size = len(model.first_option) - 1 + rows
    warm_start = WarmStart(np.zeros(size + 1), np.zeros(options, np.uint32), np.zeros((slots, COLUMNS)))
    entry, item, job, columns, differing = np.empty((5, options + 1), np.uint32)
    point, centre = np.empty((2, size))
    cost, share = np.empty((2, options))
    weighted, entry_stop, change = np.zeros(slots, np.int64), np.empty(slots, np.uint32), np.zeros(rows)
    state = np.zeros(1, _STATE)
    return Bundle(
        warm_start,
        weighted,
        entry_stop,
        entry,
        item,
        job,
        cost,
        columns,
        differing,
        point,
        centre,
        share,
        change,
        state,
    )


@kernel
def load_warm_start(node: Node, bundle: Bundle) -> None:
    """Take up the warm start, less the columns that no longer fit."""
    state, warm_start, jobs = bundle.state[0], bundle.warm_start, node.state[0].jobs
    for k in range(jobs):
        job = node.open_job[k]
        bundle.point[k] = max(warm_start.multipliers[job] - node.cheapest[job], 0.0)
    for row in range(len(node.row_residual)):
        bundle.point[jobs + row] = warm_start.multipliers[len(node.choices) + row]
    for k in range(jobs + len(node.row_residual)):
        bundle.centre[k] = bundle.point[k]
    for slot in range(len(bundle.weighted)):
        first, stop = node.first_item[slot], node.first_item[slot + 1]
        load, overfull = zero_sums(), 0
        for item in range(first, stop):
            load = add_to(load, warm_start.columns[node.option[item]], node.time[item])
            overfull |= above(load, node.limit[item])
        bundle.entry_stop[slot] = first
        for item in range(first, stop):
            bundle.entry[item] = UNLISTED
            columns = warm_start.columns[node.option[item]] & ~overfull
            if columns:
                _list(node, bundle, slot, item, columns)
        total, weighted = 0.0, 0
        for column in range(COLUMNS if first < stop else 0):
            warm_start.weight[slot, column] *= 1 - (overfull >> column & 1)
            total += warm_start.weight[slot, column]
            weighted |= (warm_start.weight[slot, column] > 0) << column
        for column in range(COLUMNS if weighted else 0):
            warm_start.weight[slot, column] *= 1 / total
        bundle.weighted[slot] = weighted
    state.steps, state.bound = 0, -np.inf
    node.state[0].work += 12 * node.state[0].items + 60 * len(bundle.weighted)


@inline
def save_warm_start(node: Node, bundle: Bundle) -> None:
    warm_start, jobs = bundle.warm_start, node.state[0].jobs
    for k in range(jobs):
        job = node.open_job[k]
        warm_start.multipliers[job] = bundle.centre[k] + node.cheapest[job]
    for row in range(len(node.row_residual)):
        warm_start.multipliers[len(node.choices) + row] = bundle.centre[jobs + row]
    for item in range(node.state[0].items):
        entry = bundle.entry[item]
        warm_start.columns[node.option[item]] = 0 if entry == UNLISTED else bundle.columns[entry]


@kernel
def compute_shares(node: Node, bundle: Bundle) -> None:
    for item in range(node.state[0].items):
        bundle.share[item] = 0.0
    for slot in range(len(bundle.weighted)):
        for entry in range(node.first_item[slot], bundle.entry_stop[slot]):
            share, columns = 0.0, bundle.columns[entry] & bundle.weighted[slot]
            while columns:
                share += bundle.warm_start.weight[slot, np.uint64(trailing_zeros(columns))]
                columns &= columns - 1
            bundle.share[bundle.item[entry]] = share


@kernel
def step(model: Model, node: Node, relaxation: Relaxation, bundle: Bundle, value: float) -> None:
    """Learn from the knapsacks at the point, whose bound is `value`, and choose the next point."""
    state, entries = bundle.state[0], 0
    for slot in range(len(bundle.weighted)):
        if node.first_item[slot] < node.first_item[slot + 1]:
            _add_column(model, node, relaxation, bundle, slot)
            entries += bundle.entry_stop[slot] - np.int64(node.first_item[slot]) + 12
    if state.steps == 0:
        _set_out(model, node, bundle)
    else:
        _move_centre(node, bundle, value)
    state.steps, state.bound = state.steps + 1, max(state.bound, value)
    for _ in range(BUNDLE.weight_passes):
        for slot in range(len(bundle.weighted)):
            if node.first_item[slot] < bundle.entry_stop[slot]:
                _shift_weight(model, node, bundle, slot)
    node.state[0].work += (1 + BUNDLE.weight_passes) * entries * (8 if len(node.row_residual) else 3)
    state.forecast = _forecast(node, bundle)


@macro
def _list(node: Node, bundle: Bundle, slot: int, item: int, columns: int) -> None:
    entry = bundle.entry[item] = bundle.entry_stop[slot]
    bundle.item[entry], bundle.job[entry], bundle.cost[entry] = item, node.job[item], node.cost[item]
    bundle.columns[entry] = columns
    bundle.entry_stop[slot] += 1


@inline
def _profit(model: Model, node: Node, bundle: Bundle, entry: int) -> float:
    profit: float = bundle.point[bundle.job[entry]] - bundle.cost[entry]
    if len(node.row_residual):
        option = node.option[bundle.item[entry]]
        for use in range(model.first_use[option], model.first_use[option + 1]):
            row = model.use_row[use]
            profit -= max(bundle.point[node.state[0].jobs + row], 0.0) * model.row_scale[row] * model.use_amount[use]
    return profit


@inline
def _add_column(model: Model, node: Node, relaxation: Relaxation, bundle: Bundle, slot: int) -> None:
    """Keep the knapsack's packing in place of the poorest column without weight, unless it is there already."""
    first, weight = node.first_item[slot], bundle.warm_start.weight
    holding_all = ALL_COLUMNS
    for k in range(first, relaxation.picked_stop[slot]):
        item = relaxation.picked[k]
        if bundle.entry[item] == UNLISTED:
            _list(node, bundle, slot, item, 0)
        holding_all &= bundle.columns[bundle.entry[item]]
    profits, sizes = zero_sums(), zero_sums()
    for entry in range(first, bundle.entry_stop[slot]):
        profits = add_to(profits, bundle.columns[entry], _profit(model, node, bundle, entry))
        sizes = add_to(sizes, bundle.columns[entry], 1.0)
    same = holding_all & ~above(sizes, relaxation.picked_stop[slot] - first)
    if same:
        column = trailing_zeros(same)
    else:
        if bundle.weighted[slot] == ALL_COLUMNS:
            _free_lightest(model, node, bundle, slot, largest(profits, ALL_COLUMNS)[0])
        column, _ = smallest(profits, ALL_COLUMNS & ~bundle.weighted[slot])
        for entry in range(first, bundle.entry_stop[slot]):
            bundle.columns[entry] &= ~(1 << column)
        for k in range(first, relaxation.picked_stop[slot]):
            bundle.columns[bundle.entry[relaxation.picked[k]]] |= 1 << column
    if not bundle.weighted[slot]:
        bundle.weighted[slot], weight[slot, column] = 1 << column, 1.0


@inline
def _free_lightest(model: Model, node: Node, bundle: Bundle, slot: int, best: int) -> None:
    weight, lightest = bundle.warm_start.weight, best ^ 1
    for column in range(COLUMNS):
        if column != best and weight[slot, column] < weight[slot, lightest]:
            lightest = column
    count = _differ(node, bundle, slot, lightest, best)
    _move(model, node, bundle, slot, count, lightest, best, weight[slot, lightest])


@inline
def _set_out(model: Model, node: Node, bundle: Bundle) -> None:
    """Make the point the centre, and work the next point out from the weights."""
    jobs, step_size, point = node.state[0].jobs, bundle.warm_start.multipliers[-1], bundle.point
    for k in range(jobs + len(node.row_residual)):
        point[k] += step_size if k < jobs else -step_size * node.row_residual[k - jobs] * model.row_scale[k - jobs]
    compute_shares(node, bundle)
    bundle.state[0].cost = 0.0
    for slot in range(len(bundle.weighted)):
        for entry in range(node.first_item[slot], bundle.entry_stop[slot]):
            _add_share(model, node, bundle, entry, bundle.share[bundle.item[entry]], step_size)


@inline
def _move_centre(node: Node, bundle: Bundle, value: float) -> None:
    """Move the centre to the point if that is better. A good forecast lengthens the step, and a bad one shortens it."""
    state, point, centre = bundle.state[0], bundle.point, bundle.centre
    jobs, step_size = node.state[0].jobs, bundle.warm_start.multipliers[-1]
    gain, hoped = value - state.bound, abs(state.forecast - state.bound)
    factor = BUNDLE.step_growth if gain > 0.4 * hoped else BUNDLE.step_decay if gain < -hoped else 1.0
    factor = factor if 1e-3 < step_size * factor < 1e22 else 1.0
    for k in range(jobs + len(node.row_residual)):
        move = (point[k] - centre[k]) * factor
        if gain > 0:
            centre[k] = point[k] if k < jobs else max(point[k], 0.0)
        point[k] = centre[k] + move
    bundle.warm_start.multipliers[-1] = step_size * factor


@macro
def _add_share(model: Model, node: Node, bundle: Bundle, entry: int, share: float, step_size: float) -> None:
    bundle.state[0].cost += share * bundle.cost[entry]
    bundle.point[bundle.job[entry]] -= step_size * share
    if len(node.row_residual):
        option = node.option[bundle.item[entry]]
        for use in range(model.first_use[option], model.first_use[option + 1]):
            row = model.use_row[use]
            bundle.point[node.state[0].jobs + row] += step_size * share * model.row_scale[row] * model.use_amount[use]


@inline
def _shift_weight(model: Model, node: Node, bundle: Bundle, slot: int) -> None:
    """Move weight from the worst column to the best, until the point has moved so far that they earn the same."""
    profits = zero_sums()
    for entry in range(node.first_item[slot], bundle.entry_stop[slot]):
        profits = add_to(profits, bundle.columns[entry], _profit(model, node, bundle, entry))
    best, most = largest(profits, ALL_COLUMNS)
    worst, least = smallest(profits, bundle.weighted[slot])
    if most > least:
        count = _differ(node, bundle, slot, worst, best)
        curvature = count + (_row_curvature(model, node, bundle, count, best) if len(node.row_residual) else 0.0)
        amount = (most - least) / (bundle.warm_start.multipliers[-1] * curvature)
        _move(model, node, bundle, slot, count, worst, best, min(amount, bundle.warm_start.weight[slot, worst]))


@inline
def _differ(node: Node, bundle: Bundle, slot: int, one: int, other: int) -> int:
    count = 0
    for entry in range(node.first_item[slot], bundle.entry_stop[slot]):
        bundle.differing[np.uint64(count)] = entry
        count += (bundle.columns[entry] >> one ^ bundle.columns[entry] >> other) & 1
    return count


@inline
def _row_curvature(model: Model, node: Node, bundle: Bundle, count: int, target: int) -> float:
    """The squared difference between two columns' use of the rows that have a price."""
    curvature = 0.0
    for sweep in range(2):
        for k in range(count):
            entry = bundle.differing[k]
            sign, option = 2 * (bundle.columns[entry] >> target & 1) - 1, node.option[bundle.item[entry]]
            for use in range(model.first_use[option], model.first_use[option + 1]):
                row = model.use_row[use]
                if sweep == 0:
                    bundle.change[row] += sign * model.row_scale[row] * model.use_amount[use]
                else:
                    curvature += bundle.change[row] ** 2 * (bundle.point[node.state[0].jobs + row] > 0)
                    bundle.change[row] = 0.0
    return curvature


@inline
def _move(
    model: Model, node: Node, bundle: Bundle, slot: int, count: int, source: int, target: int, amount: float
) -> None:
    """Move weight between two columns, whose `count` differing entries have just been listed."""
    weight, step_size = bundle.warm_start.weight, bundle.warm_start.multipliers[-1]
    for k in range(count):
        entry = bundle.differing[k]
        _add_share(model, node, bundle, entry, amount * (2 * (bundle.columns[entry] >> target & 1) - 1), step_size)
    weight[slot, source] -= amount
    weight[slot, target] += amount
    bundle.weighted[slot] = bundle.weighted[slot] & ~((weight[slot, source] <= 0) << source) | 1 << target


@inline
def _forecast(node: Node, bundle: Bundle) -> float:
    jobs, total = node.state[0].jobs, 0.0
    for k in range(jobs + len(node.row_residual)):
        multiplier = bundle.point[k] if k < jobs else max(bundle.point[k], 0.0)
        total += multiplier * (bundle.point[k] - bundle.centre[k])
    return float(bundle.state[0].cost + total / bundle.warm_start.multipliers[-1])
