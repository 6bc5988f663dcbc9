"""The default engine: Lagrangian prices steer an annealer, and Lagrangian branch and bound proves what it can."""

from reallot.solver.lagrange.hybrid_search import solve, warm_up

__all__ = ["solve", "warm_up"]
