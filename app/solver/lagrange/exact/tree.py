"""Depth-first branch and bound, which looks for choices that cost at most the cutoff. It can pause at any step."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from app.solver.lagrange.exact.ascent import Ascent, begin, finish, new_ascent, step
from app.solver.lagrange.exact.compiled import Flags, Floats, Record, entry, inline, kernel
from app.solver.lagrange.exact.knapsack import Sack, new_sack
from app.solver.lagrange.exact.model import Model
from app.solver.lagrange.exact.node import Node, forget_removed, gather, new_node, remove, reset, revive, settle
from app.solver.lagrange.exact.relaxation import Relaxation, allowance, evaluate, new_relaxation, remove_dear_items
from app.solver.problem import Ints

SAVED_NUMBERS = 2**20

_STATE = np.dtype([(name, "i8") for name in ("depth", "nodes", "climbing", "found", "steps", "root_steps")])


class Path(NamedTuple):
    option: Ints  # by depth: the option that its job was settled on
    removed: Ints  # by depth: the length of the trail before that
    multipliers: Floats  # [depth, :], wrapping round in a very deep tree, where they are merely a poorer start
    choice: Ints  # the last one found, which costs `found`
    state: Record


class Tree(NamedTuple):
    model: Model
    node: Node
    sack: Sack
    relaxation: Relaxation
    ascent: Ascent
    path: Path


def new_tree(model: Model) -> Tree:
    jobs, ascent = len(model.first_option) - 1, new_ascent(model)
    option, removed, choice = np.empty((3, jobs), np.int64)
    size = len(ascent.multipliers)
    path = Path(option, removed, np.empty((min(jobs, SAVED_NUMBERS // size + 1), size)), choice, np.zeros(1, _STATE))
    sack = new_sack(int(np.bincount(model.slot).max()), int(model.slot_length.max()))
    return Tree(model, new_node(model), sack, new_relaxation(model), ascent, path)


@entry
def plant(model: Model, node: Node, allowed: Flags) -> None:
    reset(model, node, allowed)


@entry
def explore(tree: Tree, work: int) -> bool:
    """Search on for about this much work. True once the tree is exhausted."""
    model, node, sack, relaxation, ascent, path = tree
    state = path.state[0]
    node.state[0].work = sack.state[0].work = 0
    while node.state[0].work + sack.state[0].work < work:
        if not state.climbing:
            if not _enter(model, node, ascent, path) and not _backtrack(model, node, ascent, path):
                return True
            continue
        last = ascent.state[0].steps >= (ascent.P[4] if state.depth else state.root_steps)
        value = evaluate(model, node, sack, relaxation, ascent.best if last else ascent.point, last)
        if value > allowance(node):
            if not _backtrack(model, node, ascent, path):
                return True
        elif last:
            finish(node, ascent)
            _divide(model, node, relaxation, ascent, path, value)
        else:
            step(node, relaxation, ascent, value)
    return False


@kernel
def _enter(model: Model, node: Node, ascent: Ascent, path: Path) -> bool:
    """Set up the node that the live options describe. False if it needs no search."""
    state = path.state[0]
    state.nodes += 1
    if not gather(model, node):
        return False
    if node.state[0].jobs == 0:
        for job in range(len(path.choice)):
            path.choice[job] = node.settled[job]
        state.found = node.state[0].base
        node.state[0].cutoff = state.found - 1
        return False
    if state.depth == 0:
        forget_removed(node)
    begin(node, ascent)
    ascent.state[0].patience = ascent.P[5]
    state.climbing = True
    return True


@kernel
def _divide(model: Model, node: Node, relaxation: Relaxation, ascent: Ascent, path: Path, bound: float) -> None:
    """Remove what the bound rules out; then branch, unless so much went that the node is worth bounding again."""
    state, removed = path.state[0], node.state[0].removed
    state.climbing = False
    remove_dear_items(model, node, relaxation, bound)
    if node.state[0].removed - removed > ascent.P[6] * node.state[0].items:
        return
    option = _branching_option(model, node, relaxation, ascent)
    if option < 0:
        return
    path.option[state.depth], path.removed[state.depth] = option, node.state[0].removed
    for k in range(len(ascent.multipliers)):
        path.multipliers[state.depth % len(path.multipliers), k] = ascent.multipliers[k]
    state.depth += 1
    settle(model, node, option)


@inline
def _branching_option(model: Model, node: Node, relaxation: Relaxation, ascent: Ascent) -> int:
    best, best_score = -1, -1.0
    for item in range(node.state[0].items):
        option = node.option[item]
        if node.alive[option] and node.choices[model.job[option]] > 1:
            share = ascent.share[item] / ascent.state[0].mass
            score = (share * (1 - share) + 1e-3 * share) * (ascent.best[node.job[item]] - node.cost[item] + 1e-3)
            if score > best_score or best < 0:
                best, best_score = option, score
    return best


@kernel
def _backtrack(model: Model, node: Node, ascent: Ascent, path: Path) -> bool:
    """Take the other side of the last branch: its job does without that option. False if there is none."""
    state = path.state[0]
    state.climbing = False
    if state.depth == 0:
        return False
    state.depth -= 1
    revive(model, node, path.removed[state.depth])
    remove(model, node, path.option[state.depth])
    for k in range(len(ascent.multipliers)):
        ascent.multipliers[k] = path.multipliers[state.depth % len(path.multipliers), k]
    return True
