"""Where to divide a node. Any open option would be right; one that lifts the bounds of both sides is quickest.

The lift is estimated from what branches on that option have gained before (its pseudo-costs).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reallot.solver.compiled import Floats, Record, inline, macro
from reallot.solver.lagrange.branch_and_bound.bundle import Bundle
from reallot.solver.lagrange.branch_and_bound.node import NONE, Node, is_open
from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.lagrange.branch_and_bound.tree_params import TREE

WITHOUT, WITH = range(2)
ANY_OPTION = -1

_PENDING = np.dtype([("option", "i8"), ("side", "i8"), ("moved", "f8"), ("parent", "f8")])


class PseudoCosts(NamedTuple):
    gained: Floats  # [option, side], summed over past branches; the last row is for all options
    moved: Floats  # [option, side]: how far those branches moved its share
    pending: Record  # the branch just taken, and the bound before it


def new_pseudo_costs(model: Model) -> PseudoCosts:
    gained, moved = np.zeros((2, len(model.job) + 1, 2))
    gained[ANY_OPTION] = moved[ANY_OPTION] = 1e-3
    return PseudoCosts(gained, moved, np.array([(NONE, WITH, 0, 0)], _PENDING))


@macro
def open_branch(pseudo_costs: PseudoCosts, option: int, side: int, share: float, bound: float) -> None:
    pending = pseudo_costs.pending[0]
    pending.option, pending.side, pending.parent = option, side, bound
    pending.moved = max(1 - share if side == WITH else share, 0.05)


@inline
def record_gain(pseudo_costs: PseudoCosts, bound: float) -> None:
    pending = pseudo_costs.pending[0]
    if pending.option != NONE:
        for row in (pending.option, ANY_OPTION):
            pseudo_costs.gained[row, pending.side] += max(bound - pending.parent, 0.0)
            pseudo_costs.moved[row, pending.side] += pending.moved
        pending.option = NONE


@inline
def best_branch(model: Model, node: Node, bundle: Bundle, pseudo_costs: PseudoCosts) -> int:
    """The open item with the largest product of estimated lifts, or NONE if no item is open."""
    sizes, fractionalities = 1e-9, 1e-9
    for item in range(node.state[0].items):
        fractionality = bundle.share[item] * (1 - bundle.share[item])
        if fractionality > 0:
            sizes, fractionalities = sizes + fractionality * _size(node, bundle, item), fractionalities + fractionality
    best, best_score = NONE, 0.0
    for item in range(node.state[0].items):
        option, share = node.option[item], bundle.share[item]
        score = 1e-9 * share
        if 0 < share < 1:
            size = _size(node, bundle, item) * fractionalities / sizes
            down, up = _rate(pseudo_costs, option, WITHOUT, size), _rate(pseudo_costs, option, WITH, size)
            score += share * down * (1 - share) * up
        if (score > best_score or best == NONE) and is_open(model, node, option):
            best, best_score = item, score
    return best


@macro
def _size(node: Node, bundle: Bundle, item: int) -> float:
    """With no history to go by, a more profitable item is taken to matter more."""
    return float(np.sqrt(max(bundle.centre[node.job[item]] - node.cost[item], 0.0) + 1e-3))


@macro
def _rate(pseudo_costs: PseudoCosts, option: int, side: int, size: float) -> float:
    guess = size * pseudo_costs.gained[ANY_OPTION, side] / pseudo_costs.moved[ANY_OPTION, side]
    gained, moved = pseudo_costs.gained[option, side], pseudo_costs.moved[option, side]
    return float((gained + TREE.prior_weight * guess) / (moved + TREE.prior_weight))
