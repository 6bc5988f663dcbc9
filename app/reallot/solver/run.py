"""How long an engine may work, with what, and whom it tells."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Progress:
    objective: tuple[int, ...] | None
    bound: int | None  # as in Result


@dataclass(frozen=True)
class Run:
    """An engine asks `over` every few milliseconds, and then returns the best that it has."""

    deadline: float = math.inf  # on time.perf_counter's clock
    iterations: int | None = None  # a limit on work and not on time: with one thread, results repeat exactly
    threads: int = 1
    seed: int = 0
    interrupted: Callable[[], bool] = lambda: False
    report: Callable[[Progress], None] = lambda progress: None

    def remaining(self) -> float:
        return self.deadline - time.perf_counter()

    def over(self) -> bool:
        return self.remaining() <= 0 or self.interrupted()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
