"""Small random problems, their optimum by trying every choice, and problems shaped like dispatch rounds."""

import random
from itertools import accumulate, product

import numpy as np

from reallot.solver import NO_SLOT, Problem
from reallot.solver.check import broken_rules
from reallot.solver.first_fit import OPEN, first_come


def ints(values):
    return np.array(list(values), np.int64)


def problem_from(jobs, lengths, capacities=()):
    """Each option is (costs, slot, time, due, uses)."""
    costs, slot, time, due, uses = zip(*(option for job in jobs for option in job), strict=True)
    return Problem(
        first_option=ints(accumulate(map(len, jobs), initial=0)),
        costs=np.ascontiguousarray(ints(costs).T),
        slot=ints(slot),
        time=ints(time),
        due=ints(due),
        slot_length=ints(lengths),
        first_use=ints(accumulate(map(len, uses), initial=0)),
        use_row=ints(row for use in uses for row, _ in use),
        use_amount=ints(amount for use in uses for _, amount in use),
        row_capacity=ints(capacities),
    )


def random_problem(seed, *, amount_scale=1, cost_scale=1):
    """Few distinct numbers, so ties are common. A scale adds noise in the last digit, which a float would lose."""
    rng = random.Random(seed)

    def scaled(number, scale):
        return number * scale + (rng.randint(0, 2) if scale > 1 else 0)

    levels, may_leave_out = rng.choice([1, 1, 2, 3]), rng.random() < 0.5
    lengths = [rng.randint(3, 12) for _ in range(rng.randint(1, 3))]
    capacities = [scaled(rng.randint(2, 9), amount_scale) for _ in range(rng.randint(0, 3))]

    def option():
        slot = rng.choice([NO_SLOT, *range(len(lengths)), *range(len(lengths))])
        time, due = (0, 0) if slot == NO_SLOT else (rng.randint(1, 5), min(lengths[slot], rng.randint(2, 16)))
        uses = [(row, scaled(rng.randint(1, 4), amount_scale)) for row in range(len(capacities)) if rng.random() < 0.4]
        costs = [rng.randint(0, 1) for _ in range(levels - 1)] + [scaled(rng.randint(0, 5), cost_scale)]
        return costs, slot, time, due, uses

    leave_out = [([7] + [0] * (levels - 1), NO_SLOT, 0, 0, [])] if may_leave_out else []
    jobs = [[option() for _ in range(rng.randint(1, 3))] + leave_out for _ in range(rng.randint(1, 6))]
    return problem_from(jobs, lengths, capacities)


def hard_matrices(suppliers=10, requests=100, seed=0):
    """Costs fall as times rise and capacity is short, which makes a proof long."""
    rng = np.random.default_rng(seed)
    time = rng.integers(1, 101, (suppliers, requests))
    return 111 - time + rng.integers(-10, 11, time.shape), time, (0.8 * time.sum(axis=1) / suppliers).astype(np.int64)


def every_choice(problem):
    spans = zip(problem.first_option[:-1], problem.first_option[1:], strict=True)
    return map(ints, product(*(range(*span) for span in spans)))


def best_objective(problem):
    """None where the problem is infeasible."""
    ranked = sorted(every_choice(problem), key=problem.objective)
    return next((problem.objective(choice) for choice in ranked if not broken_rules(problem, choice)), None)


def leave_out(priority):
    return [int(level == priority) for level in range(5)], NO_SLOT, 0, 0, []


def round_of(seed, jobs=120, suppliers=6, time=1.05, stock=50.0, days=1, deadlines=0.0):
    """`time` is a day's time over all that is needed, and `stock` is supply over demand."""
    rng, resources = random.Random(seed), max(1, jobs // 12)
    length = int(time * jobs * 11.5 / suppliers)
    rows = []
    for _ in range(jobs):
        priority, minutes = rng.choices(range(3), [1, 7, 2])[0], rng.randint(3, 20)
        resource, quantity = rng.randrange(resources), rng.randint(1, 20)
        due = rng.randint(min(20, length), length) if rng.random() < deadlines else length
        prices = {supplier: rng.randint(2000, 30000) for supplier in rng.sample(range(suppliers), min(4, suppliers))}
        options = [
            (
                [0, 0, 0, day * 10 ** (2 - priority), price],
                s * days + day,
                minutes,
                due,
                [(resource * suppliers + s, quantity)],
            )
            for s, price in prices.items()
            for day in range(days)
        ]
        rows.append([*options, leave_out(priority)])
    capacities = [
        int(stock * jobs / resources * 10.5 / suppliers * rng.uniform(0.4, 1.6)) for _ in range(resources * suppliers)
    ]
    problem = problem_from(rows, [length] * (suppliers * days), capacities)
    return problem, first_come(problem, np.full(jobs, OPEN))


SHAPES = {
    "tight": {},
    "mixed": {"time": 0.7, "stock": 1.6, "days": 3, "deadlines": 0.25},
    "scarce": {"time": 0.7, "stock": 0.77, "days": 3, "deadlines": 0.25},
    "crowded": {"time": 0.8, "deadlines": 0.25},
    "short of both": {"time": 0.35, "stock": 1.0, "days": 2, "deadlines": 0.9},
}
