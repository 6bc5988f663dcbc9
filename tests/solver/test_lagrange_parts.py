"""The arguments that the default engine rests on, each against brute force."""

import numpy as np
import pytest

from reallot.solver import Problem
from reallot.solver.check import broken_rules
from reallot.solver.lagrange.annealing.partition_crossover import crossover
from reallot.solver.lagrange.constraint_model import ConstraintModel
from reallot.solver.lagrange.dual_prices import improve_prices, safe_bound
from reallot.solver.lagrange.structure import Structure
from tests.support.problems import every_choice, ints, random_problem


def feasible_choices(problem):
    return [choice for choice in every_choice(problem) if not broken_rules(problem, choice)]


def test_a_choice_is_feasible_exactly_where_no_constraint_has_an_excess():
    for seed in range(60):
        problem = random_problem(seed, amount_scale=10**17)
        model = ConstraintModel.of(problem)
        fits, binds, _ = model.analyse()
        for choice in every_choice(problem):
            broken = model.excess(choice) > 0
            assert broken.any() == bool(broken_rules(problem, choice)), seed
            assert binds[broken].all() if fits[choice].all() else broken.any(), seed


def test_a_crossover_is_feasible_and_as_good_as_each_feasible_parent():
    for seed in range(60):
        problem, rng = random_problem(seed), np.random.default_rng(seed)
        structure, choices, feasible = Structure(problem), list(every_choice(problem)), feasible_choices(problem)
        for _ in range(10 * bool(feasible)):
            best, other = feasible[rng.integers(len(feasible))], choices[rng.integers(len(choices))]
            merged = crossover(structure, best, other)
            assert broken_rules(problem, merged) == [], seed
            assert problem.objective(merged) < problem.objective(best) or merged.tolist() == best.tolist(), seed
            assert broken_rules(problem, other) or problem.objective(merged) <= problem.objective(other), seed


def test_a_crossover_takes_the_sound_part_of_a_parent_that_violates_a_constraint():
    problem = Problem.from_matrices([[9, 9, 9], [1, 1, 9], [9, 9, 1]], np.ones((3, 3)), [3, 1, 1])
    assert crossover(Structure(problem), ints([0, 3, 6]), ints([1, 4, 8])).tolist() == [0, 3, 8]


@pytest.mark.parametrize("cost_scale", [1, 10**16])
def test_any_prices_give_a_true_bound(cost_scale):
    for seed in range(60):
        problem = random_problem(seed, amount_scale=10**6, cost_scale=cost_scale)
        if feasible := feasible_choices(problem):
            model, cost = ConstraintModel.of(problem), problem.costs[-1].astype(float)
            unit = model.analyse().unit
            best = improve_prices(model, cost, unit, np.zeros_like(unit), float(cost_scale), 200, lambda: False)
            for price in (best, 0 * best, np.random.default_rng(seed).random(len(unit)) * cost_scale / unit):
                assert safe_bound(model, cost, price) <= min(problem.objective(c)[-1] for c in feasible), seed


def test_the_prices_reach_the_bound_of_the_linear_relaxation():
    """Half of the second job fits the cheap slot."""
    problem = Problem.from_matrices([[0, 0], [100, 60]], [[2, 2], [2, 2]], [3, 4])
    model, cost = ConstraintModel.of(problem), problem.costs[0].astype(float)
    price = improve_prices(model, cost, model.analyse().unit, np.zeros(2), 10.0, 200, lambda: False)
    assert safe_bound(model, cost, price) == pytest.approx(30, abs=0.1)
