"""What the search reads from a problem's numbers, once: which constraints can bind, and what each level counts."""

from __future__ import annotations

import numpy as np

from reallot.solver.compiled import Flags, Floats
from reallot.solver.lagrange.annealing.annealing_params import SURROGATE
from reallot.solver.lagrange.constraint_model import ConstraintModel
from reallot.solver.problem import MAX_TOTAL, NO_SLOT, Ints, Problem


class Structure:
    """The leading levels that charge only for options that take nothing are *service levels*: they count the jobs
    left out. Which jobs to serve is a packing problem; the later levels say how to serve them.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.model = model = ConstraintModel.of(problem)
        self.fits, self.binds, self.unit = model.analyse()
        self.is_row: Flags = np.arange(len(self.binds)) < len(problem.row_capacity)
        # The dues before a slot's last.
        self.is_due: Flags = model.slot_end > np.arange(len(self.binds)) + 1
        # By level and option: the cost above the job's least, which orders choices as the costs do.
        self.extra: Ints = np.array([costs - model.least(costs)[model.option_job] for costs in problem.costs])
        self.step: Floats = np.array([extra.min(where=extra > 0, initial=MAX_TOTAL) for extra in self.extra], float)
        takes_something = (problem.slot != NO_SLOT) | (np.diff(problem.first_use) > 0)
        charges_service = [extra[takes_something].any() for extra in self.extra[:-1]]
        self.service_levels = [*charges_service, True].index(True)
        self.leaves_out: Flags = self.extra[: self.service_levels].max(axis=0, initial=0) > 0
        self.middle_levels = slice(self.service_levels, -1)

    def service(self, options: Ints) -> tuple[int, ...]:
        return tuple(self.extra[: self.service_levels, options].sum(axis=1).tolist())

    def service_cost(self, level: int, options: Ints | slice) -> Floats:
        """The service levels up to this one as one cost, in jobs of this level."""
        weights: Floats = SURROGATE.priority_ratio ** np.arange(level, -1, -1.0) / self.step[: level + 1]
        cost: Floats = (weights[:, None] * self.extra[: level + 1, options]).sum(axis=0)
        return cost

    def spread(self, cost: Floats) -> float:
        """How far apart the ways to serve a job are, in the mean."""
        serves = self.fits & ~self.leaves_out
        low, high = self.model.least(np.where(serves, cost, np.inf)), -self.model.least(np.where(serves, -cost, np.inf))
        ranges = (high - low)[high > low]
        return float(ranges.mean()) if len(ranges) else 1.0

    def blend(self, level_weights: Floats) -> Floats:
        """One cost for all the levels. It only steers: plans are compared level by level, in integers.

        A step in a middle level weighs `level_weights` times the spread of the later ones. With much more,
        no temperature would suit both: that level would be frozen while the later ones still moved at random.
        """
        cost: Floats = self.extra[-1].astype(float)
        for level in range(self.problem.levels - 2, -1, -1):
            if self.step[level] < MAX_TOTAL:
                if level < self.service_levels:
                    weight = SURROGATE.service_ratio * (1 + cost.max())
                else:
                    weight = level_weights[level] * self.spread(cost)
                cost += weight / self.step[level] * self.extra[level]
        cost[~self.fits] = np.inf
        return cost
