"""Where every job takes a slot for equally long, and only slots bind, the problem is a minimum-cost flow."""

from reallot.solver.unit_flow.recognition import solve, warm_up

__all__ = ["solve", "warm_up"]
