"""Counts the method's work, and ends it at a limit on time, work or memory."""

from __future__ import annotations

import time

from reallot.solver.run import Run

MAX_BYTES = 512 * 2**20
CLOCK_EVERY = 64  # candidates
# Freeing the search's many small objects takes time too, in proportion to the time spent making them.
FREEING_SHARE = 0.12


class Spent(Exception):
    """The search must stop."""


class Budget:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.began = time.perf_counter()
        self.considered = 0
        self.bytes_held = 0  # an estimate from above

    def consider(self) -> None:
        """Count one candidate: a node, or a set of jobs on the way to one."""
        if self.considered == self.run.iterations:
            raise Spent
        self.considered += 1
        if self.considered % CLOCK_EVERY == 0:
            self.check()

    def check(self) -> None:
        freeing = FREEING_SHARE * (time.perf_counter() - self.began)
        if self.bytes_held > MAX_BYTES or self.run.remaining() <= freeing or self.run.interrupted():
            raise Spent
