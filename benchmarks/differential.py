"""The default engine against HiGHS on seeded problems of every kind: python -m benchmarks.differential

Any wrong optimum, infeasible answer or bound above the optimum ends the run with the seed that shows it.
"""

from __future__ import annotations

import argparse
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from reallot.solver import NO_SLOT, Problem, Progress, Run, lagrange, solve
from reallot.solver.check import broken_rules

Generator = np.random.Generator
TIME_LIMIT = 5


def _shape(rng: Generator) -> tuple[int, int]:
    return int(rng.integers(2, 6)), int(rng.integers(5, 26))


def unrelated(rng: Generator) -> Problem:
    """Like the public type C, at any tightness."""
    shape = _shape(rng)
    times = rng.integers(5, 26, shape)
    return Problem.from_matrices(rng.integers(10, 51, shape), times, rng.uniform(0.6, 1) * times.sum(1) / shape[0])


def quick_is_dear(rng: Generator) -> Problem:
    """Like the public type D."""
    shape = _shape(rng)
    times = rng.integers(1, 101, shape)
    return Problem.from_matrices(111 - times + rng.integers(-10, 11, shape), times, 0.8 * times.sum(1) / shape[0])


def _same_times(rng: Generator, longest: int) -> Problem:
    slots, jobs = shape = _shape(rng)
    times = rng.integers(longest // 7, longest, jobs)
    lengths = rng.uniform(0.9, 1.3, slots) * times.sum() / slots
    return Problem.from_matrices(rng.integers(2_000, 30_000, shape), np.tile(times, (slots, 1)), lengths)


def odd_seconds(rng: Generator) -> Problem:
    return _same_times(rng, 1200)


def huge_times(rng: Generator) -> Problem:
    return _same_times(rng, 10**11)


def deadlines(rng: Generator) -> Problem:
    problem = _same_times(rng, int(rng.choice([20, 1200])))
    share = np.where(rng.random(problem.jobs) < 0.4, rng.uniform(0.2, 1, problem.jobs), 1)
    return replace(problem, due=(problem.due * share[problem.option_job]).astype(np.int64))


def stock_and_deadlines(rng: Generator) -> Problem:
    """Some options draw on one or two rows, and some take no slot."""
    problem, rows = deadlines(rng), int(rng.integers(2, 7))
    draws = rng.random((problem.options, rows)) < 1 / rows
    use_row = np.nonzero(draws)[1]
    amount = rng.integers(1, rng.choice([3, 20, 10**7]), len(use_row))
    capacity = np.bincount(use_row, amount, rows) / len(problem.slot_length) * rng.uniform(0.6, 1.4, rows)
    timeless = rng.random(problem.options) < rng.choice([0.1, 0.5, 1])
    return replace(
        problem,
        slot=np.where(timeless, NO_SLOT, problem.slot),
        time=problem.time * ~timeless,
        first_use=np.append(0, np.cumsum(draws.sum(1))),
        use_row=use_row,
        use_amount=amount,
        row_capacity=capacity.astype(np.int64),
    )


KINDS: list[Callable[[Generator], Problem]] = [
    unrelated,
    quick_is_dear,
    odd_seconds,
    huge_times,
    deadlines,
    stock_and_deadlines,
]


def compare(problem: Problem, seed: int) -> str:
    """What both engines proved, or which of them proved nothing. Raises ValueError where they disagree."""
    reports: list[Progress] = []
    ours = solve(problem, Run(time.perf_counter() + TIME_LIMIT, None, 1 + seed % 2, seed, report=reports.append))
    theirs = solve(problem, Run(time.perf_counter() + TIME_LIMIT), "highs")
    for result, other in ((ours, theirs), (theirs, ours)):
        if result.choice is not None and (faults := broken_rules(problem, result.choice)):
            raise ValueError(faults[0])
        if result.status == "infeasible" and other.choice is not None:
            raise ValueError("one engine proves infeasible what the other solves")
        if result.status == "optimal" and result.choice is not None and other.choice is not None:
            optimum = problem.objective(result.choice)[0]
            bounds = [ours.bound or 0, theirs.bound or 0, *(report.bound or 0 for report in reports)]
            if optimum > problem.objective(other.choice)[0] or max(bounds) > optimum:
                raise ValueError(f"a false optimum or bound: {ours}, {theirs}")
    if ours.status not in ("optimal", "infeasible"):
        return "open for lagrange"
    return ours.status if ours.status == theirs.status else "open for HiGHS"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=int, default=500, help="of each kind")
    instances = parser.parse_args().instances
    lagrange.warm_up()
    outcomes = ("optimal", "infeasible", "open for HiGHS", "open for lagrange")
    print(f"| Kind | Same optimum | Both infeasible | Open for HiGHS | Open for lagrange |\n|---|{'---:|' * 4}")
    for number, kind in enumerate(KINDS):
        counts: Counter[str] = Counter()
        for seed in range(instances):
            try:
                counts[compare(kind(np.random.default_rng([number, seed])), seed)] += 1
            except ValueError as error:
                raise SystemExit(f"{kind.__name__}, seed {seed}: {error}") from None
        print(f"| {kind.__name__.replace('_', ' ')} | {' | '.join(str(counts[key]) for key in outcomes)} |", flush=True)


if __name__ == "__main__":
    main()
