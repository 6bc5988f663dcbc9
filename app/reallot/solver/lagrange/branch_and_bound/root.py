"""The bound for the whole problem, and what it says about each option."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from reallot.solver.compiled import Flags, Floats
from reallot.solver.lagrange.branch_and_bound.bundle import WarmStart
from reallot.solver.lagrange.branch_and_bound.initial_prices import Prices, first_multipliers
from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.lagrange.branch_and_bound.reduced_cost_fixing import SLACK
from reallot.solver.lagrange.branch_and_bound.relaxation import ROUNDING
from reallot.solver.lagrange.branch_and_bound.slices import Task
from reallot.solver.lagrange.branch_and_bound.tree import BOUND
from reallot.solver.lagrange.branch_and_bound.tree_params import ROOT
from reallot.solver.lagrange.branch_and_bound.tree_search import Subproblem, TreeSearch


@dataclass(frozen=True)
class Root:
    warm_start: WarmStart
    base: int
    bound: float  # above base
    reduced_cost: Floats  # by option: no choice with it costs less than base + bound + reduced_cost
    profit: Floats  # by option
    slot_profit: Floats  # of each slot's best knapsack

    def within(self, cutoff: int) -> Flags:
        """The options that a choice within the cutoff may use."""
        return self.reduced_cost * (1 - SLACK) <= (cutoff - self.base) * (1 + ROUNDING) - self.bound


def shortlist(model: Model, score: Floats, per_job: float) -> Flags:
    """About this many options for each job: those least behind their job's best, and always the runner-up."""
    firsts = model.first_option[:-1]
    wanted = int(per_job * len(firsts))
    if wanted >= len(score):
        return np.ones(len(score), np.bool_)
    behind = score - np.minimum.reduceat(score[model.by_job], firsts)[model.job]
    runner_up = np.minimum.reduceat(np.where(behind > 0, behind, np.inf)[model.by_job], firsts)
    listed: Flags = behind <= np.maximum(runner_up, np.partition(behind, wanted)[wanted])[model.job]
    return listed


def bound_root(tree_search: TreeSearch, prices: Prices) -> Task[Root | None]:
    """Raise the bound on a shortlist, where steps are cheap, and then measure it on all options.

    Only that last is a true bound. None if it shows that nothing beats the incumbent.
    """
    model, incumbent = tree_search.model, tree_search.incumbent
    listed = shortlist(model, prices.priced_cost, ROOT.shortlist_per_job)
    warm_start = tree_search.warm_start()._replace(multipliers=first_multipliers(model, prices))
    first_step_size, steps = warm_start.multipliers[-1], ROOT.steps_with_rows if len(model.row_capacity) else ROOT.steps
    for _ in range(ROOT.max_shortlists):
        bounds: list[float] = []
        while len(bounds) < ROOT.max_ascents and not _has_levelled_off(bounds):
            bounds.append((yield from _ascend(tree_search, listed, warm_start, steps)))
            warm_start = tree_search.warm_start() if bounds[-1] < math.inf else warm_start
        bound = bounds[-1] if listed.all() else (yield from _ascend(tree_search, np.ones_like(listed), warm_start, 0))
        if bound == math.inf:
            incumbent.raise_bound(incumbent.upper)
            return None
        root = _read_root(tree_search, warm_start)
        incumbent.raise_bound(root.base + math.ceil(root.bound))
        if bound >= bounds[-1] - ROOT.least_gain * (1 + warm_start.multipliers[-1]):
            break
        listed |= shortlist(model, root.reduced_cost, ROOT.shortlist_per_job) | _taken(tree_search)
        listed |= bounds[-1] == math.inf
    # Near the best multipliers the step size has shrunk, and a search that strays from there needs it back.
    warm_start.multipliers[-1] = max(warm_start.multipliers[-1], first_step_size)
    return root


def _ascend(tree_search: TreeSearch, listed: Flags, warm_start: WarmStart, steps: int) -> Task[float]:
    """The bound after some steps; infinite if these options hold nothing better than the incumbent."""
    part = Subproblem(np.flatnonzero(listed), warm_start)
    yield from tree_search.search(part, tree_search.incumbent.upper - 1, BOUND, steps)
    return float(tree_search.tree.node.state[0]["base"] + tree_search.tree.state[0]["bound"])


def _has_levelled_off(bounds: list[float]) -> bool:
    if len(bounds) < 2 or math.inf in bounds:
        return math.inf in bounds
    return bounds[-1] - bounds[-2] <= ROOT.least_gain * (1 + bounds[-1] - bounds[0])


def _taken(tree_search: TreeSearch) -> Flags:
    """The options that their knapsacks cannot do without."""
    node = tree_search.tree.node
    items, taken = node.state[0]["items"], np.zeros_like(node.alive)
    taken[node.option[:items]] = tree_search.tree.relaxation.leave[:items] > 0
    return taken


def _read_root(tree_search: TreeSearch, warm_start: WarmStart) -> Root:
    tree = tree_search.tree
    node, relaxation = tree.node, tree.relaxation
    items = slice(node.state[0]["items"])
    reduced_cost, profit = np.where(node.alive, 0.0, np.inf), np.zeros(len(node.alive))
    reduced_cost[node.option[items]] = np.maximum(relaxation.take[items] - relaxation.state[0]["margin"], 0.0)
    cost = relaxation.priced_cost if len(node.row_residual) else node.cost
    profit[node.option[items]] = tree.bundle.centre[node.job[items]] - cost[items]
    base, bound = int(node.state[0]["base"]), float(tree.state[0]["bound"])
    return Root(warm_start, base, bound, reduced_cost, profit, relaxation.slot_profit.copy())
