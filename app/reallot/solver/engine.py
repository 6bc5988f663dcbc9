"""One way in to the three engines. Each is imported on first use, since Numba and HiGHS are slow to load."""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module
from typing import Literal

from reallot.solver.problem import Ints, Problem
from reallot.solver.result import Result
from reallot.solver.run import Run

Engine = Literal["lagrange", "balas", "highs"]


def solve(problem: Problem, run: Run, engine: Engine = "lagrange", start: Ints | None = None) -> Result:
    """Solve within the run's limits. `start` is a feasible choice, which comes back unless a better one is found."""
    if engine == "lagrange" and problem.jobs and (flow := _as_a_flow(problem, run, start)):
        return flow
    result: Result = import_module(f"reallot.solver.{engine}").solve(problem, run, start)
    return result


def _as_a_flow(problem: Problem, run: Run, start: Ints | None) -> Result | None:
    from reallot.solver import unit_flow

    found = unit_flow.solve(problem, run)
    if found and found.choice is not None and start is not None:
        return replace(found, choice=min(start, found.choice, key=problem.objective))
    return found
