"""One tree, driven from Python a slice at a time."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reallot.solver.lagrange.branch_and_bound.bundle import Legacy
from reallot.solver.lagrange.branch_and_bound.incumbent import SLICE, Board, Task
from reallot.solver.lagrange.branch_and_bound.node import NONE, reset
from reallot.solver.lagrange.branch_and_bound.tree import explore, new_tree
from reallot.solver.problem import Ints

CALL_WORK = 30_000  # what Python adds to a slice
ENDLESS = -1


class Subproblem(NamedTuple):
    options: Ints  # rising
    legacy: Legacy


class Searcher:
    def __init__(self, board: Board) -> None:
        self.board, self.model, self.tree = board, board.model, new_tree(board.model)

    def search(
        self, part: Subproblem, cutoff: int, purpose: int, root_steps: int, patience: int = ENDLESS, floor: int = 0
    ) -> Task[None]:
        """Give the board each choice found within the cutoff, which follows the board's own down."""
        board, tree = self.board, self.tree
        node, state, upper = tree.node.state[0], tree.state[0], board.upper
        reset(self.model, tree.node, part.options)
        legacy = tree.bundle.legacy
        legacy.multipliers[:], legacy.columns[:], legacy.weight[:] = part.legacy
        tree.state[0] = purpose, root_steps, patience, floor, 0, False, 0, NONE, np.inf
        node["cutoff"], done = min(cutoff, upper), False
        while not done:
            if board.upper < upper:
                upper = board.upper
                node["cutoff"] = min(node["cutoff"], upper - 1)
            done = explore(self.model, tree, SLICE)
            if state["found"] != NONE:
                board.offer(tree.choice)
            board.count(int(state["nodes"]))
            state["found"], state["nodes"] = NONE, 0
            yield int(node["work"] + tree.sack.state[0]["work"]) + CALL_WORK

    def legacy(self) -> Legacy:
        multipliers, columns, weight = self.tree.bundle.legacy
        return Legacy(multipliers.copy(), columns.copy(), weight.copy())

    def give_away(self) -> Subproblem | None:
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
        legacy = Legacy(path.multipliers[level].copy(), columns, path.weight[level].copy())
        return Subproblem(np.flatnonzero(alive), legacy)
