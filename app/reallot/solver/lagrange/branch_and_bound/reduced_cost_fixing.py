"""Remove the options whose *reduced cost*, which is what choosing one adds to the bound, lifts it over the cutoff."""

from __future__ import annotations

from reallot.solver.compiled import inline, macro
from reallot.solver.lagrange.branch_and_bound.node import Node, remove
from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.lagrange.branch_and_bound.relaxation import ROUNDING, Relaxation

SLACK = 2.0**-30  # a reduced cost may be far larger than the terms that the bound's margin allows for


@macro
def allowed_cost(node: Node) -> float:
    """How far above `base` a choice may cost, rounded up."""
    return float(node.state[0].cutoff - node.state[0].base) * (1 + ROUNDING)


@inline
def add_up_reduced_costs(node: Node, relaxation: Relaxation) -> None:
    """Turn `take` into how much the bound rises if the item is chosen: its slot takes it, and the others lose its job.

    The losses of a job's two items in one slot do not add up, so there only the larger counts.
    """
    in_all, in_slot = relaxation.job_leave, relaxation.slot_leave
    for job in range(node.state[0].jobs):
        in_all[job] = 0.0
    for slot in range(len(relaxation.radius)):
        first, stop = node.first_item[slot], node.first_item[slot + 1]
        for item in range(first, stop):
            in_slot[node.job[item]] = 0.0
        for item in range(first, stop):
            more = max(relaxation.leave[item] - in_slot[node.job[item]], 0.0)
            in_slot[node.job[item]] += more
            in_all[node.job[item]] += more
        for item in range(first, stop):
            relaxation.take[item] -= in_slot[node.job[item]]
    for item in range(node.state[0].items):
        relaxation.take[item] += in_all[node.job[item]]


@inline
def fix_by_reduced_cost(model: Model, node: Node, relaxation: Relaxation, bound: float) -> int:
    """Remove each item that would lift the bound over the cutoff by more than rounding could. Says how many."""
    gap, before = (allowed_cost(node) - bound + relaxation.state[0].margin) * (1 + ROUNDING), node.state[0].removed
    for item in range(node.state[0].items):
        if relaxation.take[item] * (1 - SLACK) > gap:
            remove(model, node, node.option[item])
    return int(node.state[0].removed - before)
