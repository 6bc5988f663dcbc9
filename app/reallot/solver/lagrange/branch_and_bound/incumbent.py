"""What all parts of one solve share: the best choice and the best bound."""

from __future__ import annotations

import threading
from collections.abc import Generator
from typing import TypeVar

from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.problem import Ints

Outcome = TypeVar("Outcome")
# Work that pauses every millisecond or so, saying how much it did. The unit is about a nanosecond, and is counted.
Task = Generator[int, None, Outcome]
SLICE = 1_000_000


class Board:
    """Costs and options are the model's. With no choice yet, `upper` is more than any choice can cost."""

    def __init__(self, model: Model, ceiling: int) -> None:
        self.model = model
        self.choice: Ints | None = None
        self.lower, self.upper = 0, ceiling + 1
        self.nodes = 0
        self.lock = threading.Lock()

    @property
    def closed(self) -> bool:
        return self.lower >= self.upper

    def offer(self, choice: Ints) -> None:
        """Keep a feasible choice unless it is dearer. An equal one lets the neighbourhood search drift."""
        cost = int(self.model.cost[choice].sum())
        with self.lock:
            if cost <= self.upper:
                self.choice, self.upper = choice.copy(), cost

    def count(self, nodes: int) -> None:
        with self.lock:
            self.nodes += nodes

    def rule_out(self, cost: int) -> None:
        """Note that no choice cheaper than the best costs less than this."""
        with self.lock:
            self.lower = max(self.lower, min(cost, self.upper))
