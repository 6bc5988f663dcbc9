"""Imported by the process that servers are forked from, so that each has the kernels from its first round."""

from reallot.solver.loading import load_engine

load_engine("lagrange")
