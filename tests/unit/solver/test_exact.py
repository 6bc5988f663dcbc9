"""The exact core against brute force, on small problems that use every rule."""

import itertools
import random

import numpy as np
import pytest

from app.solver import NO_SLOT, Problem, Run
from app.solver.lagrange.exact import minimise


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


def fits(problem, choice):
    clock, drawn = [0] * len(problem.slot_length), [0] * len(problem.row_capacity)
    for option in sorted(choice, key=lambda option: problem.due[option]):
        if (slot := problem.slot[option]) != NO_SLOT:
            clock[slot] += int(problem.time[option])
            if clock[slot] > int(problem.due[option]):
                return False
        for use in range(problem.first_use[option], problem.first_use[option + 1]):
            drawn[problem.use_row[use]] += int(problem.use_amount[use])
    return all(total <= capacity for total, capacity in zip(drawn, problem.row_capacity.tolist(), strict=True))


def brute_force(problem):
    cost = problem.costs[0].tolist()
    choices = itertools.product(*itertools.starmap(range, itertools.pairwise(problem.first_option)))
    by_cost = sorted(choices, key=lambda choice: sum(cost[option] for option in choice))
    return next((np.array(choice, np.int64) for choice in by_cost if fits(problem, choice)), None)


def assert_valid(problem, choice):
    assert problem.option_job[choice].tolist() == list(range(problem.jobs))
    assert fits(problem, choice)


@pytest.mark.parametrize(
    "sizes",
    [{}, {"cost": 3, "time": 2, "amount": 1}, {"cost": 2**59}, {"time": 10**12 // 3, "amount": 10**17}],
    ids=["small numbers", "ties", "huge costs", "huge times and amounts"],
)
def test_agrees_with_brute_force(sizes):
    statuses = set()
    for seed in range(500):
        problem = random_problem(seed, **sizes)
        best, result = brute_force(problem), minimise(problem, Run(), None)
        statuses.add(result.status)
        assert result.status == ("infeasible" if best is None else "optimal"), seed
        if best is not None:
            assert_valid(problem, result.choice)
            assert problem.objective(result.choice) == problem.objective(best) == (result.bound,), seed
    assert statuses == {"optimal", "infeasible"}
