"""Counts the method's work, and ends it at a limit on time, work or memory."""

from __future__ import annotations

import time
from typing import NamedTuple

from reallot.solver.run import Run


class BalasParams(NamedTuple):
    # The search gives up when it holds this much. More proves larger problems.
    max_bytes: int = 512 * 2**20
    # Candidates between looks at the clock, and jobs sorted between them. More is quicker, and stops later.
    candidates_per_check: int = 64
    jobs_per_sort: int = 500
    # The share of the time spent that is kept for freeing the search's objects. Less may overrun the deadline.
    freeing_share: float = 0.12


BALAS = BalasParams()


class LimitReached(Exception):
    """The search must stop."""


class WorkCounter:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.began = time.perf_counter()
        self.considered = 0
        self.bytes_held = 0  # an estimate from above

    def consider(self) -> None:
        """Count one candidate: a node, or a set of jobs on the way to one."""
        if self.considered == self.run.iterations:
            raise LimitReached
        self.considered += 1
        if self.considered % BALAS.candidates_per_check == 0:
            self.check()

    def check(self) -> None:
        freeing = BALAS.freeing_share * (time.perf_counter() - self.began)
        if self.bytes_held > BALAS.max_bytes or self.run.remaining() <= freeing or self.run.interrupted():
            raise LimitReached
