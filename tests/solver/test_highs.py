import subprocess
import sys

import numpy as np
import pytest

from reallot.solver import Problem, Run, highs, solve
from reallot.solver.check import broken_rules
from reallot.solver.first_fit import OPEN, first_come
from tests.support.problems import SHAPES, best_objective, hard_matrices, random_problem, round_of


def test_it_does_not_load_numba():
    code = "import sys, reallot.solver.highs; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_an_overload_of_one_part_in_a_trillion_is_not_let_through():
    half = 10**12
    problem = Problem.from_matrices([[0, 0], [1, 2]], [[half, half + 1]] * 2, [2 * half, 2 * half])
    result = solve(problem, Run(), "highs")
    assert (result.status, problem.objective(result.choice)) == ("optimal", (1,))


def test_one_huge_cost_does_not_prevent_a_proof():
    problem = Problem.from_matrices([[1, 1, 1], [4, 3, 10**15 + 1]], [[1] * 3] * 2, [2, 2])
    result = solve(problem, Run(), "highs")
    assert (result.status, result.bound) == ("optimal", 5)


def test_rows_held_back_to_save_memory_are_still_kept(monkeypatch):
    monkeypatch.setattr(highs, "HIGHS", highs.HighsParams(max_entries=1))
    for seed in range(100):
        problem = random_problem(seed)
        choice = solve(problem, Run(), "highs").choice
        assert (None if choice is None else problem.objective(choice)) == best_objective(problem), seed


@pytest.mark.parametrize("run", [Run(iterations=0), Run(deadline=0), Run(interrupted=lambda: True)])
def test_cut_short_with_no_start_it_is_no_dearer_than_first_come(run):
    cost, time, capacity = hard_matrices()
    capacity[-1], cost[-1] = time[-1].sum(), cost[-1] + 200  # a last resort, so that first-come places every job
    problem = Problem.from_matrices(cost, time, capacity)
    greedy, choice = first_come(problem, np.full(problem.jobs, OPEN)), solve(problem, run, "highs").choice
    assert broken_rules(problem, greedy) == broken_rules(problem, choice) == []
    assert problem.objective(choice) <= problem.objective(greedy)


@pytest.mark.parametrize("shape", ["mixed", "scarce"])
def test_cut_short_after_the_first_level_it_has_not_thrown_away_the_later_ones(shape):
    for seed in range(3):
        problem, start = round_of(seed, **SHAPES[shape])
        choice = solve(problem, Run(iterations=1), "highs", start).choice
        found, first = problem.objective(choice), problem.objective(start)
        assert broken_rules(problem, choice) == [], seed
        assert found < first, seed
        assert sum(found[:3]) <= sum(first[:3]) + problem.jobs // 20, seed  # jobs left out
        for job in range(problem.jobs):
            placed_again = first_come(problem, np.where(np.arange(problem.jobs) == job, OPEN, choice))
            assert problem.objective(placed_again) == found, (seed, job)
