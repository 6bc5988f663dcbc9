"""What the search reads from a problem's numbers, once."""

from __future__ import annotations

import numpy as np

from app.solver.lagrange.compiled import Flags, Floats
from app.solver.lagrange.model import Model
from app.solver.problem import NO_SLOT, Ints, Problem

SERVICE_RATIO = 8.0  # a job left out outweighs this many of the worst options in the later levels
BLEND_RATIO = 0.3  # a step in any other level first weighs this much of a job's range in the later ones


class Terrain:
    """The leading levels that charge only for options that take nothing are *service levels*: they count the jobs
    left out. Which jobs to serve is a packing problem; the later levels say how to serve them.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.model = problem, Model.of(problem)
        self.fits, self.binds, self.unit = self.model.survey()
        self.is_row: Flags = np.arange(len(self.binds)) < len(problem.row_capacity)
        # By level and option: the cost above the job's least, which orders choices as the costs do.
        self.extra: Ints = problem.costs - np.array([self.model.least(c) for c in problem.costs])[:, problem.option_job]
        takes_nothing = (problem.slot == NO_SLOT) & (np.diff(problem.first_use) == 0)
        charges_service = (self.extra[:-1] * ~takes_nothing).any(axis=1)
        self.service_levels = int(np.append(charges_service, True).argmax())
        self.leaves_out: Flags = self.extra[: self.service_levels].any(axis=0)

    def blend(self, strictness: Floats) -> Floats:
        """One cost for all the levels. It only steers: plans are compared level by level, in integers."""
        cost: Floats = self.extra[-1].astype(float)
        for level in range(self.problem.levels - 2, -1, -1):
            if (extra := self.extra[level]).any():
                ranges = -self.model.least(-cost)
                if level < self.service_levels:
                    weight = SERVICE_RATIO * ranges.max()
                else:
                    weight = BLEND_RATIO * ranges.mean() * strictness[level]
                cost += max(1.0, weight) / extra[extra > 0].min() * extra
        cost[~self.fits] = np.inf
        return cost

    def service(self, choice: Ints) -> tuple[int, ...]:
        return tuple(self.extra[: self.service_levels, choice].sum(axis=1).tolist())
