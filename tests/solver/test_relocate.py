import numpy as np

from reallot.solver.check import broken_rules
from reallot.solver.relocate import complete
from tests.support.problems import every_choice, ints, leave_out, problem_from, random_problem


def test_a_completed_choice_is_feasible_no_worse_and_has_no_job_that_could_do_better_alone():
    improved = 0
    for seed in range(100):
        problem, rng = random_problem(seed), np.random.default_rng(seed)
        if not (feasible := [choice for choice in every_choice(problem) if not broken_rules(problem, choice)]):
            continue
        choice, incumbent = (feasible[index] for index in rng.integers(len(feasible), size=2))
        result = complete(problem, choice, 1, incumbent, lambda: False)
        neighbours = [other for other in feasible if (other != result).sum() == 1]
        assert broken_rules(problem, result) == [], seed
        assert all(problem.objective(result) <= problem.objective(other) for other in [choice, *neighbours]), seed
        improved += problem.objective(result) < problem.objective(choice)
    assert improved > 20


def test_jobs_that_were_moved_for_no_gain_go_back_even_where_they_block_each_other():
    def job(home):
        return [([0, 0, 0, 0, 1 if slot == home else 9], slot, 1, 1, []) for slot in range(2)]

    problem = problem_from([job(0), job(1), [([0, 0, 0, 0, 1], 2, 1, 1, []), leave_out(0)]], [1, 1, 1])
    assert complete(problem, ints([1, 2, 4]), 1, ints([0, 3, 5]), lambda: False).tolist() == [0, 3, 4]
