"""Numbers in, numbers out: a 0-1 assignment problem and three engines for it."""

from app.solver.engines import Engine, solve
from app.solver.problem import NO_SLOT, Ints, Problem
from app.solver.result import Result, Status
from app.solver.run import Progress, Run

__all__ = ["NO_SLOT", "Engine", "Ints", "Problem", "Progress", "Result", "Run", "Status", "solve"]
