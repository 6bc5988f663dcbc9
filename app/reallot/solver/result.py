"""What an engine found, and what it proved."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from reallot.solver.problem import Ints

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True, eq=False)
class Result:
    status: Status  # "optimal" and "infeasible" are proved
    choice: Ints | None = None
    # A proved lower bound on the last level, over all choices that are as good as `choice` in the levels before it.
    bound: int | None = None
    nodes: int = 0  # considered
    nodes_stored: int | None = None
