"""The bound for the whole problem, and what it says about each option."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from reallot.solver.compiled import Flags, Floats
from reallot.solver.lagrange.branch_and_bound.bundle import Legacy
from reallot.solver.lagrange.branch_and_bound.incumbent import Task
from reallot.solver.lagrange.branch_and_bound.initial_prices import Prices, first_multipliers
from reallot.solver.lagrange.branch_and_bound.presolve import Model
from reallot.solver.lagrange.branch_and_bound.reduced_cost_fixing import SLACK
from reallot.solver.lagrange.branch_and_bound.relaxation import ROUNDING
from reallot.solver.lagrange.branch_and_bound.tree import BOUND
from reallot.solver.lagrange.branch_and_bound.tree_search import Searcher, Subproblem

OPTIONS_PER_JOB = 5
STEPS, STEPS_WITH_ROWS = 20, 60  # in one climb; prices settle more slowly than multipliers
MAX_CLIMBS = 8
MAX_SHORTLISTS = 3
SLIGHT = 0.1  # of a unit of cost, and of what has been gained


@dataclass(frozen=True)
class Root:
    legacy: Legacy
    base: int
    bound: float  # above base
    rise: Floats  # by option: no choice with it costs less than base + bound + rise
    profit: Floats  # by option
    slot_profit: Floats  # of each slot's best knapsack

    def within(self, cutoff: int) -> Flags:
        """The options that a choice within the cutoff may use."""
        return self.rise * (1 - SLACK) <= (cutoff - self.base) * (1 + ROUNDING) - self.bound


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


def bound_root(searcher: Searcher, prices: Prices) -> Task[Root | None]:
    """Raise the bound on a shortlist, where steps are cheap, and then measure it on all options.

    Only that last is a true bound. None if it shows that nothing beats the board's choice.
    """
    model, board = searcher.model, searcher.board
    listed = shortlist(model, prices.priced_cost, OPTIONS_PER_JOB)
    legacy = searcher.legacy()._replace(multipliers=first_multipliers(model, prices))
    first_reach, steps = legacy.multipliers[-1], STEPS_WITH_ROWS if len(model.row_capacity) else STEPS
    for _ in range(MAX_SHORTLISTS):
        bounds: list[float] = []
        while len(bounds) < MAX_CLIMBS and not _has_levelled_off(bounds):
            bounds.append((yield from _climb(searcher, listed, legacy, steps)))
            legacy = searcher.legacy() if bounds[-1] < math.inf else legacy
        bound = bounds[-1] if listed.all() else (yield from _climb(searcher, np.ones_like(listed), legacy, 0))
        if bound == math.inf:
            board.rule_out(board.upper)
            return None
        root = _read_root(searcher, legacy)
        board.rule_out(root.base + math.ceil(root.bound))
        if bound >= bounds[-1] - SLIGHT * (1 + legacy.multipliers[-1]):
            break
        listed |= shortlist(model, root.rise, OPTIONS_PER_JOB) | _taken(searcher) | (bounds[-1] == math.inf)
    # At the top the reach has shrunk, and a search that strays from there needs it back.
    legacy.multipliers[-1] = max(legacy.multipliers[-1], first_reach)
    return root


def _climb(searcher: Searcher, listed: Flags, legacy: Legacy, steps: int) -> Task[float]:
    """The bound after some steps; infinite if these options hold nothing better than the board's choice."""
    yield from searcher.search(Subproblem(np.flatnonzero(listed), legacy), searcher.board.upper - 1, BOUND, steps)
    return float(searcher.tree.node.state[0]["base"] + searcher.tree.state[0]["bound"])


def _has_levelled_off(bounds: list[float]) -> bool:
    if len(bounds) < 2 or math.inf in bounds:
        return math.inf in bounds
    return bounds[-1] - bounds[-2] <= SLIGHT * (1 + bounds[-1] - bounds[0])


def _taken(searcher: Searcher) -> Flags:
    """The options that their knapsacks cannot do without."""
    node = searcher.tree.node
    items, taken = node.state[0]["items"], np.zeros_like(node.alive)
    taken[node.option[:items]] = searcher.tree.relaxation.leave[:items] > 0
    return taken


def _read_root(searcher: Searcher, legacy: Legacy) -> Root:
    tree = searcher.tree
    node, relaxation = tree.node, tree.relaxation
    items = slice(node.state[0]["items"])
    rise, profit = np.where(node.alive, 0.0, np.inf), np.zeros(len(node.alive))
    rise[node.option[items]] = np.maximum(relaxation.take[items] - relaxation.state[0]["margin"], 0.0)
    cost = relaxation.priced_cost if len(node.row_room) else node.cost
    profit[node.option[items]] = tree.bundle.centre[node.job[items]] - cost[items]
    base, bound = int(node.state[0]["base"]), float(tree.state[0]["bound"])
    return Root(legacy, base, bound, rise, profit, relaxation.slot_profit.copy())
