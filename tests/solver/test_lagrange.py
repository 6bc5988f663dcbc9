"""The default engine on problems shaped like dispatch rounds. Work is limited by iterations, never by the clock."""

from dataclasses import fields, replace

import numpy as np
import pytest
from numba.core import event

from reallot.solver import Run, lagrange, solve
from reallot.solver.check import broken_rules
from reallot.solver.lagrange import hybrid_search
from reallot.solver.lagrange.annealing import core_problem, ejection_chain
from tests.support.problems import (
    SHAPES,
    best_objective,
    every_choice,
    leave_out,
    problem_from,
    random_problem,
    round_of,
)

every_shape = pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)


def least(problem, levels):
    """The optimum of the first levels, proved by HiGHS."""
    problem = replace(problem, costs=problem.costs[:levels])
    result = solve(problem, Run(), "highs")
    assert result.status == "optimal"
    return problem.objective(result.choice)


@pytest.fixture
def no_proof(monkeypatch):
    """Leaves the work to the annealer."""
    monkeypatch.setattr(hybrid_search.HybridSearch, "prove", lambda self, budget: budget.spend(1))


@every_shape
@pytest.mark.parametrize("threads", [1, 2])
def test_improves_on_first_come_and_reports_each_gain(shape, threads):
    problem, start = round_of(1, jobs=300, suppliers=10, **shape)
    reports = []
    result = solve(problem, Run(iterations=80, threads=threads, report=reports.append), start=start)
    objectives = [problem.objective(start), *(progress.objective for progress in reports)]
    assert broken_rules(problem, result.choice) == []
    assert objectives == sorted(set(objectives), reverse=True)
    assert objectives[-1] == problem.objective(result.choice) < objectives[0]
    assert result.bound <= objectives[-1][-1]


@every_shape
def test_repeats_exactly_with_one_thread_a_seed_and_an_iteration_limit(shape):
    problem, start = round_of(2, **shape)
    first, second = (solve(problem, Run(iterations=30, seed=7), start=start) for _ in range(2))
    assert (first.choice.tolist(), first.bound) == (second.choice.tolist(), second.bound)


@every_shape
def test_agrees_with_highs_on_small_rounds(shape):
    for seed in range(3):
        problem, start = round_of(seed, jobs=10, suppliers=3, **shape)
        result, best = solve(problem, Run(), start=start), least(problem, 5)
        assert (result.status, problem.objective(result.choice), result.bound) == ("optimal", best, best[-1]), seed


def test_proves_a_tight_round():
    problem, start = round_of(3, jobs=200, suppliers=10, time=1.1)
    result = solve(problem, Run(iterations=2000), start=start)
    assert (result.status, result.bound) == ("optimal", problem.objective(result.choice)[-1])


@pytest.mark.usefixtures("no_proof")
def test_annealing_alone_comes_within_a_percent_of_its_own_bound_on_a_tight_round():
    problem, start = round_of(4, jobs=600, suppliers=15, time=1.08)
    result = solve(problem, Run(iterations=100), start=start)
    *before, cost = problem.objective(result.choice)
    assert before == [0, 0, 0, 0]
    assert result.bound <= cost <= 1.01 * result.bound


@pytest.mark.usefixtures("no_proof")
@pytest.mark.parametrize("shape", [{"stock": 0.77, "time": 3}, {"time": 0.8}], ids=["of stock", "of time"])
def test_in_a_shortage_it_serves_as_many_as_can_be_served(shape):
    for seed in range(3):
        problem, start = round_of(seed, jobs=60, suppliers=4, **shape)
        assert problem.objective(solve(problem, Run(iterations=100), start=start).choice)[:3] == least(problem, 3)


@pytest.mark.usefixtures("no_proof")
def test_moves_promised_jobs_along_a_chain_to_admit_a_newcomer():
    """Slots are full but for the last, no promised job may be left out, and each has its own due."""
    slots, each = 5, 40
    promised = [
        [([0, 0, 0, 0, 100 + (slot != home)], slot, 1, job + 1, []) for slot in (home, home + 1)]
        for home in range(slots - 1)
        for job in range(each)
    ]
    problem = problem_from([*promised, [([0, 0, 0, 0, 100], 0, 1, each, []), leave_out(1)]], [each] * slots)
    start = np.append(problem.first_option[:-2], problem.options - 1)
    result = solve(problem, Run(iterations=20), start=start)
    assert broken_rules(problem, result.choice) == []
    assert problem.objective(result.choice) == (0, 0, 0, 0, 100 * problem.jobs + slots - 1)


def test_keeps_its_start_where_nothing_is_better():
    """Every plan that fills the early slots costs the same, and no cheap argument proves that."""
    jobs = [[([slot // 2, 5], slot, 2, 61, []) for slot in range(4)] for _ in range(100)]
    problem = problem_from(jobs, [61] * 4)
    start = problem.first_option[:-1] + np.random.default_rng(0).permutation([0, 1] * 30 + [2, 3] * 20)
    assert solve(problem, Run(iterations=50), start=start).choice.tolist() == start.tolist()


def test_finds_a_plan_without_a_start():
    problem, _ = round_of(5, **SHAPES["mixed"])
    assert broken_rules(problem, solve(problem, Run(iterations=30)).choice) == []


@every_shape
def test_returns_a_sound_plan_wherever_it_is_interrupted(shape):
    problem, start = round_of(6, **shape)
    for asked in (1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144):
        answers = iter([False] * asked)
        result = solve(problem, Run(interrupted=lambda answers=answers: next(answers, True)), start=start)
        assert broken_rules(problem, result.choice) == []
        assert problem.objective(result.choice) <= problem.objective(start)


@pytest.mark.usefixtures("no_proof")
@pytest.mark.parametrize(("amount_scale", "cost_scale"), [(1, 1), (10**17, 1), (10**6, 10**16)])
def test_annealing_alone_is_sound_and_its_bound_is_true_at_any_size_of_number(amount_scale, cost_scale, monkeypatch):
    monkeypatch.setattr(hybrid_search, "PROOF", hybrid_search.PROOF._replace(least_bound_work=0))
    for seed in range(50):
        problem = random_problem(seed, amount_scale=amount_scale, cost_scale=cost_scale)
        if best_objective(problem) is None:
            continue
        feasible = [choice for choice in every_choice(problem) if not broken_rules(problem, choice)]
        start = feasible[seed % len(feasible)]
        result = solve(problem, Run(iterations=2), start=start)
        found = problem.objective(result.choice)
        as_good = [objective for objective in map(problem.objective, feasible) if objective[:-1] <= found[:-1]]
        assert broken_rules(problem, result.choice) == [], seed
        assert found <= problem.objective(start), seed
        assert result.bound <= min(objective[-1] for objective in as_good), seed
        assert result.status == "feasible" or found == min(as_good), seed


def test_nothing_is_compiled_after_warming_up():
    lagrange.warm_up()
    kernels = [
        kernel
        for module in (ejection_chain, core_problem, lagrange.constraint_model, lagrange.dual_prices)
        for kernel in vars(module).values()
        if hasattr(kernel, "targetoptions") and not kernel.targetoptions.get("no_cpython_wrapper")  # Python calls it
    ]
    assert {len(kernel.signatures) for kernel in kernels} == {1}
    with event.install_recorder("numba:compile") as compiled:
        for shape in SHAPES.values():
            problem, start = round_of(7, **shape)
            for array in (start, *(getattr(problem, field.name) for field in fields(problem))):
                array.flags.writeable = False
            solve(problem, Run(iterations=20), start=start)
    assert compiled.buffer == []
    assert {len(kernel.signatures) for kernel in kernels} == {1}
