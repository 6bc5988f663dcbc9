"""The branches from the root to the node in hand, and what is needed to come back to each."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reallot.solver.compiled import Floats, Indices, inline
from reallot.solver.lagrange.branch_and_bound.bundle import WarmStart
from reallot.solver.lagrange.branch_and_bound.column_simd import COLUMNS
from reallot.solver.lagrange.branch_and_bound.node import Node, undo_removals
from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.lagrange.branch_and_bound.tree_params import TREE
from reallot.solver.problem import Ints


class Path(NamedTuple):
    """All by depth. The warm starts wrap round in a very deep tree, which merely makes for a poorer start."""

    option: Ints  # what the job was fixed on; NONE if there is no other side to visit
    share: Floats  # of that option
    bound: Floats
    removed: Ints  # the length of the trail
    multipliers: Floats
    columns: Indices  # by candidate
    weight: Floats


def new_path(model: Model, warm_start: WarmStart) -> Path:
    jobs = len(model.first_option) - 1
    option, removed = np.empty((2, jobs), np.int64)
    share, bound = np.empty((2, jobs))
    depths = min(jobs, TREE.saved_numbers // sum(array.size for array in warm_start) + 1)
    multipliers, weight = np.empty((depths, len(warm_start.multipliers))), np.empty((depths, *warm_start.weight.shape))
    return Path(option, share, bound, removed, multipliers, np.empty((depths, len(model.job)), np.uint32), weight)


@inline
def save(node: Node, warm_start: WarmStart, path: Path, depth: int) -> None:
    path.removed[depth] = node.state[0].removed
    level = np.uint64(depth % len(path.columns))
    for k in range(len(warm_start.multipliers)):
        path.multipliers[level, k] = warm_start.multipliers[k]
    for k in range(node.state[0].candidates):
        path.columns[level, k] = warm_start.columns[node.candidates[k]]
    for slot in range(len(warm_start.weight)):
        for column in range(COLUMNS):
            path.weight[level, slot, column] = warm_start.weight[slot, column]


@inline
def restore(model: Model, node: Node, warm_start: WarmStart, path: Path, depth: int) -> None:
    undo_removals(model, node, path.removed[depth])
    level = np.uint64(depth % len(path.columns))
    for k in range(len(warm_start.multipliers)):
        warm_start.multipliers[k] = path.multipliers[level, k]
    for k in range(node.state[0].candidates):
        warm_start.columns[node.candidates[k]] = path.columns[level, k]
    for slot in range(len(warm_start.weight)):
        for column in range(COLUMNS):
            warm_start.weight[slot, column] = path.weight[level, slot, column]
