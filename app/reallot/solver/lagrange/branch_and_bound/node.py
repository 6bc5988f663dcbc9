"""A node of the search: which options are still alive, and the smaller problem that they leave.

A job with one option alive is fixed. `propagate` works out everything else from the flags alone, in exact integers,
so going back up the tree needs nothing but to undo removals.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reallot.solver.compiled import Flags, Floats, Indices, Record, entry, inline, kernel, macro
from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.problem import Ints

NONE = -1

_LENGTHS = ("candidates", "candidate_jobs", "removed", "items", "jobs")
_STATE = np.dtype([(name, "i8") for name in (*_LENGTHS, "spent", "base", "cutoff", "work")])


class Node(NamedTuple):
    """An *item* is a live option of an open job. `base` is what the jobs cost at their cheapest live options."""

    # The problem as it stood at the root, whose fixed jobs cost `spent` and are taken off the dues and capacities.
    candidates: Indices  # options, rising
    candidate_jobs: Indices
    due: Ints  # by option
    row_capacity: Ints
    alive: Flags  # by option
    choices: Ints  # by job: how many options are alive
    trail: Indices  # the options removed, in order
    fixed: Ints  # by job: its option, once it is fixed
    cheapest: Ints  # by job
    place: Indices  # by job: its number among the open ones
    open_job: Indices
    row_residual: Ints  # by row: the capacity that the fixed jobs leave
    first_item: Indices  # by slot
    option: Indices  # by item, as are the rest
    job: Indices  # among the open ones
    cost: Floats  # above the job's cheapest
    time: Ints
    limit: Ints  # the most that the slot's items up to this one may take together
    state: Record


def new_node(model: Model) -> Node:
    options, jobs = len(model.job), len(model.first_option) - 1
    candidates, trail, option, job = np.empty((4, options), np.uint32)
    choices, fixed, cheapest = np.empty((3, jobs), np.int64)
    candidate_jobs, place, open_job = np.empty((3, jobs), np.uint32)
    due, time, limit = np.empty((3, options), np.int64)
    return Node(
        candidates=candidates,
        candidate_jobs=candidate_jobs,
        due=due,
        row_capacity=np.empty_like(model.row_capacity),
        alive=np.zeros(options, np.bool_),
        choices=choices,
        trail=trail,
        fixed=fixed,
        cheapest=cheapest,
        place=place,
        open_job=open_job,
        row_residual=np.empty_like(model.row_capacity),
        first_item=np.empty(len(model.slot_length) + 1, np.uint32),
        option=option,
        job=job,
        cost=np.empty(options),
        time=time,
        limit=limit,
        state=np.zeros(1, _STATE),
    )


@entry
def reset(model: Model, node: Node, options: Ints) -> None:
    """Begin anew with just these options, which rise."""
    state = node.state[0]
    for option in range(len(node.alive)):
        node.alive[option] = False
    for job in range(len(node.choices)):
        node.candidate_jobs[job], node.choices[job] = job, 0
    for row in range(len(node.row_capacity)):
        node.row_capacity[row] = model.row_capacity[row]
    for k, option in enumerate(options):
        node.candidates[k], node.alive[option], node.due[option] = option, True, model.due[option]
        node.choices[model.job[option]] += 1
    state.candidates, state.candidate_jobs, state.spent, state.removed = len(options), len(node.choices), 0, 0


@inline
def make_root(node: Node) -> None:
    """After `propagate`: make this node's decisions final, so that no later node has to go over them."""
    state = node.state[0]
    state.candidates, state.candidate_jobs, state.spent, state.removed = state.items, state.jobs, state.base, 0
    for item in range(state.items):
        node.candidates[item], node.due[node.option[item]] = node.option[item], node.limit[item]
    for k in range(state.jobs):
        node.candidate_jobs[k] = node.open_job[k]
        state.spent -= node.cheapest[node.open_job[k]]
    for row in range(len(node.row_residual)):
        node.row_capacity[row] = node.row_residual[row]


@macro
def is_open(model: Model, node: Node, option: int) -> bool:
    return bool(node.alive[option] and node.choices[model.job[option]] > 1)


@macro
def remove(model: Model, node: Node, option: int) -> None:
    state = node.state[0]
    if node.alive[option]:
        node.alive[option] = False
        node.choices[model.job[option]] -= 1
        node.trail[state.removed] = option
        state.removed += 1


@inline
def fix(model: Model, node: Node, option: int) -> None:
    """Remove the job's other options."""
    job = model.job[option]
    for k in range(model.first_option[job], model.first_option[job + 1]):
        if model.by_job[k] != option:
            remove(model, node, model.by_job[k])


@inline
def undo_removals(model: Model, node: Node, removed: int) -> None:
    """Undo all but the first `removed` removals."""
    state = node.state[0]
    for k in range(removed, state.removed):
        node.alive[node.trail[k]] = True
        node.choices[model.job[node.trail[k]]] += 1
    state.removed = removed


@kernel
def propagate(model: Model, node: Node) -> bool:
    """List the items, without those that cannot fit or cost too much. False if no choice within the cutoff is left."""
    state = node.state[0]
    while True:
        state.work += 3 * state.candidates
        if not (_number_jobs(node) and _list_items(model, node)) or state.base > state.cutoff:
            return False
        removed = state.removed
        _trim_items(model, node)
        if state.removed == removed:
            return True


@inline
def _number_jobs(node: Node) -> bool:
    count = 0
    for k in range(node.state[0].candidate_jobs):
        job = node.candidate_jobs[k]
        if node.choices[job] == 0:
            return False
        node.cheapest[job] = 2**62
        node.place[job] = count
        node.open_job[np.uint64(count)] = job
        count += node.choices[job] > 1
    node.state[0].jobs = count
    return True


@inline
def _list_items(model: Model, node: Node) -> bool:
    """Charge the fixed jobs to their slots and rows, and list the other live options. False if they overflow."""
    state = node.state[0]
    for row in range(len(node.row_residual)):
        node.row_residual[row] = node.row_capacity[row]
    items, slots, load = 0, 0, 0
    for k in range(state.candidates):
        option = node.candidates[k]
        if not node.alive[option]:
            continue
        while slots <= model.slot[option]:
            node.first_item[slots] = items
            slots, load = slots + 1, 0
        job = model.job[option]
        node.cheapest[job] = min(node.cheapest[job], model.cost[option])
        if node.choices[job] > 1:
            node.option[items] = option
            node.limit[items] = node.due[option] - load
            items += 1
            continue
        node.fixed[job] = option
        load += model.time[option]
        if load > node.due[option]:
            return False
        if items > node.first_item[slots - 1]:
            node.limit[items - 1] = min(node.limit[items - 1], node.due[option] - load)
        for use in range(model.first_use[option], model.first_use[option + 1]):
            node.row_residual[model.use_row[use]] -= model.use_amount[use]
            if node.row_residual[model.use_row[use]] < 0:
                return False
    for slot in range(slots, len(node.first_item)):
        node.first_item[slot] = items
    base = state.spent
    for k in range(state.candidate_jobs):
        base += node.cheapest[node.candidate_jobs[k]]
    state.items, state.base = items, base
    return True


@inline
def _trim_items(model: Model, node: Node) -> None:
    """Fill in the items, and remove those that fail alone. A later item's limit binds the earlier ones too."""
    gap = node.state[0].cutoff - node.state[0].base
    for slot in range(len(model.slot_length)):
        limit = model.slot_length[slot]
        for item in range(node.first_item[slot + 1] - 1, node.first_item[slot] - 1, -1):
            option = node.option[item]
            job = model.job[option]
            limit = min(limit, node.limit[item])
            cost = model.cost[option] - node.cheapest[job]
            node.job[item], node.cost[item] = node.place[job], cost
            node.time[item], node.limit[item] = model.time[option], limit
            fits = model.time[option] <= limit and cost <= gap
            for use in range(model.first_use[option], model.first_use[option + 1]):
                fits &= model.use_amount[use] <= node.row_residual[model.use_row[use]]
            if not fits:
                remove(model, node, option)
