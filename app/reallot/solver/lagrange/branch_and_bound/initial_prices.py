"""A first guess at the multipliers, from the linear relaxation: a dual price on each slot's time and on each row.

A step here is one pass over the options and has few unknowns, so it gets near the best prices long before the
knapsacks would. It only steers: no bound is taken from it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reallot.solver.compiled import Floats, entry, inline, macro
from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.lagrange.branch_and_bound.slices import SLICE
from reallot.solver.lagrange.branch_and_bound.tree_params import ROOT


class Prices(NamedTuple):
    """Slots come first, then rows. Each is measured in typical jobs, so that one first step suits them all."""

    price: Floats
    scale: Floats
    capacity: Floats
    excess: Floats
    step: Floats  # signed as the last excess; one more at the end, for all prices together
    priced_cost: Floats  # by option
    cheapest: Floats  # by job: its least priced cost
    second: Floats  # by job: its next


def initial_prices(model: Model, over: Callable[[], bool]) -> Prices:
    slots, jobs = len(model.slot_length), len(model.first_option) - 1
    squares = np.bincount(model.slot, model.time.astype(float) ** 2, slots)
    scale = np.concatenate([np.sqrt(np.bincount(model.slot, minlength=slots) / (squares + 1e-9)), model.row_scale])
    capacity = np.concatenate([model.slot_length, model.row_capacity]) * scale
    step = np.append(np.full(len(scale), 0.05 * model.cost.mean() + 0.01), 0.1)
    price, excess = np.zeros((2, len(scale)))
    cheapest, second = np.empty((2, jobs))
    prices = Prices(price, scale, capacity, excess, step, np.empty(len(model.job)), cheapest, second)
    steps = min(ROOT.price_steps, 1 + SLICE // (3 * (len(model.job) + len(model.use_row))))
    for _ in range(0, ROOT.price_steps, steps):
        _adjust(model, prices, steps)
        if over():
            break
    return prices


def first_multipliers(model: Model, prices: Prices) -> Floats:
    """Between a job's two least priced costs the linear bound is the same, and the knapsacks' is usually higher."""
    step_size = 0.2 * (prices.second - prices.cheapest).mean() + 0.01
    return np.concatenate([(prices.cheapest + prices.second) / 2, prices.price[len(model.slot_length) :], [step_size]])


@entry
def _adjust(model: Model, prices: Prices, steps: int) -> None:
    """Raise the price of what is overdrawn and lower the rest, in steps that shrink when the sign turns.

    Where all slots are short, each price alone only passes jobs to the others, so they also move together.
    """
    price, excess, step = prices.price, prices.excess, prices.step
    for _ in range(steps):
        overdrawn = 0.0
        for k in range(len(price)):
            overdrawn += price[k] * excess[k]
        step[-1] = _next_step(step[-1], overdrawn, 0.3)
        for k in range(len(price)):
            if excess[k] > 0 or price[k] > 0:
                step[k] = _next_step(step[k], excess[k], 1e22)
                price[k] = max(price[k] * (1 + step[-1]) + step[k], 0.0)
        _choose_cheapest(model, prices)


@macro
def _next_step(step: float, excess: float, most: float) -> float:
    size = min(abs(step) * (0.7 if step * excess < 0 else 1.2), most)
    return size if excess > 0 else -size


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
