"""What all parts of one solve share: the best choice so far, its cost `upper`, and the proved bound `lower`."""

from __future__ import annotations

import threading

from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.problem import Ints


class Incumbent:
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

    def raise_bound(self, cost: int) -> None:
        """Note that no choice cheaper than the best costs less than this."""
        with self.lock:
            self.lower = max(self.lower, min(cost, self.upper))
