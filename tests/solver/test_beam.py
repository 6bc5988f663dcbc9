"""Beam search and its two kernels, against enumeration."""

from itertools import islice, product

import numpy as np
import pytest

from reallot.solver import Problem, Run
from reallot.solver.check import broken_rules
from reallot.solver.lagrange.branch_and_bound import minimise
from reallot.solver.lagrange.branch_and_bound.beam import beam_search
from reallot.solver.lagrange.branch_and_bound.beliefs import Items, new_beliefs, new_scratch, pass_messages
from reallot.solver.lagrange.branch_and_bound.best_columns import best_columns
from reallot.solver.lagrange.branch_and_bound.incumbent import Incumbent
from reallot.solver.lagrange.branch_and_bound.initial_prices import initial_prices
from reallot.solver.lagrange.branch_and_bound.presolve import presolve
from reallot.solver.lagrange.branch_and_bound.root import bound_root
from reallot.solver.lagrange.branch_and_bound.tree_search import TreeSearch
from tests.support.problems import hard_matrices


def packings(time, length):
    every = np.array(list(product([False, True], repeat=len(time))))
    return every[every @ time <= length]


@pytest.mark.parametrize("seed", range(20))
def test_the_best_columns_are_those_of_enumeration_in_order(seed):
    rng = np.random.default_rng(seed)
    items, length = rng.integers(1, 8), int(rng.integers(9, 30))
    time, gain = rng.integers(0, 10, items), rng.normal(1, 2, (3, items))
    taken, value = best_columns(gain, time, length, 6, np.empty((items + 1) * (length + 1), np.float32))
    for row, gains in enumerate(gain):
        fitting = packings(time, length)
        best = fitting[np.argsort(-(fitting @ gains))[:6]]
        assert taken[row, : len(best)].tolist() == best.tolist()
        assert value[row].tolist() == pytest.approx([*best @ gains, *[-np.inf] * (6 - len(best))], abs=1e-4)


@pytest.mark.parametrize("seed", range(10))
def test_beliefs_are_exact_where_jobs_share_only_one_slot(seed):
    rng, jobs, length = np.random.default_rng(seed), 8, 20
    time, log_weight = rng.integers(1, 10, jobs), rng.normal(0, 1, jobs)
    items = Items(  # each job also has a slot of its own, with a weight of 1
        option=np.arange(2 * jobs),
        job=np.tile(np.arange(jobs, dtype=np.uint32), 2),
        time=np.append(time, np.ones(jobs, np.int64)),
        log_weight=np.append(log_weight, np.zeros(jobs)),
        first_item=np.append(0, np.arange(jobs, 2 * jobs + 1)),
        length=np.append(length, np.ones(jobs, np.int64)),
    )
    beliefs = new_beliefs(np.ones(2 * jobs), np.zeros(jobs + 1), jobs)
    pass_messages(items, np.zeros(jobs + 1, np.bool_), beliefs, 0, 40, new_scratch(items, jobs))

    fitting = packings(time, length)
    weight = np.exp(fitting @ log_weight)
    shared, own = beliefs.belief[0].reshape(2, jobs)
    assert shared / (shared + own) == pytest.approx(weight @ fitting / weight.sum(), abs=1e-3)
    assert beliefs.log_total[0] == pytest.approx(np.log(weight.sum()), abs=1e-2)


def hard_problem(seed, slots, jobs, price=1, free_time=0):
    cost, time, length = hard_matrices(slots, jobs, seed)
    noise = np.random.default_rng(seed).integers(price, size=cost.shape)
    return Problem.from_matrices(price * cost + noise, np.maximum(time - free_time, 0), length)


def beams_of(problem):
    presolved = presolve(problem)
    incumbent = Incumbent(presolved.model, presolved.ceiling)

    def rooted():
        yield (yield from bound_root(TreeSearch(incumbent), initial_prices(presolved.model, lambda: False)))

    *_, root = rooted()
    return presolved, incumbent, beam_search(incumbent, root, np.random.default_rng(0))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("numbers", [{}, {"price": 10**9}, {"free_time": 3}], ids=["small", "huge costs", "no time"])
@pytest.mark.parametrize("seed", range(3))
def test_beams_alone_come_near_the_optimum_and_claim_no_bound(seed, numbers):
    problem = hard_problem(seed, 14, 42, **numbers)
    presolved, incumbent, beams = beams_of(problem)
    bound = incumbent.lower
    for _ in islice(beams.improve(), 400):
        assert incumbent.lower == bound
    choice, best = presolved.origin[incumbent.choice], minimise(problem, Run())
    assert (broken_rules(problem, choice), best.status) == ([], "optimal")
    assert best.bound <= problem.objective(choice)[0] <= 1.003 * best.bound


def test_a_problem_with_few_slots_is_left_to_the_tree():
    assert beams_of(hard_problem(0, 5, 30))[-1] is None
