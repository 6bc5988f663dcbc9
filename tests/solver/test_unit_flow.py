import random
from itertools import product

import numpy as np

from reallot.solver import NO_SLOT, Run, unit_flow
from reallot.solver.check import broken_rules
from tests.support.problems import problem_from


def with_equal_times(seed, stock=99):
    rng = random.Random(seed)
    times, lengths = [rng.randint(1, 3) for _ in range(3)], [rng.randint(0, 6) for _ in range(3)]

    def options():
        slots = rng.sample(range(3), rng.randint(1, 3))
        served = [((0, rng.randint(0, 2), rng.randint(0, 9)), s, times[s], lengths[s], [(0, 1)]) for s in slots]
        return served + [((1, 0, 0), NO_SLOT, 0, 0, [])] * (rng.random() < 0.8)

    return problem_from([options() for _ in range(rng.randint(2, 6))], lengths, [stock])


def test_the_flow_is_the_best_of_all_choices():
    solved = 0
    for seed in range(200):
        problem = with_equal_times(seed)
        choices = map(np.array, product(*map(range, problem.first_option[:-1], problem.first_option[1:])))
        by_objective = sorted(choices, key=problem.objective)
        best = next((problem.objective(choice) for choice in by_objective if not broken_rules(problem, choice)), None)
        if result := unit_flow.solve(problem, Run()):
            solved += 1
            assert not broken_rules(problem, result.choice)
            assert (result.status, result.bound) == ("optimal", best[-1])
        assert (result and problem.objective(result.choice)) == best, seed
    assert 150 < solved < 200


def test_a_problem_of_another_kind_is_left_to_the_search():
    unequal = problem_from([[((1,), 0, time, 9, [])] for time in (1, 2)], [9])
    assert [unit_flow.solve(problem, Run()) for problem in (unequal, with_equal_times(1, stock=1))] == [None, None]
