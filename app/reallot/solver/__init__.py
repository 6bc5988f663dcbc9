"""Numbers in, numbers out: a 0-1 assignment problem and three engines for it."""

from reallot.solver.engine import Engine, solve
from reallot.solver.problem import NO_SLOT, Ints, Problem
from reallot.solver.result import Result, Status
from reallot.solver.run import Progress, Run

__all__ = ["NO_SLOT", "Engine", "Ints", "Problem", "Progress", "Result", "Run", "Status", "solve"]
