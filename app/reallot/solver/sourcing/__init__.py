"""Numbers in, numbers out: who sends how much to whom, where a request may be divided."""

from reallot.solver.sourcing.solving import solve
from reallot.solver.sourcing.transportation import CLOSED, Arcs, Flows, Lines, Options, Orders, Problem, Result, Trips

__all__ = ["CLOSED", "Arcs", "Flows", "Lines", "Options", "Orders", "Problem", "Result", "Trips", "solve"]
