import subprocess
import sys

from reallot.solver import Problem, Run, highs, solve
from tests.support.problems import best_objective, random_problem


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
