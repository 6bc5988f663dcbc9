"""Depth-first branch and bound, which looks for choices that cost at most the cutoff. It can pause at any step."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reallot.solver.compiled import Floats, Record, entry, inline, macro
from reallot.solver.lagrange.branch_and_bound.bundle import Bundle, hand_down, new_bundle, share_out, step, take_over
from reallot.solver.lagrange.branch_and_bound.diving import settle_surest_columns
from reallot.solver.lagrange.branch_and_bound.knapsack import Sack, new_sack
from reallot.solver.lagrange.branch_and_bound.node import NONE, Node, gather, make_root, new_node, remove, settle
from reallot.solver.lagrange.branch_and_bound.path import Path, new_path, restore, save
from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.lagrange.branch_and_bound.pseudo_costs import (
    WITH,
    WITHOUT,
    History,
    best_branch,
    expect,
    learn,
    new_history,
)
from reallot.solver.lagrange.branch_and_bound.reduced_cost_fixing import add_up_rises, allowance, remove_dear_items
from reallot.solver.lagrange.branch_and_bound.relaxation import NO_WEIGHING, Relaxation, evaluate, new_relaxation
from reallot.solver.problem import Ints

# What a search is for. BOUND stops after the root. DIVE settles whole columns, and so may miss a choice.
PROVE, BOUND, DIVE = range(3)

DIVE_STEPS, PROOF_STEPS, FEWEST_STEPS = 10, 6, 4
HOPEFUL = 0.25  # a climb goes on while it expects to close this much of the gap
REACH_PER_GAP = 0.8
WORTH_BOUNDING_AGAIN = 0.2  # the part of the items removed
LAST_JOBS = 20  # a dive branches on these one by one
OVERSHOOT = 1.5  # a branch that is cut off is taken to have gained this many times its gap

_STATE = np.dtype(
    [
        ("purpose", "i8"),
        ("root_steps", "i8"),
        ("patience", "i8"),  # how many more times to go back before giving up; negative for ever
        ("floor", "i8"),  # stop at the first node with no more open jobs than this
        ("depth", "i8"),
        ("climbing", "i8"),  # whether a node is gathered and its bound is being raised
        ("nodes", "i8"),
        ("found", "i8"),  # the cost of `choice`
        ("bound", "f8"),  # of the last node that was weighed, above its base
    ]
)


class Tree(NamedTuple):
    node: Node
    sack: Sack
    relaxation: Relaxation
    bundle: Bundle
    history: History
    path: Path
    choice: Ints  # the last one found
    taste: Floats  # [slot, column]: random factors that make dives differ
    state: Record


def new_tree(model: Model) -> Tree:
    bundle = new_bundle(model)
    parts = new_node(model), new_sack(model), new_relaxation(model), bundle, new_history(model)
    choice, taste = np.empty(len(model.first_option) - 1, np.int64), np.ones_like(bundle.legacy.weight)
    return Tree(*parts, new_path(model, bundle.legacy), choice, taste, np.zeros(1, _STATE))


@entry
def explore(model: Model, tree: Tree, work: int) -> bool:
    """Search on for about this much work, which is counted in the node's and the sack's states. True once done."""
    node, sack, relaxation, bundle, history, path, choice, taste, record = tree
    state = record[0]
    node.state[0].work = sack.state[0].work = 0
    while node.state[0].work + sack.state[0].work < work:
        if not state.climbing:
            state.nodes += 1
            state.climbing = gather(model, node) and _enter(node, choice, record)
            if state.climbing:
                if node.state[0].jobs <= state.floor:
                    return True
                take_over(node, bundle)
                continue
        else:
            last = _has_climbed_enough(node, bundle, record)
            gap = max(allowance(node) - bundle.state[0].bound, 0.0)
            spare = NO_WEIGHING if not last else gap if _is_thorough(node, record) else 0.0
            bound = evaluate(model, node, sack, relaxation, bundle.centre if last else bundle.point, spare)
            cut_off = bound > allowance(node)
            if not cut_off and not last:
                if bundle.state[0].steps == 0 and state.purpose == PROVE:
                    bundle.legacy.multipliers[-1] = REACH_PER_GAP * (allowance(node) - bound + 0.5)
                step(model, node, relaxation, bundle, bound)
                continue
            state.climbing = False
            if not cut_off:
                state.bound = bound
                hand_down(node, bundle)
                add_up_rises(node, relaxation)
                if state.purpose == BOUND:
                    return True
                if remove_dear_items(model, node, relaxation, bound) <= WORTH_BOUNDING_AGAIN * node.state[0].items:
                    _branch(model, node, bundle, history, path, taste, record)
                continue
        if not _go_back(model, node, bundle, history, path, record):
            return True
    return False


@inline
def _enter(node: Node, choice: Ints, record: Record) -> bool:
    """Whether a gathered node has open jobs. If not, it is a choice, and only cheaper ones are wanted now."""
    state = record[0]
    if node.state[0].jobs == 0:
        for job in range(len(choice)):
            choice[job] = node.settled[job]
        state.found = node.state[0].base
        node.state[0].cutoff = state.found - 1
        return False
    if state.depth == 0:
        make_root(node)
    return True


@macro
def _is_thorough(node: Node, record: Record) -> bool:
    return bool(record[0].purpose == PROVE or (record[0].purpose == DIVE and node.state[0].jobs <= LAST_JOBS))


@inline
def _has_climbed_enough(node: Node, bundle: Bundle, record: Record) -> bool:
    climb = bundle.state[0]
    if record[0].depth == 0:
        return bool(climb.steps >= record[0].root_steps)
    if not _is_thorough(node, record):
        return bool(climb.steps >= DIVE_STEPS)
    hopeful = climb.forecast - climb.bound >= HOPEFUL * (allowance(node) - climb.bound)
    return bool(climb.steps >= (PROOF_STEPS if hopeful else FEWEST_STEPS))


@inline
def _branch(
    model: Model, node: Node, bundle: Bundle, history: History, path: Path, taste: Floats, record: Record
) -> None:
    state, depth = record[0], record[0].depth
    bound = node.state[0].base + state.bound
    learn(history, bound)
    share_out(node, bundle)
    item = best_branch(model, node, bundle, history)
    if item == NONE:
        return
    save(node, bundle.legacy, path, depth)
    path.bound[depth], path.share[depth], state.depth = bound, bundle.share[item], depth + 1
    path.option[depth] = NONE if _is_thorough(node, record) else settle_surest_columns(model, node, bundle, taste)
    if path.option[depth] == NONE:
        path.option[depth] = node.option[item]
        settle(model, node, node.option[item])
    if state.purpose == PROVE:
        expect(history, path.option[depth], WITH, path.share[depth], bound)


@inline
def _go_back(model: Model, node: Node, bundle: Bundle, history: History, path: Path, record: Record) -> bool:
    """Take the other side of the last branch: its job does without that option. False if there is none."""
    state, parent = record[0], history.pending[0].parent
    learn(history, parent + OVERSHOOT * (node.state[0].cutoff + 1 - parent))
    while state.depth and path.option[state.depth - 1] == NONE:
        state.depth -= 1
    if state.depth == 0 or state.patience == 0:
        return False
    depth = state.depth = state.depth - 1
    state.patience -= 1
    restore(model, node, bundle.legacy, path, depth)
    remove(model, node, path.option[depth])
    if state.purpose == PROVE:
        expect(history, path.option[depth], WITHOUT, path.share[depth], path.bound[depth])
    return True
