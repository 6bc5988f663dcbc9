"""A price for every limit, by the volume algorithm of Barahona and Anbil.

For any prices p >= 0 and any feasible choice, cost >= cost + p . (load - capacity). The right side is least where
each job takes its cheapest option at those prices, so that sum, less p . capacity, is a lower bound. The best prices
give the bound of the linear relaxation, and tell the search which options are worth a look.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reallot.solver.compiled import Floats, entry, inline
from reallot.solver.lagrange.constraint_model import Model, add_load, carry_loads
from reallot.solver.problem import NO_SLOT

OPTIONS_PER_CALL = 400_000  # about a millisecond


class Ascent(NamedTuple):
    price: Floats  # the best so far
    trial: Floats
    direction: Floats  # a running mean of the excess, in units
    unit: Floats  # a typical amount on each limit; infinite where the limit is to have no price
    rate: Floats  # work space: what a unit of an option's use or time costs, by its first limit
    load: Floats  # work space
    state: Floats  # the best bound, and the length of a step


def ascend(
    model: Model, cost: Floats, unit: Floats, price: Floats, stride: float, steps: int, over: Callable[[], bool]
) -> Floats:
    """Improve `price`. An option of infinite cost is ruled out; `stride` is a typical difference between costs."""
    size = len(price)
    ascent = Ascent(
        price.copy(), price.copy(), np.zeros(size), unit, np.zeros(size), np.zeros(size), np.array([-np.inf, stride])
    )
    at_once = 1 + OPTIONS_PER_CALL // (len(cost) + 1)
    for done in range(0, steps, at_once):
        if over():
            break
        _ascend(model, cost, ascent, min(at_once, steps - done))
    return ascent.price


def priced(model: Model, cost: Floats, price: Floats) -> Floats:
    """Each option's cost with what it takes at these prices."""
    result = np.empty_like(cost)
    _price_all(model, cost, price, np.empty_like(price), result)
    return result


def safe_bound(model: Model, cost: Floats, price: Floats) -> float:
    """The bound at these prices, less all that rounding can have added.

    Each side is a sum of non-negative terms, so its relative error is at most one rounding for each operation on the
    way: the limits summed into a rate, the uses summed into a charge, and a few products and conversions.
    """
    operations = len(price) + int(np.diff(model.first_use).max(initial=0)) + 8
    paid, held = math.fsum(model.least(priced(model, cost, price)).tolist()), math.fsum(price * model.capacity)
    return paid - held - operations * math.ulp(1.0) * (paid + held)


@inline
def _set_rates(model: Model, price: Floats, rate: Floats) -> None:
    for limit in range(len(price) - 1, -1, -1):
        rate[limit] = price[limit] + (rate[limit + 1] if limit + 1 < model.slot_end[limit] else 0.0)


@inline
def _charge(model: Model, rate: Floats, option: int) -> float:
    charge = 0.0
    for use in range(model.first_use[option], model.first_use[option + 1]):
        charge += rate[model.use_row[use]] * model.use_amount[use]
    if model.due_limit[option] != NO_SLOT:
        charge += rate[model.due_limit[option]] * model.time[option]
    return charge


@entry
def _price_all(model: Model, cost: Floats, price: Floats, rate: Floats, result: Floats) -> None:
    _set_rates(model, price, rate)
    for option in range(len(cost)):
        result[option] = cost[option] + _charge(model, rate, option)


@inline
def _relax(model: Model, cost: Floats, ascent: Ascent) -> float:
    """The bound at the trial prices; leaves the loads of the cheapest options in `load`."""
    load, bound = ascent.load, 0.0
    _set_rates(model, ascent.trial, ascent.rate)
    for limit in range(len(load)):
        load[limit] = 0.0
        bound -= ascent.trial[limit] * model.capacity[limit]
    for job in range(len(model.first_option) - 1):
        best, least = model.first_option[job], np.inf
        for option in range(model.first_option[job], model.first_option[job + 1]):
            if cost[option] < least:
                value = cost[option] + _charge(model, ascent.rate, option)
                if value < least:
                    best, least = option, value
        bound += least
        add_load(model, best, load)
    carry_loads(model, load)
    return bound


@entry
def _ascend(model: Model, cost: Floats, ascent: Ascent, steps: int) -> None:
    """Step from the best prices along the mean excess: further after a gain, less far after a loss."""
    price, trial, direction, unit, _, load, state = ascent
    for _step in range(steps):
        bound = _relax(model, cost, ascent)
        gained = bound > state[0]
        share = 1.0 if state[0] == -np.inf else 0.3 if gained else 0.1
        state[0] = max(state[0], bound)
        state[1] *= 1.3 if gained else 0.9
        longest = 1e-9
        for limit in range(len(price)):
            if gained:
                price[limit] = trial[limit]
            direction[limit] += share * ((load[limit] - model.capacity[limit]) / unit[limit] - direction[limit])
            if price[limit] > 0 or direction[limit] > 0:
                longest = max(longest, abs(direction[limit]))
        for limit in range(len(price)):
            trial[limit] = max(0.0, price[limit] + state[1] * direction[limit] / longest / unit[limit])
