"""One way in to the three engines. Each is imported on first use, since Numba and HiGHS are slow to load."""

from __future__ import annotations

from importlib import import_module
from typing import Literal

from reallot.solver.problem import Ints, Problem
from reallot.solver.result import Result
from reallot.solver.run import Run

Engine = Literal["lagrange", "balas", "highs"]


def solve(problem: Problem, run: Run, engine: Engine = "lagrange", start: Ints | None = None) -> Result:
    """Solve within the run's limits. `start` is a feasible choice, which comes back unless a better one is found."""
    result: Result = import_module(f"reallot.solver.{engine}").solve(problem, run, start)
    return result
