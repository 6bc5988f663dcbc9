"""Ask whether any choice is within a cutoff just above the bound, then a higher one (Posta, Ferland and Michelon).

A low cutoff leaves a small gap, and a small gap removes most options at once. A round that finds nothing raises the
bound; one that finds a choice goes on below it, and so ends with the optimum.
"""

from __future__ import annotations

import threading

import numpy as np

from reallot.solver.lagrange.branch_and_bound.incumbent import Board, Task
from reallot.solver.lagrange.branch_and_bound.root import Root
from reallot.solver.lagrange.branch_and_bound.tree import PROVE
from reallot.solver.lagrange.branch_and_bound.tree_search import Searcher, Subproblem

ROOT_STEPS, ROOT_STEPS_WITH_ROWS = 10, 100
FIRST_STRIDE = 0.3  # of the root's reach
LEAST_GROWTH, MOST_GROWTH = 1.7, 8  # in work from one round to the next


class Proof:
    """The rounds. Threads share one by setting a branch aside whenever none is waiting."""

    def __init__(self, board: Board, root: Root) -> None:
        self.board, self.root = board, root
        self.lock = threading.Lock()
        self.waiting: list[Subproblem] = []
        self.unfinished = self.hands = self.work = self.last_work = 0
        self.stride = max(1, int(FIRST_STRIDE * root.legacy.multipliers[-1]))
        self._open_round()

    def work_on(self, searcher: Searcher) -> Task[None]:
        """Search the rounds' branches for ever. Yields 0 while other threads have them all."""
        steps = ROOT_STEPS_WITH_ROWS if len(searcher.model.row_capacity) else ROOT_STEPS
        with self.lock:
            self.hands += 1
        while True:
            with self.lock:
                part = self.waiting.pop() if self.waiting else None
            if part is None:
                yield 0
                continue
            for work in searcher.search(part, min(self.cutoff, self.board.upper - 1), PROVE, steps):
                with self.lock:
                    self.work += work
                    if self.hands > 1 and not self.waiting and (branch := searcher.give_away()):
                        self.waiting.append(branch)
                        self.unfinished += 1
                yield work
            with self.lock:
                self.unfinished -= 1
                if self.unfinished == 0:
                    self.board.rule_out(self.cutoff + 1)
                    self._open_round()
            yield 1  # the bound may have met the best choice

    def _open_round(self) -> None:
        """Aim at a few times the work of the last round: then all rounds cost little more than the final one."""
        if self.work and self.work < LEAST_GROWTH * self.last_work:
            self.stride *= 2
        elif self.last_work and self.work > MOST_GROWTH * self.last_work:
            self.stride = max(1, self.stride // 2)
        lower, upper = self.board.lower, self.board.upper
        self.cutoff = (lower + self.stride if lower + 2 * self.stride < upper else upper) - 1
        self.waiting.append(Subproblem(np.flatnonzero(self.root.within(self.cutoff)), self.root.legacy))
        self.unfinished, self.work, self.last_work = 1, 0, self.work
