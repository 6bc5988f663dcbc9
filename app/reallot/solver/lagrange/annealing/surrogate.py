"""A surrogate is what one cooling minimises in place of the levels: one cost, with dual prices and a temperature."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from reallot.solver.compiled import Flags, Floats
from reallot.solver.lagrange.annealing.annealing_params import COOLING, SURROGATE
from reallot.solver.lagrange.dual_prices import improve_prices, priced
from reallot.solver.lagrange.search_params import DUAL_PRICES
from reallot.solver.lagrange.structure import Structure
from reallot.solver.problem import Ints


@dataclass(frozen=True)
class Surrogate:
    cost: Floats
    price: Floats  # by constraint
    priced: Floats  # by option; infinite where the option is out of play
    swaps: Flags  # options that change who is served, and are in play at any price
    temperature: float  # the first
    soft_slots: bool = True
    repair_share: float = COOLING.repair_share

    def near(self, structure: Structure, choice: Ints, value: Floats, temperature: float) -> Flags:
        """The options in play: their priced cost is at most a few temperatures above the `value` of the job's own."""
        most = (value[choice] + SURROGATE.core_width * temperature)[structure.model.option_job]
        near = self.swaps | ((self.priced <= most) & (self.priced < np.inf))
        near[choice] = True
        return near


class SurrogateBuilder:
    """Keeps the weights of the levels and the prices from one cooling to the next."""

    def __init__(self, structure: Structure, over: Callable[[], bool]) -> None:
        self.structure, self.over = structure, over
        self.cost_scale = DUAL_PRICES.cost_scale * structure.spread(structure.extra[-1].astype(float))
        self.level_weights = np.ones(structure.problem.levels)
        self.cost = structure.blend(self.level_weights)
        self.prices: dict[str, Floats] = {}

    def cheapest(self) -> Ints:
        return self.structure.model.cheapest(self.cost)

    def strict(self) -> Floats:
        return self.structure.blend(SURROGATE.strict_factor * self.level_weights)

    def blended(self, start: Ints, incumbent: Ints, may_swap: Flags) -> Surrogate:
        """All the later levels at once, for the jobs that `start` serves. Jobs that `may_swap` can trade places."""
        structure, job = self.structure, self.structure.model.option_job
        # A level that is only a few steps above its least weighs more, so that those steps are taken too.
        steps = structure.extra[:, incumbent].sum(axis=1) / structure.step
        self.cost = structure.blend(self.level_weights * np.clip(100 / np.maximum(1, steps), 1, 8))
        left_out = structure.leaves_out[start][job]
        swaps = may_swap[job] & (structure.leaves_out | left_out) & structure.fits
        return self._priced("blended", self.cost, structure.leaves_out == left_out, swaps, incumbent)

    def last_level(self, incumbent: Ints) -> Surrogate:
        """The last level alone: each job keeps to options that cost what its own does in every other level."""
        structure = self.structure
        alike = structure.fits.copy()
        for extra in structure.extra[:-1]:
            alike &= extra == extra[incumbent][structure.model.option_job]
        surrogate = self._priced("last", structure.extra[-1].astype(float), alike, np.zeros_like(alike), incumbent)
        return replace(surrogate, repair_share=COOLING.tight_repair_share)

    def service_levels(self) -> Surrogate:
        """The service levels, when the slots cannot hold all that the rows allow. The penalties stand in for prices."""
        structure = self.structure
        later = np.where(structure.leaves_out, 0, self.cost)
        tie_break = SURROGATE.tie_break_weight * np.log1p(later / self.cost_scale)
        cost = structure.service_cost(structure.service_levels - 1, slice(None)) + tie_break
        cost[~structure.fits] = np.inf
        return Surrogate(cost, np.zeros(len(structure.unit)), cost, structure.leaves_out, SURROGATE.service_temperature)

    def reweigh(self, found: Ints, incumbent: Ints) -> None:
        """Double the weight of a level that a cooling left clearly worse than the incumbent's."""
        own, known = (self.structure.extra[:, choice].sum(axis=1) for choice in (found, incumbent))
        level = np.flatnonzero(own != known)[:1]
        self.level_weights[level] *= np.where(own[level] > 1.1 * known[level], 2, 1)

    def drop_prices(self) -> None:
        """Prices for jobs that do not all fit grow without end, and are a poor start for the next cooling."""
        self.prices.clear()

    def _priced(self, kind: str, cost: Floats, in_play: Flags, swaps: Flags, incumbent: Ints) -> Surrogate:
        structure, model = self.structure, self.structure.model
        own = np.where(in_play, np.where(structure.leaves_out, 0, cost), np.inf)
        unit = np.where(structure.binds, structure.unit, np.inf)
        if kind in self.prices:
            start, step, steps = self.prices[kind], self.cost_scale / 10, DUAL_PRICES.later_steps
        else:
            start, step, steps = np.zeros_like(unit), self.cost_scale, DUAL_PRICES.first_steps
        price = self.prices[kind] = improve_prices(model, own, unit, start, step, steps, self.over)
        at_price = priced(model, own, price)
        # The better the plan, the less its jobs pay over their cheapest options, and the colder it is worth going.
        reduced = at_price[incumbent] - model.least(at_price)
        reduced = reduced[(reduced > 1e-3 * self.cost_scale) & (reduced < np.inf)]
        temperature = self.cost_scale / 10
        if len(reduced):
            temperature = min(self.cost_scale, SURROGATE.temperature_ratio * float(np.median(reduced)))
        return Surrogate(cost, price, at_price, swaps, temperature)
