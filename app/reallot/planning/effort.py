"""Runs an engine on a model, within the time that the whole round has."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from reallot.planning.formulation import Model
from reallot.planning.scaling import with_safe_rows
from reallot.solver import Engine, Ints, Problem, Progress, Result, Run, solve
from reallot.solver.first_fit import OPEN, first_come, fitting_part

# Timing, explaining and verifying a plan take about this many times as long as building its model.
FINISH_RATIO = 2.0


@dataclass(frozen=True)
class Effort:
    time_limit: float = math.inf  # for the whole round, model building included
    engine: Engine = "lagrange"
    iterations: int | None = None
    threads: int = 1
    seed: int = 0
    least_search: float = 0.0  # the engine gets this long even if that overruns the limit
    urgent_first: bool = False  # the plan to start from serves by priority, and not in order of arrival
    interrupted: Callable[[], bool] = lambda: False
    report: Callable[[Progress], None] = lambda progress: None


def search(model: Model, problem: Problem, start: Ints, effort: Effort, began: float) -> tuple[Ints, Result]:
    """A choice no worse than `start` to which no job can be added, and what the engine proved of it."""
    safe, exact = with_safe_rows(problem)
    built = time.perf_counter()
    deadline = max(began + effort.time_limit - FINISH_RATIO * (built - began), built + effort.least_search)
    if not problem.jobs:
        return start, Result("optimal", start, bound=0)
    if deadline <= built:
        return start, Result("feasible", start)
    run = Run(deadline, effort.iterations, effort.threads, effort.seed, effort.interrupted, effort.report)
    result = solve(safe, run, effort.engine, start)
    choice = result.choice
    if choice is None or (not exact and OPEN in fitting_part(problem, choice, range(problem.jobs))):
        return start, Result("feasible", start)
    if problem.objective(choice) >= problem.objective(start):
        return start, result  # among equals, the start favours what stands and what came first
    if result.status == "optimal":
        return choice, result
    left_out = np.flatnonzero(model.left_out[choice])
    by_urgency = left_out[np.argsort(model.priority[choice[left_out]], kind="stable")]
    filled = first_come(problem, np.where(model.left_out[choice], OPEN, choice), by_urgency.tolist())
    return filled, replace(result, choice=filled)
