"""Shrink a large knapsack to its core: the items whose fate the linear relaxation leaves in doubt.

Put any price >= 0 on time; an item's profit less the price of its time is its *surplus*. No packing earns more than

    top = price * length + the sum of the positive surpluses

and one that leaves out an item with a positive surplus, or takes one with a negative, earns at most top - |surplus|.
So an item with |surplus| > radius can be fixed by that sign: every packing that differs earns less than top - radius.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reallot.solver.compiled import Floats, Indices, inline, summing
from reallot.solver.lagrange.branch_and_bound.knapsack import Knapsack
from reallot.solver.lagrange.branch_and_bound.tree_params import KNAPSACK
from reallot.solver.problem import Ints


class KnapsackCore(NamedTuple):
    """How a slot's knapsack was cut down. Uncut, its `top` and `radius` are infinite."""

    price: float
    top: float
    radius: float
    floor: float  # top - radius
    items: int  # in the knapsack
    residual: int  # the time left for them
    fixed_profit: float  # the profit of the items taken outside it


@inline
def keep_core(
    knapsack: Knapsack, picked: Indices, count: int, residual: int, price: float, radius: float
) -> tuple[int, int, float, int]:
    """Pick the items that are surely in, and keep in the knapsack those in doubt that fit beside them."""
    fixed_profit, picks = 0.0, 0
    for i in range(count):
        taken = knapsack.profit[i] - price * knapsack.time[i] > radius
        picked[np.uint64(picks)] = knapsack.item[i]
        picks += taken
        residual -= taken * knapsack.time[i]
        fixed_profit += taken * knapsack.profit[i]
    kept = 0
    for i in range(count):
        item, profit, time, k = knapsack.item[i], knapsack.profit[i], knapsack.time[i], np.uint64(kept)
        knapsack.item[k], knapsack.profit[k], knapsack.time[k], knapsack.limit[k] = item, profit, time, residual
        kept += (abs(profit - price * time) <= radius) & (time <= residual)
    return kept, residual, fixed_profit, picks


@inline
def price_time(knapsack: Knapsack, count: int, length: int) -> tuple[float, float]:
    """The price with the lowest `top`, and that top. Each guess is the mean profit per time of the undecided items."""
    price = 0.0
    over_profit, over_time = _above(knapsack.profit, knapsack.time, count, price)
    under_profit, under_time = 0.0, 0.0
    profit, time = over_profit, over_time
    for _ in range(KNAPSACK.max_price_passes if over_time > length else 0):
        price = max((over_profit - under_profit) / (over_time - under_time), 0.0)
        profit, time = _above(knapsack.profit, knapsack.time, count, price)
        if not under_time < time < over_time:
            break
        if time > length:
            over_profit, over_time = profit, time
        else:
            under_profit, under_time = profit, time
    return price, profit + price * (length - time)


@summing
def _above(profits: Floats, times: Ints, count: int, price: float) -> tuple[float, float]:
    """Profit and time of the items with a positive surplus."""
    profit, time = 0.0, 0.0
    for i in range(count):
        item_profit, item_time = profits[i], np.float64(times[i])
        positive = item_profit > price * item_time
        profit += item_profit if positive else 0.0
        time += item_time if positive else 0.0
    return profit, time
