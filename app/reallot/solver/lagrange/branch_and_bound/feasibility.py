"""While no choice is known, also search with the costs left out.

With costs, a problem that is only just infeasible needs huge multipliers to lift the bound over every possible cost.
Without them the bound grows in proportion to the multipliers, so any bound above 0 is a proof.
"""

from __future__ import annotations

import numpy as np

from reallot.solver.lagrange.branch_and_bound.incumbent import Incumbent
from reallot.solver.lagrange.branch_and_bound.slices import Task
from reallot.solver.lagrange.branch_and_bound.tree import PROVE
from reallot.solver.lagrange.branch_and_bound.tree_params import TREE
from reallot.solver.lagrange.branch_and_bound.tree_search import Subproblem, TreeSearch


def find_any_choice(incumbent: Incumbent) -> Task[None]:
    """Ends once there is an incumbent, or a proof that no choice exists."""
    if incumbent.choice is not None:
        return
    model = incumbent.model
    costless = Incumbent(model._replace(cost=np.zeros_like(model.cost)), ceiling=0)
    tree_search = TreeSearch(costless)
    everything = Subproblem(np.arange(len(model.job)), tree_search.warm_start())
    # Paying each job its least time asks at once whether the slots are long enough in all.
    least_time = np.minimum.reduceat(model.time[model.by_job], model.first_option[:-1])
    everything.warm_start.multipliers[: len(least_time)] = least_time / (least_time.mean() + 1)
    for work in tree_search.search(everything, 0, PROVE, TREE.feasibility_steps):
        if costless.choice is not None:
            incumbent.offer(costless.choice)
        yield work
        if incumbent.choice is not None:
            return
    incumbent.raise_bound(incumbent.upper)
