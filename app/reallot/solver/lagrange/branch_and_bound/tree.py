"""Depth-first branch and bound, which looks for choices that cost at most the cutoff. It can pause at any step."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reallot.solver.compiled import Floats, Record, entry, inline, macro
from reallot.solver.lagrange.branch_and_bound.bundle import (
    Bundle,
    compute_shares,
    load_warm_start,
    new_bundle,
    save_warm_start,
    step,
)
from reallot.solver.lagrange.branch_and_bound.diving import fix_surest_columns
from reallot.solver.lagrange.branch_and_bound.knapsack import Knapsack, new_knapsack
from reallot.solver.lagrange.branch_and_bound.node import NONE, Node, fix, make_root, new_node, propagate, remove
from reallot.solver.lagrange.branch_and_bound.path import Path, new_path, restore, save
from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.lagrange.branch_and_bound.pseudo_costs import (
    WITH,
    WITHOUT,
    PseudoCosts,
    best_branch,
    new_pseudo_costs,
    open_branch,
    record_gain,
)
from reallot.solver.lagrange.branch_and_bound.reduced_cost_fixing import (
    add_up_reduced_costs,
    allowed_cost,
    fix_by_reduced_cost,
)
from reallot.solver.lagrange.branch_and_bound.relaxation import NO_PROBING, Relaxation, evaluate, new_relaxation
from reallot.solver.lagrange.branch_and_bound.tree_params import BUNDLE, DIVES, TREE
from reallot.solver.problem import Ints

# What a search is for. BOUND stops after the root. DIVE fixes whole columns, and so may miss a choice.
PROVE, BOUND, DIVE = range(3)


_STATE = np.dtype(
    [
        ("mode", "i8"),
        ("root_steps", "i8"),
        ("backtracks", "i8"),  # how many more times to backtrack before giving up; negative for ever
        ("stop_at_jobs", "i8"),  # stop at the first node with no more open jobs than this
        ("depth", "i8"),
        ("ascending", "i8"),  # whether a node is propagated and its bound is being raised
        ("nodes", "i8"),
        ("found", "i8"),  # the cost of `choice`
        ("bound", "f8"),  # of the last node that was probed, above its base
    ]
)


class Tree(NamedTuple):
    node: Node
    knapsack: Knapsack
    relaxation: Relaxation
    bundle: Bundle
    pseudo_costs: PseudoCosts
    path: Path
    choice: Ints  # the last one found
    noise: Floats  # [slot, column]: random factors that make dives differ
    state: Record


def new_tree(model: Model) -> Tree:
    bundle = new_bundle(model)
    parts = new_node(model), new_knapsack(model), new_relaxation(model), bundle, new_pseudo_costs(model)
    choice, noise = np.empty(len(model.first_option) - 1, np.int64), np.ones_like(bundle.warm_start.weight)
    return Tree(*parts, new_path(model, bundle.warm_start), choice, noise, np.zeros(1, _STATE))


@entry
def explore(model: Model, tree: Tree, work: int) -> bool:
    """Search on for about this much work, which is counted in the node's and the knapsack's states. True once done."""
    node, knapsack, relaxation, bundle, pseudo_costs, path, choice, noise, record = tree
    state = record[0]
    node.state[0].work = knapsack.state[0].work = 0
    while node.state[0].work + knapsack.state[0].work < work:
        if not state.ascending:
            state.nodes += 1
            state.ascending = propagate(model, node) and _enter(node, choice, record)
            if state.ascending:
                if node.state[0].jobs <= state.stop_at_jobs:
                    return True
                load_warm_start(node, bundle)
                continue
        else:
            last = _has_ascended_enough(node, bundle, record)
            gap = max(allowed_cost(node) - bundle.state[0].bound, 0.0)
            probe_gap = NO_PROBING if not last else gap if _is_thorough(node, record) else 0.0
            bound = evaluate(model, node, knapsack, relaxation, bundle.centre if last else bundle.point, probe_gap)
            cut_off = bound > allowed_cost(node)
            if not cut_off and not last:
                if bundle.state[0].steps == 0 and state.mode == PROVE:
                    bundle.warm_start.multipliers[-1] = BUNDLE.step_size_per_gap * (allowed_cost(node) - bound + 0.5)
                step(model, node, relaxation, bundle, bound)
                continue
            state.ascending = False
            if not cut_off:
                state.bound = bound
                save_warm_start(node, bundle)
                add_up_reduced_costs(node, relaxation)
                if state.mode == BOUND:
                    return True
                if fix_by_reduced_cost(model, node, relaxation, bound) <= TREE.rebound_share * node.state[0].items:
                    _branch(model, node, bundle, pseudo_costs, path, noise, record)
                continue
        if not _backtrack(model, node, bundle, pseudo_costs, path, record):
            return True
    return False


@inline
def _enter(node: Node, choice: Ints, record: Record) -> bool:
    """Whether a propagated node has open jobs. If not, it is a choice, and only cheaper ones are wanted now."""
    state = record[0]
    if node.state[0].jobs == 0:
        for job in range(len(choice)):
            choice[job] = node.fixed[job]
        state.found = node.state[0].base
        node.state[0].cutoff = state.found - 1
        return False
    if state.depth == 0:
        make_root(node)
    return True


@macro
def _is_thorough(node: Node, record: Record) -> bool:
    return bool(record[0].mode == PROVE or (record[0].mode == DIVE and node.state[0].jobs <= DIVES.last_jobs))


@inline
def _has_ascended_enough(node: Node, bundle: Bundle, record: Record) -> bool:
    ascent = bundle.state[0]
    if record[0].depth == 0:
        return bool(ascent.steps >= record[0].root_steps)
    if not _is_thorough(node, record):
        return bool(ascent.steps >= DIVES.steps)
    hopeful = ascent.forecast - ascent.bound >= TREE.promising_share * (allowed_cost(node) - ascent.bound)
    return bool(ascent.steps >= (TREE.most_steps if hopeful else TREE.least_steps))


@inline
def _branch(
    model: Model, node: Node, bundle: Bundle, pseudo_costs: PseudoCosts, path: Path, noise: Floats, record: Record
) -> None:
    state, depth = record[0], record[0].depth
    bound = node.state[0].base + state.bound
    record_gain(pseudo_costs, bound)
    compute_shares(node, bundle)
    item = best_branch(model, node, bundle, pseudo_costs)
    if item == NONE:
        return
    save(node, bundle.warm_start, path, depth)
    path.bound[depth], path.share[depth], state.depth = bound, bundle.share[item], depth + 1
    path.option[depth] = NONE if _is_thorough(node, record) else fix_surest_columns(model, node, bundle, noise)
    if path.option[depth] == NONE:
        path.option[depth] = node.option[item]
        fix(model, node, node.option[item])
    if state.mode == PROVE:
        open_branch(pseudo_costs, path.option[depth], WITH, path.share[depth], bound)


@inline
def _backtrack(model: Model, node: Node, bundle: Bundle, pseudo_costs: PseudoCosts, path: Path, record: Record) -> bool:
    """Take the other side of the last branch: its job does without that option. False if there is none."""
    state, parent = record[0], pseudo_costs.pending[0].parent
    record_gain(pseudo_costs, parent + TREE.pruned_gain * (node.state[0].cutoff + 1 - parent))
    while state.depth and path.option[state.depth - 1] == NONE:
        state.depth -= 1
    if state.depth == 0 or state.backtracks == 0:
        return False
    depth = state.depth = state.depth - 1
    state.backtracks -= 1
    restore(model, node, bundle.warm_start, path, depth)
    remove(model, node, path.option[depth])
    if state.mode == PROVE:
        open_branch(pseudo_costs, path.option[depth], WITHOUT, path.share[depth], path.bound[depth])
    return True
