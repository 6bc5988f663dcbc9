"""While no choice is known, also search with the costs left out.

With costs, a problem that is only just infeasible needs huge multipliers to lift the bound over every possible cost.
Without them the bound grows in proportion to the multipliers, so any bound above 0 is a proof.
"""

from __future__ import annotations

import numpy as np

from reallot.solver.lagrange.branch_and_bound.incumbent import Board, Task
from reallot.solver.lagrange.branch_and_bound.tree import PROVE
from reallot.solver.lagrange.branch_and_bound.tree_search import Searcher, Subproblem

ROOT_STEPS = 300


def find_any_choice(board: Board) -> Task[None]:
    """Ends when the board has a choice, or is closed because none exists."""
    if board.choice is not None:
        return
    model = board.model
    costless = Board(model._replace(cost=np.zeros_like(model.cost)), ceiling=0)
    searcher = Searcher(costless)
    everything = Subproblem(np.arange(len(model.job)), searcher.legacy())
    # Paying each job its least time asks at once whether the slots are long enough in all.
    least_time = np.minimum.reduceat(model.time[model.by_job], model.first_option[:-1])
    everything.legacy.multipliers[: len(least_time)] = least_time / (least_time.mean() + 1)
    for work in searcher.search(everything, 0, PROVE, ROOT_STEPS):
        if costless.choice is not None:
            board.offer(costless.choice)
        yield work
        if board.choice is not None:
            return
    board.rule_out(board.upper)
