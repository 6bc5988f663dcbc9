"""How to serve the jobs that are served: one cooling of the annealer, steered by prices.

Rows stay hard, since a good packing of them may be hard to find again. Slots are soft: at first their time trades at
its price with little fine for running over, so jobs pass through full slots freely. The fines then rise until the
overruns are gone.
"""

from __future__ import annotations

import random
from dataclasses import dataclass

import numpy as np

from app.solver.lagrange.allowance import Allowance
from app.solver.lagrange.anneal import TOLL, Walk, sweeps_per_call
from app.solver.lagrange.compiled import Flags, Floats
from app.solver.lagrange.core import Core, extract
from app.solver.lagrange.prices import priced
from app.solver.lagrange.terrain import Terrain
from app.solver.problem import Ints

COOLING = 0.2  # the last temperature over the first
FIRST_BEND, LAST_BEND = 0.7, 20.0  # the fine for a job's worth of excess, in temperatures
LAST_SHARE = 0.5  # and at the end, this share of the limit's price on top
FIRST_TOLERANCE, LAST_TOLERANCE = 0.5, 0.05
ADAPTATION = 64.0  # the sum of the gains over a cooling
REACH = 10.0  # in temperatures: an option dearer than its job's own by more than this is out of the core
STAGES = 16
MENDINGS, MENDING_SWEEPS, MENDING_GAIN = 24, 12, 0.1
OPTIONS_PER_WORK = 4  # building a core


@dataclass(frozen=True)
class Guide:
    cost: Floats
    price: Floats
    priced: Floats  # by option
    temperature: float  # the first
    swaps: Flags  # the options that change which jobs are served, and are in play


class Cooling:
    def __init__(self, terrain: Terrain, guide: Guide, choice: Ints, seed: int) -> None:
        self.terrain, self.guide, self.choice, self.rng = terrain, guide, choice.copy(), random.Random(seed)
        self.pressure = np.ones(len(guide.price))
        last_of_slot = terrain.model.slot_end == np.arange(len(guide.price)) + 1
        self.watched = terrain.binds & (last_of_slot | (guide.price > 0))
        self.hard_bend = hard_bend(terrain, guide.cost)

    def run(self, allowance: Allowance) -> Ints:
        """The choice at the end. It is infeasible if mending failed."""
        cooling, gain = allowance.part(0.95), 0.01
        stages = int(np.clip(cooling.size() / len(self.guide.cost) / 2, 3, STAGES))
        while not cooling.over():
            until = min(1.0, cooling.progress() + 1 / stages)
            core, walk = self._open(cooling)
            while (before := cooling.progress()) < until and not cooling.over():
                sweeps = sweeps_per_call(core, cooling.work / stages / 2)
                tolerance = FIRST_TOLERANCE + (LAST_TOLERANCE - FIRST_TOLERANCE) * before
                cooling.spend(walk.advance(core, sweeps, self._tune(core, walk, before), tolerance, gain))
                gain = min(0.2, ADAPTATION * (cooling.progress() - before) / sweeps)
            self._close(core, walk, best=cooling.over())
        for _ in range(MENDINGS):
            if allowance.run.over() or (self.terrain.model.excess(self.choice) <= 0).all():
                break
            core, walk = self._open(cooling)
            mending = Allowance(allowance.run, MENDING_SWEEPS * len(core.jobs), np.inf, allowance)
            while not mending.over() and walk.best_cost[0] == np.inf:
                sweeps = sweeps_per_call(core, mending.work / 2)
                mending.spend(walk.advance(core, sweeps, self._tune(core, walk, 1.0), 0, MENDING_GAIN))
            self._close(core, walk, best=True)
        return self.choice

    def _temperature(self, progress: float) -> float:
        return float(self.guide.temperature * COOLING**progress)

    def _bend(self, limits: Ints, progress: float) -> Floats:
        unit = self.terrain.unit[limits]
        first = FIRST_BEND * self._temperature(0) / unit
        last = LAST_BEND * self._temperature(1) / unit + LAST_SHARE * self.guide.price[limits]
        return first * (last / first) ** progress

    def _tune(self, core: Core, walk: Walk, progress: float) -> float:
        """Set the limits' slopes, and return the temperature."""
        bend, price = self._bend(core.limits, progress), self.guide.price[core.limits]
        walk.limits["under"] = np.maximum(0, price - bend)
        soft = bend + np.minimum(price, bend)
        walk.limits["bend"] = np.where(self.terrain.is_row[core.limits], self.hard_bend[core.limits], soft)
        return self._temperature(progress)

    def _open(self, cooling: Allowance) -> tuple[Core, Walk]:
        terrain, model, guide, progress = self.terrain, self.terrain.model, self.guide, cooling.progress()
        excess = model.excess(self.choice)
        # A slot may have dozens of dues, and few ever matter. One is watched from when it is first nearly met.
        self.watched |= terrain.binds & (excess > -terrain.unit)
        # A job on a broken limit will pay its fine to get off.
        fines = (excess > 0) * self._bend(np.arange(len(excess)), progress) * self.pressure
        own = priced(model, guide.priced, fines)[self.choice] + REACH * self._temperature(progress)
        left_out = terrain.leaves_out[self.choice]
        kept = guide.swaps | (guide.priced <= np.where(left_out, -np.inf, own)[model.option_job]) & ~terrain.leaves_out
        kept[self.choice] = True
        core = extract(model, np.flatnonzero(kept), guide.cost, self.watched)
        walk = Walk.on(core, self.choice, excess, terrain.unit, self.rng.getrandbits(62))
        walk.limits["pressure"] = self.pressure[core.limits]
        cooling.spend(len(kept) // OPTIONS_PER_WORK)
        return core, walk

    def _close(self, core: Core, walk: Walk, best: bool) -> None:
        self.choice[core.jobs] = core.options[walk.best if best and walk.best_cost[0] < np.inf else walk.choice]
        self.pressure[core.limits] = walk.limits["pressure"]


def hard_bend(terrain: Terrain, cost: Floats) -> Floats:
    """A fine so steep that the least breach costs more than any option."""
    return 4 * (1 + float(cost[terrain.fits].max())) / (TOLL * terrain.unit)


def descend(terrain: Terrain, cost: Floats, options: Flags, choice: Ints, allowance: Allowance, seed: int) -> Ints:
    """Keep only chains that improve a feasible choice and leave it feasible."""
    model = terrain.model
    excess, options = model.excess(choice), options.copy()
    options[choice] = True
    core = extract(
        model, np.flatnonzero(options), cost, terrain.binds & (terrain.is_row | (excess > -4 * terrain.unit))
    )
    walk = Walk.on(core, choice, excess, terrain.unit, seed)
    walk.limits["bend"] = hard_bend(terrain, cost)[core.limits]
    part = allowance.part(1, 3 * len(core.options))
    while not part.over():
        part.spend(walk.advance(core, sweeps_per_call(core, part.work), 0, 0, 0))
    choice = choice.copy()
    choice[core.jobs] = core.options[walk.best]
    return choice
