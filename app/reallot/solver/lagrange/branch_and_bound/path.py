"""The branches from the root to the node in hand, and what is needed to come back to each."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reallot.solver.compiled import Floats, Indices, inline
from reallot.solver.lagrange.branch_and_bound.bundle import Legacy
from reallot.solver.lagrange.branch_and_bound.column_simd import COLUMNS
from reallot.solver.lagrange.branch_and_bound.node import Node, revive
from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.problem import Ints

SAVED_NUMBERS = 2**23


class Path(NamedTuple):
    """All by depth. The legacies wrap round in a very deep tree, which merely makes for a poorer start."""

    option: Ints  # what the job was settled on; NONE if there is no other side to visit
    share: Floats  # of that option
    bound: Floats
    removed: Ints  # the length of the trail
    multipliers: Floats
    columns: Indices  # by candidate
    weight: Floats


def new_path(model: Model, legacy: Legacy) -> Path:
    jobs = len(model.first_option) - 1
    option, removed = np.empty((2, jobs), np.int64)
    share, bound = np.empty((2, jobs))
    depths = min(jobs, SAVED_NUMBERS // (legacy.multipliers.size + legacy.columns.size + legacy.weight.size) + 1)
    multipliers, weight = np.empty((depths, len(legacy.multipliers))), np.empty((depths, *legacy.weight.shape))
    return Path(option, share, bound, removed, multipliers, np.empty((depths, len(model.job)), np.uint32), weight)


@inline
def save(node: Node, legacy: Legacy, path: Path, depth: int) -> None:
    path.removed[depth] = node.state[0].removed
    level = np.uint64(depth % len(path.columns))
    for k in range(len(legacy.multipliers)):
        path.multipliers[level, k] = legacy.multipliers[k]
    for k in range(node.state[0].candidates):
        path.columns[level, k] = legacy.columns[node.candidates[k]]
    for slot in range(len(legacy.weight)):
        for column in range(COLUMNS):
            path.weight[level, slot, column] = legacy.weight[slot, column]


@inline
def restore(model: Model, node: Node, legacy: Legacy, path: Path, depth: int) -> None:
    revive(model, node, path.removed[depth])
    level = np.uint64(depth % len(path.columns))
    for k in range(len(legacy.multipliers)):
        legacy.multipliers[k] = path.multipliers[level, k]
    for k in range(node.state[0].candidates):
        legacy.columns[node.candidates[k]] = path.columns[level, k]
    for slot in range(len(legacy.weight)):
        for column in range(COLUMNS):
            legacy.weight[slot, column] = path.weight[level, slot, column]
