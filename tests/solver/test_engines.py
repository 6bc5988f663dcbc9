"""What every engine promises, on bare problems."""

import time
from typing import get_args

import pytest

from reallot.solver import Engine, Problem, Run, solve
from reallot.solver.check import broken_rules
from tests.support.problems import best_objective, every_choice, hard_matrices, ints, random_problem

pytestmark = pytest.mark.parametrize("engine", get_args(Engine))


def roomy_problem():
    """A hard problem with a last supplier who can take everything, dearly; and that choice."""
    cost, times, capacity = hard_matrices()
    cost[-1] += 200
    capacity[-1] = times[-1].sum()
    problem = Problem.from_matrices(cost, times, capacity)
    return problem, problem.first_option[1:] - 1


@pytest.mark.parametrize(("amount_scale", "cost_scale"), [(1, 1), (10**6, 10**6), (10**17, 1)])
def test_agrees_with_brute_force_on_small_problems(engine, amount_scale, cost_scale):
    statuses = set()
    for seed in range(100):
        problem = random_problem(seed, amount_scale=amount_scale, cost_scale=cost_scale)
        best, result = best_objective(problem), solve(problem, Run(), engine)
        statuses.add(result.status)
        if best is None:
            assert (result.status, result.choice) == ("infeasible", None), seed
        else:
            assert broken_rules(problem, result.choice) == [], seed
            assert (result.status, problem.objective(result.choice), result.bound) == ("optimal", best, best[-1]), seed
    assert statuses == {"optimal", "infeasible"}


def test_claims_nothing_false_when_costs_are_too_large_for_a_float(engine):
    for seed in range(60):
        problem = random_problem(seed, cost_scale=10**16)
        best, result = best_objective(problem), solve(problem, Run(iterations=2000), engine)
        if best is not None:
            found = problem.objective(result.choice)
            assert found == best or result.status == "feasible", seed
            assert found[:-1] != best[:-1] or result.bound is None or result.bound <= best[-1], seed


@pytest.mark.parametrize("iterations", [1, 3])
def test_stopped_early_it_is_no_worse_than_its_start_and_its_bound_is_true(engine, iterations):
    for seed in range(60):
        problem = random_problem(seed)
        feasible = [choice for choice in every_choice(problem) if not broken_rules(problem, choice)]
        if not feasible:
            continue
        start = feasible[seed % len(feasible)]
        result = solve(problem, Run(iterations=iterations), engine, start)
        found = problem.objective(result.choice)
        as_good = [objective[-1] for objective in map(problem.objective, feasible) if objective[:-1] <= found[:-1]]
        assert broken_rules(problem, result.choice) == [], seed
        assert found <= problem.objective(start), seed
        assert result.bound is None or result.bound <= min(as_good), seed
        assert result.status == "feasible" or found == best_objective(problem), seed


def test_finds_the_optimum_that_hides_behind_a_sibling_of_equal_cost(engine):
    problem = Problem.from_matrices([[3, 4, 5], [4, 3, 4]], [[15, 20, 14]] * 2, [29, 29])
    assert problem.objective(solve(problem, Run(), engine).choice) == (11,)


def test_a_problem_with_no_jobs_is_solved_by_choosing_nothing(engine):
    result = solve(Problem.from_matrices([[]], [[]], [5]), Run(), engine)
    assert (result.status, result.choice.tolist(), result.bound) == ("optimal", [], 0)


def test_a_deadline_already_past_gives_a_plan_no_worse_than_the_start(engine):
    problem, start = roomy_problem()
    result = solve(problem, Run(deadline=time.perf_counter() - 1), engine, start)
    assert result.status == "feasible"
    assert problem.objective(result.choice) <= problem.objective(start)


def test_an_interruption_ends_a_solve_that_has_no_other_limit(engine):
    problem, start = roomy_problem()
    reports = []
    result = solve(problem, Run(interrupted=lambda: bool(reports), report=reports.append), engine, start)
    assert result.status == "feasible"
    assert broken_rules(problem, result.choice) == []


def test_a_request_that_fits_nowhere_makes_the_problem_infeasible(engine):
    problem = Problem.from_matrices([[1, 1], [1, 1]], ints([[2, 9], [2, 9]]), [8, 8])
    assert solve(problem, Run(), engine).status == "infeasible"
