"""One cooling of the annealer, steered by prices.

Rows stay hard, since a good packing of them may be hard to find again. Slots are soft: at first their time trades at
its price with little fine for running over, so jobs pass through full slots freely. The fines then rise until the
overruns are gone.
"""

from __future__ import annotations

import math
import random

import numpy as np

from reallot.solver.compiled import Floats
from reallot.solver.lagrange.annealing.core_problem import Core, extract
from reallot.solver.lagrange.annealing.ejection_chain import Walk, hard_bend
from reallot.solver.lagrange.annealing.surrogate import Guide
from reallot.solver.lagrange.budget import Allowance
from reallot.solver.lagrange.dual_prices import priced
from reallot.solver.lagrange.structure import Terrain
from reallot.solver.problem import Ints

COOLING = 0.17  # the last temperature over the first
FIRST_BEND, LAST_BEND = 0.7, 20.0  # the fine for a job's worth of excess, in temperatures
LAST_SHARE = 0.5  # and at the end, this share of the limit's price on top
FIRST_TOLERANCE, LAST_TOLERANCE = 0.5, 0.05
ADAPTATION = 64.0  # the sum of the pressure's gains over a cooling
STAGES = 16  # each has its own core
MENDING_GAIN = 0.25  # over the root of the cooling's sweeps: slow mending spoils less, and needs more work
FASTEST_GAIN, SLOWEST_GAIN = 0.08, 0.004
PATIENCE = 25  # spells of mending that bring no real gain
OPTIONS_PER_WORK = 4  # when a core is built


def cool(terrain: Terrain, guide: Guide, start: Ints, allowance: Allowance, seed: int) -> Ints:
    """The choice at the end, which is infeasible if mending failed. The start must keep to the hard limits."""
    cooling = Cooling(terrain, guide, start, seed)
    set_up = min(0.5, 2 * len(guide.cost) / (1 + allowance.size()))
    cooling.anneal(allowance.part(1 - max(guide.mending, set_up)))
    cooling.mend(allowance)
    return cooling.choice


class Cooling:
    def __init__(self, terrain: Terrain, guide: Guide, start: Ints, seed: int) -> None:
        self.terrain, self.guide, self.choice, self.rng = terrain, guide, start.copy(), random.Random(seed)
        self.pressure = np.ones(len(guide.price))
        self.watched = terrain.binds & (~terrain.is_due | (guide.price > 0))

    def anneal(self, allowance: Allowance) -> None:
        stages, gain = int(np.clip(allowance.size() / len(self.guide.cost) / 2, 3, STAGES)), 0.01
        while not allowance.over():
            until = min(1.0, allowance.progress() + 1 / stages)
            core, walk = self._open(allowance, allowance.progress(), 1)
            while (progress := allowance.progress()) < until and not allowance.run.over():
                self._set_slopes(core, walk, progress)
                sweeps = walk.sweeps_within(allowance.work / stages / 2)
                tolerance = FIRST_TOLERANCE + (LAST_TOLERANCE - FIRST_TOLERANCE) * progress
                allowance.spend(walk.advance(core, sweeps, self._temperature(progress), tolerance, gain))
                gain = min(0.2, ADAPTATION * (allowance.progress() - progress) / sweeps)
            self._close(core, walk, take_best=allowance.over())

    def mend(self, allowance: Allowance) -> None:
        """Raise the fines slowly, and look ever further afield, until no limit is broken or that has stopped helping.

        It may outlast the cooling's allowance by half: a cooling that ends infeasible was mostly for nothing.
        """
        least, patience, widening = math.inf, PATIENCE, 1.0
        mending = allowance.sequel(allowance.size() / 2 + 2 * len(self.guide.cost))
        sweeps = max(1.0, allowance.size() / len(self.choice))
        gain = float(np.clip(MENDING_GAIN / math.sqrt(sweeps), SLOWEST_GAIN, FASTEST_GAIN))
        while patience and not mending.over() and (overrun := self._overrun()):
            least, patience = (overrun, PATIENCE) if overrun < 0.8 * least else (least, patience - 1)
            core, walk = self._open(mending, 1.0, widening)
            self._set_slopes(core, walk, 1.0)
            spell = mending.part(1, 1 + len(core.options))
            while not spell.over() and not walk.has_best:
                spell.spend(walk.mend(core, self._temperature(1.0), gain))
            self._close(core, walk, take_best=True)
            widening *= 3

    def _overrun(self) -> float:
        return float((np.maximum(0, self.terrain.model.excess(self.choice)) / self.terrain.unit).sum())

    def _temperature(self, progress: float) -> float:
        return float(self.guide.temperature * COOLING**progress)

    def _bend(self, limits: Ints | slice, progress: float) -> Floats:
        unit = self.terrain.unit[limits]
        first = FIRST_BEND * self._temperature(0) / unit
        last = LAST_BEND * self._temperature(1) / unit + LAST_SHARE * self.guide.price[limits]
        return first * (last / first) ** progress

    def _set_slopes(self, core: Core, walk: Walk, progress: float) -> None:
        """Either side of a limit's capacity, the slope is its price less or plus the bend."""
        bend, price = self._bend(core.limits, progress), self.guide.price[core.limits]
        walk.limits["under"] = np.maximum(0, price - bend)
        if self.guide.soft_slots:
            soft = ~self.terrain.is_row[core.limits]
            walk.limits["bend"][soft] = (bend + np.minimum(price, bend))[soft]

    def _open(self, allowance: Allowance, progress: float, widening: float) -> tuple[Core, Walk]:
        terrain, guide = self.terrain, self.guide
        excess = terrain.model.excess(self.choice)
        # A slot may have dozens of dues, and few ever matter. One is watched from when it is first nearly met.
        self.watched |= terrain.binds & (excess > -(1 if guide.soft_slots else 4) * terrain.unit)
        # A job on a broken limit will pay up to its fine to get off.
        fined = priced(terrain.model, guide.priced, (excess > 0) * self._bend(slice(None), progress) * self.pressure)
        near = guide.near(terrain, self.choice, fined, widening * self._temperature(progress))
        core = extract(terrain.model, np.flatnonzero(near), guide.cost, self.watched)
        walk = Walk.on(core, self.choice, excess, terrain.unit, self.rng.getrandbits(62))
        walk.limits["bend"], walk.limits["pressure"] = hard_bend(core, terrain.unit), self.pressure[core.limits]
        allowance.spend(1 + len(near) // OPTIONS_PER_WORK)
        return core, walk

    def _close(self, core: Core, walk: Walk, take_best: bool) -> None:
        self.choice[core.jobs] = core.options[walk.best if take_best and walk.has_best else walk.choice]
        self.pressure[core.limits] = walk.limits["pressure"]
