"""Shrink a large knapsack to its core: the items whose fate the linear relaxation leaves in doubt.

Put any price >= 0 on time; an item's profit less the price of its time is its *surplus*. No packing earns more than

    top = price * length + the sum of the positive surpluses

and one that leaves out an item with a positive surplus, or takes one with a negative, earns at most top - |surplus|.
So the items with |surplus| > doubt can be decided by its sign: every packing that differs earns less than top - doubt.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reallot.solver.compiled import Floats, Indices, inline, summing
from reallot.solver.lagrange.branch_and_bound.knapsack import Sack
from reallot.solver.problem import Ints

MAX_PASSES = 30


class Core(NamedTuple):
    """How a slot's knapsack was cut down. Uncut, its `top` and `doubt` are infinite."""

    price: float
    top: float
    doubt: float
    floor: float  # top - doubt
    items: int  # in the sack
    room: int  # for them
    sure: float  # the profit of the items taken outside it


@inline
def keep_core(
    sack: Sack, picked: Indices, count: int, room: int, price: float, doubt: float
) -> tuple[int, int, float, int]:
    """Pick the items that are surely in, and keep in the sack those in doubt that fit beside them."""
    sure, picks = 0.0, 0
    for i in range(count):
        taken = sack.profit[i] - price * sack.time[i] > doubt
        picked[np.uint64(picks)] = sack.item[i]
        picks, room, sure = picks + taken, room - taken * sack.time[i], sure + taken * sack.profit[i]
    kept = 0
    for i in range(count):
        item, profit, time, k = sack.item[i], sack.profit[i], sack.time[i], np.uint64(kept)
        sack.item[k], sack.profit[k], sack.time[k], sack.limit[k] = item, profit, time, room
        kept += (abs(profit - price * time) <= doubt) & (time <= room)
    return kept, room, sure, picks


@inline
def price_time(sack: Sack, count: int, length: int) -> tuple[float, float]:
    """The price with the lowest `top`, and that top. Each guess is the mean profit per time of the undecided items."""
    price = 0.0
    over_profit, over_time = _above(sack.profit, sack.time, count, price)
    under_profit, under_time = 0.0, 0.0
    profit, time = over_profit, over_time
    for _ in range(MAX_PASSES if over_time > length else 0):
        price = max((over_profit - under_profit) / (over_time - under_time), 0.0)
        profit, time = _above(sack.profit, sack.time, count, price)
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
