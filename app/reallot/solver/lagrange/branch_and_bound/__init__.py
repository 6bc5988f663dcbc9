"""The exact core: Lagrangian branch and bound for a problem with one level."""

from app.solver.lagrange.exact.search import minimise, warm_up

__all__ = ["minimise", "warm_up"]
