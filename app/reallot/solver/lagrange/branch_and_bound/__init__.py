"""Lagrangian branch and bound for a problem with one level."""

from reallot.solver.lagrange.branch_and_bound.driver import minimise, warm_up

__all__ = ["minimise", "warm_up"]
