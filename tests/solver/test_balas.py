import random
from itertools import combinations, product

from reallot.solver import Problem, Run, solve
from reallot.solver.balas import work_counter
from reallot.solver.balas.minimal_sets import Movable, Move, minimal_sets, one_set_from_each
from reallot.solver.balas.work_counter import WorkCounter
from tests.support.problems import hard_matrices


def test_minimal_sets_come_out_once_each_and_cheapest_first():
    rng = random.Random(0)
    for _ in range(200):
        movables = [Movable(job, rng.randint(1, 6), rng.randint(0, 3)) for job in range(rng.randint(1, 7))]
        overload = rng.randint(1, 12)
        expected = [
            (sum(movable.increment for movable in members), [movable.job for movable in members])
            for size in range(1, len(movables) + 1)
            for members in combinations(movables, size)
            if 0 <= sum(movable.amount for movable in members) - overload < min(movable.amount for movable in members)
        ]
        found = [(move.increment, sorted(move.jobs)) for move in minimal_sets(movables, overload, WorkCounter(Run()))]
        assert sorted(found) == sorted(expected)
        assert [increment for increment, _ in found] == sorted(increment for increment, _ in expected)


def test_every_union_comes_out_once_with_equal_costs_included():
    streams = [[Move(cost, (10 * row + rank,)) for rank, cost in enumerate([0, 1, 1, 3][row:])] for row in range(4)]
    found = list(one_set_from_each(list(map(iter, streams)), WorkCounter(Run())))
    expected = [
        Move(sum(move.increment for move in sets), tuple(move.jobs[0] for move in sets)) for sets in product(*streams)
    ]
    assert sorted(found) == sorted(expected)
    assert [move.increment for move in found] == sorted(move.increment for move in expected)


def test_among_equal_costs_the_supplier_with_the_larger_index_comes_first():
    result = solve(Problem.from_matrices([[5], [5], [6]], [[1]] * 3, [9] * 3), Run(), "balas")
    assert (result.choice.tolist(), result.nodes_stored, result.nodes) == ([1], 1, 1)


def test_a_step_stores_only_the_cheapest_of_many_children():
    problem = Problem.from_matrices([[1] * 8, range(2, 10)], [[1] * 8] * 2, [4, 8])
    result = solve(problem, Run(), "balas")
    assert (problem.slot[result.choice].tolist(), result.nodes_stored) == ([1, 1, 1, 1, 0, 0, 0, 0], 2)


def test_it_gives_up_with_a_bound_when_its_memory_is_spent(monkeypatch):
    monkeypatch.setattr(work_counter, "BALAS", work_counter.BalasParams(max_bytes=2**20))
    cost, time, capacity = hard_matrices()
    result = solve(Problem.from_matrices(cost, time, capacity), Run(), "balas")
    assert (result.status, result.choice) == ("unknown", None)
    assert result.bound > cost.min(axis=0).sum()
