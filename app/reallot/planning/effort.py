"""Runs an engine on a model, within the time that the whole round has."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from reallot.planning.formulation import Model
from reallot.planning.release_times import clash_among, crowded_slots, forbidding, loads_for, with_release_rows
from reallot.planning.scaling import with_safe_rows
from reallot.planning.timetable import EXACT_TASKS
from reallot.solver import Engine, Ints, Problem, Progress, Result, Run, solve
from reallot.solver.first_fit import OPEN, first_come, fitting_part

# Timing, explaining and verifying a plan take about this many times as long as building its model.
FINISH_RATIO = 2.0
MOST_RUNS = 100  # of the engine on one model, each with more clashes of release times barred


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

    @property
    def searches(self) -> bool:
        return bool(self.time_limit or self.least_search)

    def after(self, seconds: float) -> Effort:
        """What is left once so many are spent."""
        return replace(self, time_limit=max(0, self.time_limit - seconds))

    def until(self, deadline: float) -> Effort:
        """For a further run in the same round, whose least search has begun already."""
        return replace(self, least_search=max(0, min(self.least_search, deadline - time.perf_counter())))


def search(model: Model, problem: Problem, start: Ints, effort: Effort, began: float) -> tuple[Ints, Result]:
    """A choice with a timetable, no worse than `start`, to which no job can be added; and what is proved of it."""
    built = time.perf_counter()
    deadline = max(began + effort.time_limit - FINISH_RATIO * (built - began), built + effort.least_search)
    if not problem.jobs:
        return start, Result("optimal", start, bound=0)
    if deadline <= built:
        return start, Result("feasible", start)

    run = Run(deadline, effort.iterations, effort.threads, effort.seed, effort.interrupted, effort.report)
    relaxed = with_release_rows(model, problem)
    for _ in range(MOST_RUNS):
        choice, result = _solved(relaxed, start, run, effort.engine)
        if not (crowded := crowded_slots(model, choice)):
            if choice is start or result.status == "optimal":
                return choice, result
            filled = _filled(model, problem, choice)
            return filled, replace(result, choice=filled)
        intruders = np.isin(model.slot[choice], list(crowded)) & (choice != model.present)
        mended = _filled(model, problem, np.where(intruders, OPEN, choice))
        if OPEN not in mended and problem.objective(mended) < problem.objective(start):
            start = mended
        if run.over():
            break
        clashes = [clash_among(model, slot, options) for slot, options in crowded.items()]
        if any(len(clash) > EXACT_TASKS for clash in clashes):  # barring these might bar a sound plan
            break
        relaxed = forbidding(relaxed, clashes)
    return start, Result("feasible", start)


def _solved(problem: Problem, start: Ints, run: Run, engine: Engine) -> tuple[Ints, Result]:
    safe, exact = with_safe_rows(problem)
    result = solve(safe, run, engine, start)
    choice = result.choice
    if choice is None or (not exact and OPEN in fitting_part(problem, choice, range(problem.jobs))):
        return start, Result("feasible", start)
    if problem.objective(choice) >= problem.objective(start):
        return start, result  # among equals, the start favours what stands and what came first
    return choice, result


def _filled(model: Model, problem: Problem, partial: Ints) -> Ints:
    """With the jobs that are OPEN or left out placed where they fit: the promised first, and then the more urgent."""
    partial = np.where(model.left_out[partial], OPEN, partial)
    jobs = np.flatnonzero(partial == OPEN)
    unpromised = np.fromiter((model.standing[job] is None for job in jobs.tolist()), bool)
    # A job's option of being left out costs 1 in one level, and an earlier level is served first.
    level = problem.costs[:, problem.first_option[jobs + 1] - 1].argmax(axis=0)
    order = jobs[np.lexsort((np.where(unpromised, level, model.priority[problem.first_option[jobs]]), unpromised))]
    return first_come(problem, partial, order.tolist(), loads_for(model, problem))
