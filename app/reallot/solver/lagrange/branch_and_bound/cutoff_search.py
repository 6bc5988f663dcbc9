"""Ask whether any choice is within a cutoff just above the bound, then a higher one (Posta, Ferland and Michelon).

A low cutoff leaves a small gap, and a small gap removes most options at once. A search that finds nothing raises the
bound; one that finds a choice goes on below it, and so ends with the optimum.
"""

from __future__ import annotations

import threading

import numpy as np

from reallot.solver.lagrange.branch_and_bound.incumbent import Incumbent
from reallot.solver.lagrange.branch_and_bound.root import Root
from reallot.solver.lagrange.branch_and_bound.slices import Task
from reallot.solver.lagrange.branch_and_bound.tree import PROVE
from reallot.solver.lagrange.branch_and_bound.tree_params import TREE
from reallot.solver.lagrange.branch_and_bound.tree_search import Subproblem, TreeSearch


class CutoffSearch:
    """A tree for each cutoff. Threads share one by setting a branch aside whenever none is waiting."""

    def __init__(self, incumbent: Incumbent, root: Root) -> None:
        self.incumbent, self.root = incumbent, root
        self.lock = threading.Lock()
        self.waiting: list[Subproblem] = []
        self.unfinished = self.workers = self.work = self.last_work = 0
        self.increment = max(1, int(TREE.first_increment * root.warm_start.multipliers[-1]))
        self._next_cutoff()

    def work_on(self, tree_search: TreeSearch) -> Task[None]:
        """Search the trees' branches for ever. Yields 0 while other threads have them all."""
        steps = TREE.root_steps_with_rows if len(tree_search.model.row_capacity) else TREE.root_steps
        with self.lock:
            self.workers += 1
        while True:
            with self.lock:
                part = self.waiting.pop() if self.waiting else None
            if part is None:
                yield 0
                continue
            for work in tree_search.search(part, min(self.cutoff, self.incumbent.upper - 1), PROVE, steps):
                with self.lock:
                    self.work += work
                    if self.workers > 1 and not self.waiting and (branch := tree_search.donate_branch()):
                        self.waiting.append(branch)
                        self.unfinished += 1
                yield work
            with self.lock:
                self.unfinished -= 1
                if self.unfinished == 0:
                    self.incumbent.raise_bound(self.cutoff + 1)
                    self._next_cutoff()
            yield 1  # the bound may have met the incumbent

    def is_out_of_reach(self) -> bool:
        later_trees = (self.incumbent.upper - 1 - self.cutoff) // self.increment
        return max(self.work, self.last_work) * 2.0 ** min(later_trees, 64) > TREE.reach

    def _next_cutoff(self) -> None:
        """Aim at a few times the work of the last tree: then all trees cost little more than the final one."""
        if self.work and self.work < TREE.least_growth * self.last_work:
            self.increment *= 2
        elif self.last_work and self.work > TREE.most_growth * self.last_work:
            self.increment = max(1, self.increment // 2)
        lower, upper = self.incumbent.lower, self.incumbent.upper
        self.cutoff = (lower + self.increment if lower + 2 * self.increment < upper else upper) - 1
        self.waiting.append(Subproblem(np.flatnonzero(self.root.within(self.cutoff)), self.root.warm_start))
        self.unfinished, self.work, self.last_work = 1, 0, self.work
