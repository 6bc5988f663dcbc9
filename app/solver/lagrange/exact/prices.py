"""A first guess at the multipliers, from the linear relaxation: put a price on each slot's time and on each row.

A step here costs one pass over the options and has few unknowns, so it gets near the top long before the knapsacks
would. It only guides: no bound is taken from it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from app.solver.lagrange.exact.compiled import Floats, entry, inline
from app.solver.lagrange.exact.model import Model


class Prices(NamedTuple):
    """Slots come first, then rows. Each is measured in typical jobs, so that one step length suits them all."""

    price: Floats
    scale: Floats
    capacity: Floats
    excess: Floats
    drift: Floats  # the excess, smoothed
    stride: Floats
    priced_cost: Floats  # by option
    cheapest: Floats  # by job: its least priced cost
    second: Floats  # by job: its next


def new_prices(model: Model) -> Prices:
    slots, jobs = len(model.slot_length), len(model.first_option) - 1
    squares = np.bincount(model.slot, model.time.astype(float) ** 2, slots)
    scale = np.concatenate([np.sqrt(np.bincount(model.slot, minlength=slots) / (squares + 1e-9)), model.row_scale])
    capacity = np.concatenate([model.slot_length, model.row_capacity]) * scale
    price, excess, drift = np.zeros((3, len(scale)))
    stride = np.full(len(scale), 0.05 * model.cost.mean() + 0.01)
    cheapest, second = np.empty((2, jobs))
    return Prices(price, scale, capacity, excess, drift, stride, np.empty(len(model.job)), cheapest, second)


@entry
def adjust_prices(model: Model, prices: Prices, steps: int) -> None:
    """Raise the price of what is overdrawn and lower the rest, in strides that shrink when the sign turns."""
    for _ in range(steps):
        _choose_cheapest(model, prices)
        for k in range(len(prices.price)):
            if prices.price[k] == 0 and prices.excess[k] <= 0:
                continue
            turned = prices.excess[k] * prices.drift[k] < 0
            prices.stride[k] = min(prices.stride[k] * (0.7 if turned else 1.2), 1e25)
            prices.drift[k] = prices.excess[k]
            prices.price[k] = max(prices.price[k] + prices.stride[k] * np.sign(prices.excess[k]), 0.0)
    _choose_cheapest(model, prices)


@inline
def _choose_cheapest(model: Model, prices: Prices) -> None:
    slots = len(model.slot_length)
    for k in range(len(prices.price)):
        prices.excess[k] = -prices.capacity[k]
    for option in range(len(model.job)):
        slot = model.slot[option]
        prices.priced_cost[option] = model.cost[option] + prices.price[slot] * prices.scale[slot] * model.time[option]
    for option in range(len(model.job) if len(model.use_row) else 0):
        for use in range(model.first_use[option], model.first_use[option + 1]):
            k = slots + model.use_row[use]
            prices.priced_cost[option] += prices.price[k] * prices.scale[k] * model.use_amount[use]
    for job in range(len(prices.cheapest)):
        best, least, second = 0, np.inf, np.inf
        for k in range(model.first_option[job], model.first_option[job + 1]):
            cost = prices.priced_cost[model.by_job[np.uint64(k)]]
            second = min(second, max(least, cost))
            best, least = k if cost < least else best, min(least, cost)
        prices.cheapest[job], prices.second[job] = least, second if second < np.inf else least
        option = model.by_job[best]
        prices.excess[model.slot[option]] += model.time[option] * prices.scale[model.slot[option]]
        for use in range(model.first_use[option], model.first_use[option + 1]):
            k = slots + model.use_row[use]
            prices.excess[k] += model.use_amount[use] * prices.scale[k]


def multipliers(model: Model, prices: Prices) -> Floats:
    """Between a job's two least priced costs the linear bound is the same, and the knapsacks' is usually higher."""
    return np.concatenate([(prices.cheapest + prices.second) / 2, prices.price[len(model.slot_length) :]])
