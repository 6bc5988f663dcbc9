"""The way in. Numba and HiGHS are slow to load, so each is imported on first use."""

from __future__ import annotations

import math
import time
from dataclasses import replace
from typing import Literal

from reallot.solver.problem import Ints
from reallot.solver.run import Run
from reallot.solver.sourcing.filling import Loads, fill, fitting_part
from reallot.solver.sourcing.ideal_amounts import ideal_amounts
from reallot.solver.sourcing.transportation import Flows, Problem, Result

Method = Literal["annealing", "highs", "greedy"]

PROVABLE_ARCS = 400  # up to here, HiGHS is left a share of the time in which to prove the annealer's plan
PROOF_SHARE = 0.5
HOPELESS_ARCS = 3_000  # from here on, it does not even get what the annealer leaves over
MOST_ARCS_FOR_HIGHS = 500_000


def solve(problem: Problem, run: Run, method: Method = "annealing", start: Flows | None = None) -> Result:
    """A plan to which no pack can be added, and which is no worse than the part of `start` that keeps the rules."""
    arcs = len(problem.arcs.trip)
    if not arcs:
        return Result("optimal", problem.nothing(), 0)
    aim, loads = ideal_amounts(problem), fitting_part(problem, start or problem.nothing())
    if method == "annealing" and not run.interrupted():  # even with no time, its first plan is quicker than `fill`'s
        share = 1 - PROOF_SHARE if arcs <= PROVABLE_ARCS else 1.0
        deadline = run.deadline if math.isinf(run.deadline) else time.perf_counter() + share * run.remaining()
        loads = _annealed(problem, replace(run, deadline=deadline), loads, aim)
    fill(loads, aim)
    if run.over() or arcs > {"annealing": HOPELESS_ARCS, "highs": MOST_ARCS_FOR_HIGHS, "greedy": 0}[method]:
        return Result("feasible", loads.flows())
    if method == "annealing" and math.isinf(run.deadline) and arcs > PROVABLE_ARCS and run.iterations is not None:
        return Result("feasible", loads.flows())  # one node of HiGHS would take longer than all the moves
    from reallot.solver.sourcing.levels import solve_by_levels

    return solve_by_levels(problem, run, loads.flows(), aim)


def _annealed(problem: Problem, run: Run, start: Loads, aim: Ints) -> Loads:
    from reallot.solver.sourcing.annealing.stages import anneal_in_threads

    # The kernels compare in floats, so the last word on which plan is best is said here.
    found = [fitting_part(problem, flows) for flows in anneal_in_threads(problem, run, start.flows(), aim)]
    rivals = [start, *found] if start.load else found
    return rivals[0] if len(rivals) == 1 else min(rivals, key=lambda loads: problem.objective(loads.flows()))
