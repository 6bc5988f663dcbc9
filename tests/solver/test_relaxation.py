"""The knapsacks' bound and its reduced costs against enumeration, at arbitrary multipliers."""

import itertools

import numpy as np
import pytest

from reallot.solver import Problem
from reallot.solver.lagrange.branch_and_bound.incumbent import Incumbent
from reallot.solver.lagrange.branch_and_bound.presolve import presolve
from reallot.solver.lagrange.branch_and_bound.tree import BOUND
from reallot.solver.lagrange.branch_and_bound.tree_search import Subproblem, TreeSearch

JOBS = 11
SUBSETS = np.array(list(itertools.product([False, True], repeat=JOBS)))


def probe(seed, longest, with_dues):
    """One slot, which each job may use or not. Returns the best profits found, and those of the subsets that fit."""
    rng = np.random.default_rng(seed)
    time = rng.integers(longest // 8 + 1, longest + 1, JOBS)
    length = int(max(time.max(), time.sum() * rng.uniform(0.2, 0.8)))
    due = np.sort(np.clip(rng.integers(0, 2 * length, JOBS), time, length)) if with_dues else np.full(JOBS, length)
    time = np.minimum(time, due)
    profit = np.where(rng.random(JOBS) < 0.8, (100 * time / longest + rng.integers(1, 20, JOBS)).round(), -5)

    problem = Problem.from_matrices([[1005] * JOBS, [2000] * JOBS], [time, 0 * time], [length, 0])
    problem.costs[0, ::2] = 1000 - profit
    problem.costs[0, 1::2] = 1000
    problem.due[::2] = due
    presolved = presolve(problem)
    tree_search = TreeSearch(Incumbent(presolved.model, presolved.ceiling))
    warm_start = tree_search.warm_start()
    warm_start.multipliers[:JOBS] = np.maximum(profit, 0) / presolved.unit
    list(tree_search.search(Subproblem(np.arange(2 * JOBS), warm_start), presolved.ceiling, BOUND, 0))

    node, tree = tree_search.tree.node, tree_search.tree
    bound = presolved.true_cost(tree.state[0]["bound"])
    bounds = np.empty(2 * JOBS)
    bounds[presolved.origin[node.option]] = bound + presolved.unit * tree.relaxation.take
    fitting = SUBSETS[((SUBSETS * time).cumsum(axis=1) * SUBSETS <= due).all(axis=1)]
    costs = 1000 * JOBS - fitting @ profit
    least = [costs[fitting[:, job] == taken].min() for job in range(JOBS) for taken in (True, False)]
    return bound, costs.min(), bounds, np.array(least)


def test_a_small_table_gives_the_optimum_with_each_option_and_without_it():
    for seed in range(100):
        bound, optimum, bounds, least = probe(seed, 40, with_dues=False)
        assert bound == pytest.approx(optimum, abs=1e-3), seed
        assert bounds == pytest.approx(least, abs=1e-3), seed


@pytest.mark.parametrize("with_dues", [False, True])
@pytest.mark.parametrize("longest", [40, 3000, 10**11])
def test_cores_dues_and_coarse_units_never_overstate_a_bound(longest, with_dues):
    exact = 0
    for seed in range(100):
        bound, optimum, bounds, least = probe(seed, longest, with_dues)
        assert bound <= optimum, seed
        assert (bounds <= least + 1e-9).all(), seed
        exact += bound > optimum - 1e-3
    assert exact >= 95
