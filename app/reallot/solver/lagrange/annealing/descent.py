"""Ejection chains that improve a feasible plan and leave it feasible: quick, and they move few jobs."""

from __future__ import annotations

import numpy as np

from reallot.solver.compiled import Flags, Floats
from reallot.solver.lagrange.annealing.annealing_params import CHAINS
from reallot.solver.lagrange.annealing.core_problem import CoreProblem, extract_core
from reallot.solver.lagrange.annealing.ejection_chain import Walk, hard_weight
from reallot.solver.lagrange.annealing.surrogate import Surrogate
from reallot.solver.lagrange.budget import Budget
from reallot.solver.lagrange.structure import Structure
from reallot.solver.problem import Ints


def admit(structure: Structure, cost: Floats, choice: Ints, budget: Budget, seed: int) -> Ints:
    """Look for room for the jobs that are left out."""
    core, walk = _walk(structure, cost, structure.fits, choice, seed)
    left_out = np.flatnonzero(structure.leaves_out[choice[core.jobs]])
    work = min(CHAINS.tries_to_admit * len(left_out), len(core.options) // 4 + CHAINS.tries_to_admit)
    return _finish(core, walk._replace(chain_starts=left_out), choice, budget.part(1, work))


def descend(structure: Structure, cost: Floats, surrogate: Surrogate, choice: Ints, budget: Budget, seed: int) -> Ints:
    """Try the options that a cooling under this surrogate would have begun with."""
    near = surrogate.near(structure, choice, surrogate.priced, surrogate.temperature)
    core, walk = _walk(structure, cost, near, choice, seed)
    return _finish(core, walk, choice, budget.part(1, CHAINS.tries_to_descend * len(core.options)))


def _walk(structure: Structure, cost: Floats, options: Flags, choice: Ints, seed: int) -> tuple[CoreProblem, Walk]:
    excess = structure.model.excess(choice)
    core = extract_core(structure.model, np.flatnonzero(options), cost, structure.binds)
    walk = Walk.on(core, choice, excess, structure.unit, seed)
    walk.constraints["base_weight"] = hard_weight(core, structure.unit)
    return core, walk


def _finish(core: CoreProblem, walk: Walk, choice: Ints, budget: Budget) -> Ints:
    while not budget.over():
        budget.spend(walk.advance(core, walk.sweeps_within(budget.work / 2), 0, 0, 0))
    choice = choice.copy()
    choice[core.jobs] = core.options[walk.best]
    return choice
