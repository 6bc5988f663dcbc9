"""The released import path of `reallot.solver`.

This folder has no `__init__.py`, so that it gives way to a user's own package named `app`.
"""

from reallot.solver import NO_SLOT, Engine, Ints, Problem, Progress, Result, Run, Status, solve

__all__ = ["NO_SLOT", "Engine", "Ints", "Problem", "Progress", "Result", "Run", "Status", "solve"]
