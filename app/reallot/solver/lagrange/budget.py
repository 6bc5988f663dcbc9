"""How much work a part of the search may do. Work is counted in chains tried, each about 100 ns."""

from __future__ import annotations

import math
import random
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from reallot.solver.lagrange.search_params import EPOCHS
from reallot.solver.run import Run

WORK_PER_ITERATION = 10_000
WORK_PER_SECOND = 5e6  # roughly; it only sizes steps

T = TypeVar("T")


class Budget:
    """Ends with its work or with its time, whichever runs out first, or with the run."""

    def __init__(self, run: Run, work: float, seconds: float, parent: Budget | None = None) -> None:
        self.run, self.work, self.seconds, self.parent = run, max(0.0, work), max(0.0, seconds), parent
        self.began, self.spent = time.perf_counter(), 0

    @classmethod
    def of(cls, run: Run) -> Budget:
        """With a limit on iterations the clock can stop the search but never steers it, so results repeat."""
        if run.iterations is None:
            return cls(run, math.inf, run.remaining())
        return cls(run, run.iterations * WORK_PER_ITERATION, math.inf)

    def part(self, share: float, most_work: float = math.inf) -> Budget:
        """A share of what is left."""
        return Budget(self.run, min(most_work, share * (self.work - self.spent)), share * self.seconds_left(), self)

    def extension(self, work: float) -> Budget:
        """More work, at the expense of the whole run and not of the parts that this one belongs to."""
        return self.parent.extension(work) if self.parent else self.part(1, work)

    def in_threads(self, task: Callable[[Budget, int], T], rng: random.Random) -> list[T]:
        """Do the task in each of the run's threads, each with this much to spend and a seed of its own."""
        helpers = self.run.threads - 1 if self.size() > EPOCHS.work_per_thread else 0
        if helpers < 1:
            return [task(self, rng.getrandbits(62))]
        with ThreadPoolExecutor(helpers, "lagrange") as pool:
            work, seconds = self.work - self.spent, self.seconds_left()
            copies = (Budget(self.run, work, seconds, Budget.of(self.run)) for _ in range(helpers))
            others = [pool.submit(task, twin, rng.getrandbits(62)) for twin in copies]
            return [task(self, rng.getrandbits(62)), *(other.result() for other in others)]

    def spend(self, work: int) -> None:
        self.spent += work
        if self.parent:
            self.parent.spend(work)

    def size(self) -> float:
        """The whole of it, as work."""
        return min(self.work, self.seconds * WORK_PER_SECOND)

    def seconds_left(self) -> float:
        return self.began + self.seconds - time.perf_counter()

    def progress(self) -> float:
        """From 0 to 1."""
        if self.work <= 0 or self.seconds <= 0:
            return 1.0
        return min(1.0, max(self.spent / self.work, (time.perf_counter() - self.began) / self.seconds))

    def over(self) -> bool:
        return self.progress() == 1 or self.run.over()
