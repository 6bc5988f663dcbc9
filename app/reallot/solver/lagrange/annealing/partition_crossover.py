"""The best of two choices, part by part.

Take the jobs on which they differ. A limit that would hold with both options of each such job on it holds for any
mix of the two. The other limits tie jobs into groups. Each of those limits is touched by one group alone, so it has
the load of whichever choice that group follows. The groups can therefore be decided one by one.
"""

from __future__ import annotations

import numpy as np

from reallot.solver.lagrange.annealing.core_problem import extract
from reallot.solver.lagrange.structure import Terrain
from reallot.solver.problem import Ints


def merge(terrain: Terrain, best: Ints, rival: Ints) -> Ints:
    """A feasible choice no worse than `best`, which is feasible and wins ties. The rival need not be feasible."""
    model = terrain.model
    differs = best != rival
    both = np.sort(np.concatenate([best[differs], rival[differs]]))
    contested = model.excess(np.concatenate([best, rival[differs]])) > 0
    core = extract(model, both, np.zeros(len(model.time)), contested)
    group = core.groups()

    broken = model.excess(rival)[core.limits] > 0
    undecided = np.ones(len(group), np.bool_)
    undecided[group[core.use_job[broken[core.use_limit]]]] = False
    wins = np.zeros(len(group), np.bool_)
    for costs in terrain.extra:
        gain = np.zeros(len(group), np.int64)
        np.add.at(gain, group, costs[best[core.jobs]] - costs[rival[core.jobs]])
        wins |= undecided & (gain > 0)
        undecided &= gain == 0
    merged, taken = best.copy(), core.jobs[wins[group]]
    merged[taken] = rival[taken]
    return merged
