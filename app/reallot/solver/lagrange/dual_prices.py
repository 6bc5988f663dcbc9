"""A dual price for every constraint, by the volume algorithm of Barahona and Anbil.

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
from reallot.solver.lagrange.constraint_model import ConstraintModel, add_load, carry_loads
from reallot.solver.lagrange.search_params import DUAL_PRICES
from reallot.solver.problem import NO_SLOT


class VolumeState(NamedTuple):
    price: Floats  # the best so far
    trial: Floats
    direction: Floats  # a running mean of the excess, in units
    unit: Floats  # a typical amount on each constraint; infinite where the constraint is to have no price
    rate: Floats  # work space: what a unit of an option's use or time costs, by its first constraint
    load: Floats  # work space
    state: Floats  # the best bound, and the length of a step


def improve_prices(
    model: ConstraintModel,
    cost: Floats,
    unit: Floats,
    price: Floats,
    cost_scale: float,
    steps: int,
    over: Callable[[], bool],
) -> Floats:
    """Improve `price`. An option of infinite cost is ruled out; `cost_scale` is a typical difference between costs."""
    size = len(price)
    volume = VolumeState(
        price.copy(),
        price.copy(),
        np.zeros(size),
        unit,
        np.zeros(size),
        np.zeros(size),
        np.array([-np.inf, cost_scale]),
    )
    at_once = 1 + DUAL_PRICES.options_per_call // (len(cost) + 1)
    for done in range(0, steps, at_once):
        if over():
            break
        _volume_steps(model, cost, volume, min(at_once, steps - done))
    return volume.price


def priced(model: ConstraintModel, cost: Floats, price: Floats) -> Floats:
    """Each option's cost with what it takes at these prices."""
    result = np.empty_like(cost)
    _price_all(model, cost, price, np.empty_like(price), result)
    return result


def safe_bound(model: ConstraintModel, cost: Floats, price: Floats) -> float:
    """The bound at these prices, less all that rounding can have added.

    Each side is a sum of non-negative terms, so its relative error is at most one rounding for each operation on the
    way: the constraints summed into a rate, the uses summed into a charge, and a few products and conversions.
    """
    operations = len(price) + int(np.diff(model.first_use).max(initial=0)) + 8
    paid, held = math.fsum(model.least(priced(model, cost, price)).tolist()), math.fsum(price * model.capacity)
    return paid - held - operations * math.ulp(1.0) * (paid + held)


@inline
def _set_rates(model: ConstraintModel, price: Floats, rate: Floats) -> None:
    for constraint in range(len(price) - 1, -1, -1):
        later_dues = rate[constraint + 1] if constraint + 1 < model.slot_end[constraint] else 0.0
        rate[constraint] = price[constraint] + later_dues


@inline
def _charge(model: ConstraintModel, rate: Floats, option: int) -> float:
    charge = 0.0
    for use in range(model.first_use[option], model.first_use[option + 1]):
        charge += rate[model.use_row[use]] * model.use_amount[use]
    if model.due_constraint[option] != NO_SLOT:
        charge += rate[model.due_constraint[option]] * model.time[option]
    return charge


@entry
def _price_all(model: ConstraintModel, cost: Floats, price: Floats, rate: Floats, result: Floats) -> None:
    _set_rates(model, price, rate)
    for option in range(len(cost)):
        result[option] = cost[option] + _charge(model, rate, option)


@inline
def _relax(model: ConstraintModel, cost: Floats, volume: VolumeState) -> float:
    """The bound at the trial prices; leaves the loads of the cheapest options in `load`."""
    load, bound = volume.load, 0.0
    _set_rates(model, volume.trial, volume.rate)
    for constraint in range(len(load)):
        load[constraint] = 0.0
        bound -= volume.trial[constraint] * model.capacity[constraint]
    for job in range(len(model.first_option) - 1):
        best, least = model.first_option[job], np.inf
        for option in range(model.first_option[job], model.first_option[job + 1]):
            if cost[option] < least:
                value = cost[option] + _charge(model, volume.rate, option)
                if value < least:
                    best, least = option, value
        bound += least
        add_load(model, best, load)
    carry_loads(model, load)
    return bound


@entry
def _volume_steps(model: ConstraintModel, cost: Floats, volume: VolumeState, steps: int) -> None:
    """Step from the best prices along the mean excess: further after a gain, less far after a loss."""
    price, trial, direction, unit, _, load, state = volume
    for _step in range(steps):
        bound = _relax(model, cost, volume)
        gained = bound > state[0]
        share = DUAL_PRICES.weight_after_gain if gained else DUAL_PRICES.weight_after_loss
        share = 1.0 if state[0] == -np.inf else share
        state[0] = max(state[0], bound)
        state[1] *= DUAL_PRICES.step_growth if gained else DUAL_PRICES.step_decay
        longest = 1e-9
        for constraint in range(len(price)):
            if gained:
                price[constraint] = trial[constraint]
            subgradient = (load[constraint] - model.capacity[constraint]) / unit[constraint]
            direction[constraint] += share * (subgradient - direction[constraint])
            if price[constraint] > 0 or direction[constraint] > 0:
                longest = max(longest, abs(direction[constraint]))
        for constraint in range(len(price)):
            move = state[1] * direction[constraint] / longest / unit[constraint]
            trial[constraint] = max(0.0, price[constraint] + move)
