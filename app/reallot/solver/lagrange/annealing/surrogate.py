"""What a cooling aims at: its costs, its prices, its temperature and the options in play."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from reallot.solver.compiled import Flags, Floats
from reallot.solver.lagrange.dual_prices import ascend, priced
from reallot.solver.lagrange.structure import Terrain
from reallot.solver.problem import Ints

HEAT = 1.8  # the first temperature, over the median reduced cost of the displaced jobs
STRIDE = 0.15  # of the last level's spread: the first step of the prices, and the highest first temperature
REACH = 10.0  # in temperatures: an option dearer than its job's own by more than this is out of play
FIRST_STEPS, LATER_STEPS = 80, 30
CROWDED_HEAT, TIE = 0.25, 0.03  # in jobs
BRIMFUL_MENDING = 0.4  # where the slots have no time to spare
STRICT = 30.0


@dataclass(frozen=True)
class Guide:
    cost: Floats
    price: Floats
    priced: Floats  # by option; infinite where the option is out of play
    swaps: Flags  # options that change who is served, and are in play at any price
    temperature: float  # the first
    soft_slots: bool = True
    mending: float = 0.04  # the share of the allowance kept for it

    def near(self, terrain: Terrain, choice: Ints, worth: Floats, temperature: float) -> Flags:
        """The options in play, where each job would pay the `worth` of its own option for another."""
        most = (worth[choice] + REACH * temperature)[terrain.model.option_job]
        near = self.swaps | ((self.priced <= most) & (self.priced < np.inf))
        near[choice] = True
        return near


class Guides:
    """Keeps the weights of the levels and the prices from one cooling to the next."""

    def __init__(self, terrain: Terrain, over: Callable[[], bool]) -> None:
        self.terrain, self.over = terrain, over
        self.stride = STRIDE * terrain.spread(terrain.extra[-1].astype(float))
        self.strictness = np.ones(terrain.problem.levels)
        self.cost = terrain.blend(self.strictness)
        self.prices: dict[str, Floats] = {}

    def cheapest(self) -> Ints:
        return self.terrain.model.cheapest(self.cost)

    def strict(self) -> Floats:
        return self.terrain.blend(STRICT * self.strictness)

    def blended(self, start: Ints, best: Ints, may_swap: Flags) -> Guide:
        """All the later levels at once, for the jobs that `start` serves. Jobs that `may_swap` can trade places."""
        terrain, job = self.terrain, self.terrain.model.option_job
        # The nearer a level is to its floor, the more its last steps are worth pressing for.
        steps = terrain.extra[:, best].sum(axis=1) / terrain.step
        self.cost = terrain.blend(self.strictness * np.clip(100 / np.maximum(1, steps), 1, 8))
        left_out = terrain.leaves_out[start][job]
        swaps = may_swap[job] & (terrain.leaves_out | left_out) & terrain.fits
        return self._priced("blended", self.cost, terrain.leaves_out == left_out, swaps, best)

    def last_level(self, best: Ints) -> Guide:
        """The last level alone: each job keeps to options that cost what its own does in every other level."""
        terrain = self.terrain
        alike = terrain.fits.copy()
        for extra in terrain.extra[:-1]:
            alike &= extra == extra[best][terrain.model.option_job]
        guide = self._priced("last", terrain.extra[-1].astype(float), alike, np.zeros_like(alike), best)
        return replace(guide, mending=BRIMFUL_MENDING)

    def crowded(self) -> Guide:
        """The service levels, when the slots cannot hold all that the rows allow. The fines stand in for prices."""
        terrain = self.terrain
        later = np.where(terrain.leaves_out, 0, self.cost)
        cost = terrain.service_cost(terrain.service_levels - 1, slice(None)) + TIE * np.log1p(later / self.stride)
        cost[~terrain.fits] = np.inf
        return Guide(cost, np.zeros(len(terrain.unit)), cost, terrain.leaves_out, CROWDED_HEAT)

    def learn(self, found: Ints, best: Ints) -> None:
        """A level that a cooling left clearly worse than it can be was weighed too lightly."""
        own, known = (self.terrain.extra[:, choice].sum(axis=1) for choice in (found, best))
        level = np.flatnonzero(own != known)[:1]
        self.strictness[level] *= np.where(own[level] > 1.1 * known[level], 2, 1)

    def forget(self) -> None:
        """Drop prices that were chasing a plan that may not exist."""
        self.prices.clear()

    def _priced(self, kind: str, cost: Floats, in_play: Flags, swaps: Flags, best: Ints) -> Guide:
        terrain, model = self.terrain, self.terrain.model
        own = np.where(in_play, np.where(terrain.leaves_out, 0, cost), np.inf)
        unit = np.where(terrain.binds, terrain.unit, np.inf)
        if kind in self.prices:
            price = ascend(model, own, unit, self.prices[kind], self.stride / 10, LATER_STEPS, self.over)
        else:
            price = ascend(model, own, unit, np.zeros_like(unit), self.stride, FIRST_STEPS, self.over)
        self.prices[kind] = price
        at_price = priced(model, own, price)
        # The better the plan, the less its jobs pay over their cheapest options, and the colder it is worth going.
        reduced = at_price[best] - model.least(at_price)
        reduced = reduced[(reduced > 1e-3 * self.stride) & (reduced < np.inf)]
        temperature = min(self.stride, HEAT * float(np.median(reduced))) if len(reduced) else self.stride / 10
        return Guide(cost, price, at_price, swaps, temperature)
