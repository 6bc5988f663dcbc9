"""The modified Balas method: visit complete assignments in order of cost, so the first feasible one is optimal."""

from reallot.solver.balas.enumeration import solve

__all__ = ["solve"]
