"""Branch and bound against brute force and HiGHS, and what it promises when it is stopped."""

import random

import numpy as np
import pytest

from benchmarks.differential import KINDS, quick_is_dear
from reallot.solver import NO_SLOT, Problem, Run, solve
from reallot.solver.check import broken_rules
from reallot.solver.lagrange.branch_and_bound import driver, minimise, tree_search
from tests.support.problems import best_objective, hard_matrices


def random_problem(seed, jobs=6, cost=20, time=9, amount=9):
    rng = random.Random(seed)
    lengths = [rng.randint(0, 3 * time) for _ in range(rng.randint(0, 3))]
    capacities = [rng.randint(0, 3 * amount) for _ in range(rng.randint(0, 3))]
    first_option, first_use, options, uses = [0], [0], [], []
    for _ in range(rng.randint(0, jobs)):
        for _ in range(rng.choices([0, 1, 2, 3, 4], [1, 10, 30, 40, 30])[0]):
            slot = rng.randrange(len(lengths)) if lengths and rng.random() < 0.85 else NO_SLOT
            length = 0 if slot == NO_SLOT else lengths[slot]
            due = rng.choice([length, length, rng.randint(0, length)])
            price = rng.choice([rng.randint(0, cost), cost - rng.randint(0, 3)])
            options.append((price, slot, 0 if slot == NO_SLOT else rng.randint(0, time), due))
            uses += [(row, rng.randint(0, amount)) for row in range(len(capacities)) if rng.random() < 0.4]
            first_use.append(len(uses))
        first_option.append(len(options))
    costs, slot, times, due = np.array(options, np.int64).reshape(-1, 4).T.copy()
    use_row, use_amount = np.array(uses, np.int64).reshape(-1, 2).T.copy()
    first_option, lengths, first_use, capacities = (
        np.array(values, np.int64) for values in (first_option, lengths, first_use, capacities)
    )
    return Problem(first_option, costs[None], slot, times, due, lengths, first_use, use_row, use_amount, capacities)


@pytest.mark.parametrize(
    "sizes",
    [{}, {"cost": 3, "time": 2, "amount": 1}, {"cost": 2**59}, {"time": 10**12 // 3, "amount": 10**17}],
    ids=["small numbers", "ties", "huge costs", "huge times and amounts"],
)
def test_agrees_with_brute_force(sizes):
    statuses = set()
    for seed in range(300):
        problem = random_problem(seed, **sizes)
        best, result = best_objective(problem), minimise(problem, Run(), None)
        statuses.add(result.status)
        assert result.status == ("infeasible" if best is None else "optimal"), seed
        if best is not None:
            assert broken_rules(problem, result.choice) == [], seed
            assert problem.objective(result.choice) == best == (result.bound,), seed
    assert statuses == {"optimal", "infeasible"}


@pytest.mark.parametrize("kind", KINDS)
def test_agrees_with_highs_on_problems_too_large_for_brute_force(kind):
    for seed in range(4):
        problem = kind(np.random.default_rng(seed))
        ours, theirs = minimise(problem, Run()), solve(problem, Run(), "highs")
        assert (ours.status, ours.bound) == (theirs.status, theirs.bound), seed
        assert ours.choice is None or broken_rules(problem, ours.choice) == [], seed


def test_proves_infeasible_a_problem_that_is_one_second_short():
    rng = np.random.default_rng(0)
    times = rng.integers(200, 1200, 60)
    lengths = np.diff(np.linspace(0, times.sum() - 1, 6).astype(np.int64))
    problem = Problem.from_matrices(rng.integers(1, 30_000, (5, 60)), np.tile(times, (5, 1)), lengths)
    assert minimise(problem, Run(iterations=100)).status == "infeasible"


def test_every_report_lies_between_the_last_one_and_the_optimum():
    problem, reports = Problem.from_matrices(*hard_matrices(8, 50)), []
    result = minimise(problem, Run(report=reports.append))
    bounds, costs = [report.bound for report in reports], [report.objective for report in reports if report.objective]
    assert len(set(bounds)) > 2
    assert bounds == sorted(bounds)
    assert costs == sorted(costs, reverse=True)
    assert (result.status, (bounds[-1],), costs[-1]) == ("optimal", costs[-1], problem.objective(result.choice))


def test_has_a_plan_even_when_it_is_interrupted_at_once():
    problem = Problem.from_matrices(*hard_matrices(20, 400))
    result = minimise(problem, Run(interrupted=lambda: True))
    assert result.status == "feasible"
    assert broken_rules(problem, result.choice) == []


def test_dives_end_within_half_a_per_cent_of_the_bound_on_a_problem_too_hard_to_prove():
    problem = Problem.from_matrices(*hard_matrices(30, 300))
    result = minimise(problem, Run(iterations=300))
    assert result.status == "feasible"
    assert broken_rules(problem, result.choice) == []
    assert problem.objective(result.choice)[0] <= 1.005 * result.bound


def test_one_thread_a_seed_and_an_iteration_limit_repeat_exactly():
    problem = Problem.from_matrices(*hard_matrices(20, 200))
    first, again, other = (minimise(problem, Run(iterations=100, seed=seed)) for seed in (1, 1, 2))
    assert (first.choice.tolist(), first.bound, first.nodes) == (again.choice.tolist(), again.bound, again.nodes)
    assert first.choice.tolist() != other.choice.tolist()


def test_a_start_that_cannot_be_beaten_comes_back_itself():
    problem = Problem.from_matrices([[1, 1], [2, 2]], [[2, 2], [2, 2]], [3, 3])
    for start in ([0, 3], [1, 2]):
        result = minimise(problem, Run(), np.array(start))
        assert (result.status, result.choice.tolist()) == ("optimal", start)


def test_threads_that_trade_branches_at_every_step_lose_none(monkeypatch):
    problems = [quick_is_dear(np.random.default_rng(seed)) for seed in range(25)]
    alone = [minimise(problem, Run()).bound for problem in problems]
    given, donate_branch = [], tree_search.TreeSearch.donate_branch
    monkeypatch.setattr(
        tree_search.TreeSearch, "donate_branch", lambda self: given.append(donate_branch(self)) or given[-1]
    )
    monkeypatch.setattr(tree_search, "SLICE", 1)
    monkeypatch.setattr(driver, "DIVES", driver.DIVES._replace(head_start=0))
    monkeypatch.setattr(driver.Neighbourhoods, "improve", lambda self: iter(lambda: 1000, None))
    assert [minimise(problem, Run(threads=3)).bound for problem in problems] == alone
    assert any(given)
