"""One cooling: the annealer's run from a high temperature to a low one, and the repair of what is then violated.

Rows stay hard, since a good packing of them may be hard to find again. Slots are soft: at first their time costs its
dual price with little penalty for running over, so jobs pass through full slots freely. The penalties then rise until
no slot runs over.
"""

from __future__ import annotations

import math
import random

import numpy as np

from reallot.solver.compiled import Floats
from reallot.solver.lagrange.annealing.annealing_params import COOLING
from reallot.solver.lagrange.annealing.core_problem import CoreProblem, extract_core
from reallot.solver.lagrange.annealing.ejection_chain import Walk, hard_weight
from reallot.solver.lagrange.annealing.surrogate import Surrogate
from reallot.solver.lagrange.budget import Budget
from reallot.solver.lagrange.dual_prices import priced
from reallot.solver.lagrange.structure import Structure
from reallot.solver.problem import Ints

OPTIONS_PER_WORK = 4  # building a core problem takes about one chain's time for this many options


def cool(structure: Structure, surrogate: Surrogate, start: Ints, budget: Budget, seed: int) -> Ints:
    """The choice at the end, which is infeasible if repair failed. The start must keep to the hard constraints."""
    cooling = Cooling(structure, surrogate, start, seed)
    set_up = min(0.5, 2 * len(surrogate.cost) / (1 + budget.size()))
    cooling.anneal(budget.part(1 - max(surrogate.repair_share, set_up)))
    cooling.repair(budget)
    return cooling.choice


class Cooling:
    def __init__(self, structure: Structure, surrogate: Surrogate, start: Ints, seed: int) -> None:
        self.structure, self.surrogate, self.choice, self.rng = structure, surrogate, start.copy(), random.Random(seed)
        self.weight_factor = np.ones(len(surrogate.price))
        self.watched = structure.binds & (~structure.is_due | (surrogate.price > 0))

    def anneal(self, budget: Budget) -> None:
        stages, adaptation = int(np.clip(budget.size() / len(self.surrogate.cost) / 2, 3, COOLING.max_stages)), 0.01
        while not budget.over():
            until = min(1.0, budget.progress() + 1 / stages)
            core, walk = self._start_stage(budget, budget.progress(), 1)
            while (progress := budget.progress()) < until and not budget.run.over():
                self._set_weights(core, walk, progress)
                sweeps = walk.sweeps_within(budget.work / stages / 2)
                first, last = COOLING.first_violation_rate, COOLING.last_violation_rate
                violation_rate = first + (last - first) * progress
                budget.spend(walk.advance(core, sweeps, self._temperature(progress), violation_rate, adaptation))
                adaptation = min(0.2, COOLING.total_adaptation * (budget.progress() - progress) / sweeps)
            self._end_stage(core, walk, take_best=budget.over())

    def repair(self, budget: Budget) -> None:
        """Raise the penalties slowly and widen the core problem, until nothing is violated or that stops helping.

        It may outlast the cooling's budget by half: a cooling that ends infeasible was mostly for nothing.
        """
        least, patience, widening = math.inf, COOLING.repair_patience, 1.0
        repair_budget = budget.extension(budget.size() / 2 + 2 * len(self.surrogate.cost))
        sweeps = max(1.0, budget.size() / len(self.choice))
        adaptation = COOLING.repair_adaptation / math.sqrt(sweeps)
        adaptation = min(COOLING.most_repair_adaptation, max(COOLING.least_repair_adaptation, adaptation))
        while patience and not repair_budget.over() and (violation := self._violation()):
            least, patience = (violation, COOLING.repair_patience) if violation < 0.8 * least else (least, patience - 1)
            core, walk = self._start_stage(repair_budget, 1.0, widening)
            self._set_weights(core, walk, 1.0)
            spell = repair_budget.part(1, 1 + len(core.options))
            while not spell.over() and not walk.has_best:
                spell.spend(walk.repair(core, self._temperature(1.0), adaptation))
            self._end_stage(core, walk, take_best=True)
            widening *= 3

    def _violation(self) -> float:
        return float((np.maximum(0, self.structure.model.excess(self.choice)) / self.structure.unit).sum())

    def _temperature(self, progress: float) -> float:
        return float(self.surrogate.temperature * COOLING.final_temperature_ratio**progress)

    def _base_weight(self, constraints: Ints | slice, progress: float) -> Floats:
        unit = self.structure.unit[constraints]
        first = COOLING.first_penalty * self._temperature(0) / unit
        last = COOLING.last_penalty * self._temperature(1) / unit
        last += COOLING.last_price_share * self.surrogate.price[constraints]
        return first * (last / first) ** progress

    def _set_weights(self, core: CoreProblem, walk: Walk, progress: float) -> None:
        """A unit costs the dual price less the base weight below the capacity, and the two added above it."""
        base_weight, price = self._base_weight(core.constraints, progress), self.surrogate.price[core.constraints]
        walk.constraints["price"] = np.maximum(0, price - base_weight)
        if self.surrogate.soft_slots:
            soft = ~self.structure.is_row[core.constraints]
            walk.constraints["base_weight"][soft] = (base_weight + np.minimum(price, base_weight))[soft]

    def _start_stage(self, budget: Budget, progress: float, widening: float) -> tuple[CoreProblem, Walk]:
        structure, surrogate = self.structure, self.surrogate
        excess = structure.model.excess(self.choice)
        # A slot may have dozens of dues, and few ever matter. One is watched from when it is first nearly met.
        self.watched |= structure.binds & (excess > -(1 if surrogate.soft_slots else 4) * structure.unit)
        # A job on a violated constraint will pay up to its penalty to get off.
        weight = (excess > 0) * self._base_weight(slice(None), progress) * self.weight_factor
        penalised = priced(structure.model, surrogate.priced, weight)
        near = surrogate.near(structure, self.choice, penalised, widening * self._temperature(progress))
        core = extract_core(structure.model, np.flatnonzero(near), surrogate.cost, self.watched)
        walk = Walk.on(core, self.choice, excess, structure.unit, self.rng.getrandbits(62))
        walk.constraints["base_weight"] = hard_weight(core, structure.unit)
        walk.constraints["weight_factor"] = self.weight_factor[core.constraints]
        budget.spend(1 + len(near) // OPTIONS_PER_WORK)
        return core, walk

    def _end_stage(self, core: CoreProblem, walk: Walk, take_best: bool) -> None:
        self.choice[core.jobs] = core.options[walk.best if take_best and walk.has_best else walk.choice]
        self.weight_factor[core.constraints] = walk.constraints["weight_factor"]
