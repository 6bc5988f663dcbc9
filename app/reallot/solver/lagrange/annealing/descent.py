"""Ejection chains that improve a feasible plan and leave it feasible: quick, and they move few jobs."""

from __future__ import annotations

import numpy as np

from reallot.solver.compiled import Flags, Floats
from reallot.solver.lagrange.annealing.core_problem import Core, extract
from reallot.solver.lagrange.annealing.ejection_chain import Walk, hard_bend
from reallot.solver.lagrange.annealing.surrogate import Guide
from reallot.solver.lagrange.budget import Allowance
from reallot.solver.lagrange.structure import Terrain
from reallot.solver.problem import Ints

TRIES_TO_ADMIT = 200  # for each job left out
TRIES_TO_DESCEND = 2  # for each option in play


def admit(terrain: Terrain, cost: Floats, choice: Ints, allowance: Allowance, seed: int) -> Ints:
    """Look for room for the jobs that are left out."""
    core, walk = _walk(terrain, cost, terrain.fits, choice, seed)
    left_out = np.flatnonzero(terrain.leaves_out[choice[core.jobs]])
    work = min(TRIES_TO_ADMIT * len(left_out), len(core.options) // 4 + TRIES_TO_ADMIT)
    return _finish(core, walk._replace(agenda=left_out), choice, allowance.part(1, work))


def descend(terrain: Terrain, cost: Floats, guide: Guide, choice: Ints, allowance: Allowance, seed: int) -> Ints:
    """Try the options that a cooling under this guide would have begun with."""
    near = guide.near(terrain, choice, guide.priced, guide.temperature)
    core, walk = _walk(terrain, cost, near, choice, seed)
    return _finish(core, walk, choice, allowance.part(1, TRIES_TO_DESCEND * len(core.options)))


def _walk(terrain: Terrain, cost: Floats, options: Flags, choice: Ints, seed: int) -> tuple[Core, Walk]:
    excess = terrain.model.excess(choice)
    core = extract(terrain.model, np.flatnonzero(options), cost, terrain.binds)
    walk = Walk.on(core, choice, excess, terrain.unit, seed)
    walk.limits["bend"] = hard_bend(core, terrain.unit)
    return core, walk


def _finish(core: Core, walk: Walk, choice: Ints, allowance: Allowance) -> Ints:
    while not allowance.over():
        allowance.spend(walk.advance(core, walk.sweeps_within(allowance.work / 2), 0, 0, 0))
    choice = choice.copy()
    choice[core.jobs] = core.options[walk.best]
    return choice
