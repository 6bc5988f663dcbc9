"""Partition crossover: the best of two choices, part by part.

Take the jobs on which they differ. A constraint that would hold with both options of each such job on it holds for any
mix of the two. The other constraints tie jobs into groups. Each of those is touched by one group alone, so it has the
load of whichever choice that group follows. The groups can therefore be decided one by one.
"""

from __future__ import annotations

import numpy as np

from reallot.solver.lagrange.annealing.core_problem import extract_core
from reallot.solver.lagrange.structure import Structure
from reallot.solver.problem import Ints


def crossover(structure: Structure, incumbent: Ints, other: Ints) -> Ints:
    """A feasible choice no worse than the incumbent, which wins ties. The other choice need not be feasible."""
    model = structure.model
    differs = incumbent != other
    both = np.sort(np.concatenate([incumbent[differs], other[differs]]))
    contested = model.excess(np.concatenate([incumbent, other[differs]])) > 0
    core = extract_core(model, both, np.zeros(len(model.time)), contested)
    group = core.groups()

    broken = model.excess(other)[core.constraints] > 0
    undecided = np.ones(len(group), np.bool_)
    undecided[group[core.use_job[broken[core.use_constraint]]]] = False
    wins = np.zeros(len(group), np.bool_)
    for costs in structure.extra:
        gain = np.zeros(len(group), np.int64)
        np.add.at(gain, group, costs[incumbent[core.jobs]] - costs[other[core.jobs]])
        wins |= undecided & (gain > 0)
        undecided &= gain == 0
    child, taken = incumbent.copy(), core.jobs[wins[group]]
    child[taken] = other[taken]
    return child
