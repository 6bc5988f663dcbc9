"""One tree, driven from Python a slice at a time."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reallot.solver.lagrange.branch_and_bound.bundle import WarmStart
from reallot.solver.lagrange.branch_and_bound.incumbent import Incumbent
from reallot.solver.lagrange.branch_and_bound.node import NONE, reset
from reallot.solver.lagrange.branch_and_bound.slices import SLICE, Task
from reallot.solver.lagrange.branch_and_bound.tree import explore, new_tree
from reallot.solver.problem import Ints

CALL_WORK = 30_000  # what Python adds to a slice
ENDLESS = -1


class Subproblem(NamedTuple):
    options: Ints  # rising
    warm_start: WarmStart


class TreeSearch:
    def __init__(self, incumbent: Incumbent) -> None:
        self.incumbent, self.model, self.tree = incumbent, incumbent.model, new_tree(incumbent.model)

    def search(
        self,
        part: Subproblem,
        cutoff: int,
        mode: int,
        root_steps: int,
        backtracks: int = ENDLESS,
        stop_at_jobs: int = 0,
    ) -> Task[None]:
        """Offer each choice found within the cutoff. The cutoff falls whenever the incumbent improves."""
        incumbent, tree = self.incumbent, self.tree
        node, state, upper = tree.node.state[0], tree.state[0], incumbent.upper
        reset(self.model, tree.node, part.options)
        warm_start = tree.bundle.warm_start
        warm_start.multipliers[:], warm_start.columns[:], warm_start.weight[:] = part.warm_start
        tree.state[0] = mode, root_steps, backtracks, stop_at_jobs, 0, False, 0, NONE, np.inf
        node["cutoff"], done = min(cutoff, upper), False
        while not done:
            if incumbent.upper < upper:
                upper = incumbent.upper
                node["cutoff"] = min(node["cutoff"], upper - 1)
            done = explore(self.model, tree, SLICE)
            if state["found"] != NONE:
                incumbent.offer(tree.choice)
            incumbent.count(int(state["nodes"]))
            state["found"], state["nodes"] = NONE, 0
            yield int(node["work"] + tree.knapsack.state[0]["work"]) + CALL_WORK

    def warm_start(self) -> WarmStart:
        multipliers, columns, weight = self.tree.bundle.warm_start
        return WarmStart(multipliers.copy(), columns.copy(), weight.copy())

    def donate_branch(self) -> Subproblem | None:
        """The largest branch that this search has yet to visit, which it will now skip."""
        node, path = self.tree.node, self.tree.path
        waiting = np.flatnonzero(path.option[: self.tree.state[0]["depth"]] != NONE)
        if len(waiting) == 0:
            return None
        depth, candidates = waiting[0], node.candidates[: node.state[0]["candidates"]]
        alive = node.alive.copy()
        alive[node.trail[path.removed[depth] : node.state[0]["removed"]]] = True
        alive[path.option[depth]] = False
        path.option[depth] = NONE
        level, columns = depth % len(path.columns), np.zeros(len(alive), np.uint32)
        columns[candidates] = path.columns[level, : len(candidates)]
        warm_start = WarmStart(path.multipliers[level].copy(), columns, path.weight[level].copy())
        return Subproblem(np.flatnonzero(alive), warm_start)
