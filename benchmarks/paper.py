"""The shape of the paper's Table 1, with the other two engines beside it: python -m benchmarks.paper

The paper's instances are not published. These have its sizes, costs uniform in 1..19, times uniform in 1..20, and
equal capacities that add up to `slack` times the total time. Times are processor time, on one thread.
"""

from __future__ import annotations

import argparse
import time
from statistics import median
from typing import NamedTuple, get_args

import numpy as np

from reallot.solver import Engine, Problem, Result, Run, lagrange, solve
from reallot.solver.check import broken_rules

SIZES = ((3, 27), (3, 52), (4, 30), (5, 33), (5, 65), (6, 75), (7, 42), (7, 82))  # suppliers, requests
SLACKS = (1.4, 1.05)
HEADER = (
    "Slack",
    "n",
    "m",
    "Optimum",
    "Nodes stored",
    "Considered",
    "Proved",
    "balas, ms",
    "lagrange, ms",
    "highs, ms",
)


class Timed(NamedTuple):
    result: Result
    seconds: float


def instance(suppliers: int, requests: int, slack: float, seed: int) -> Problem:
    rng = np.random.default_rng([suppliers, requests, seed])
    times = rng.integers(1, 21, requests)
    costs = rng.integers(1, 20, (suppliers, requests))
    capacity = int(slack * times.sum() / suppliers)
    return Problem.from_matrices(costs, np.tile(times, (suppliers, 1)), [capacity] * suppliers)


def race(problem: Problem, candidates: int) -> dict[Engine, Timed]:
    """Each engine's run. An infeasible answer, or two proofs that differ, ends the benchmark."""
    runs = {}
    for engine in get_args(Engine):
        began = time.process_time()
        result = solve(problem, Run(iterations=candidates if engine == "balas" else None), engine)
        runs[engine] = Timed(result, time.process_time() - began)
        if result.choice is not None and broken_rules(problem, result.choice):
            raise SystemExit(f"{engine} gave an infeasible answer")
    proved = {engine: run.result.bound for engine, run in runs.items() if run.result.status == "optimal"}
    if len(set(proved.values())) != 1 or not {"lagrange", "highs"} <= proved.keys():
        raise SystemExit(f"the proofs differ, or are missing: {proved}")
    return runs


def row(races: list[dict[Engine, Timed]]) -> list[str]:
    """Medians. Where `balas` did not finish the middle instance, its figures are lower limits."""
    balas = [runs["balas"].result for runs in races]
    proved = sum(result.status == "optimal" for result in balas)
    over = "> " if 2 * proved <= len(races) else ""

    def milliseconds(engine: Engine) -> str:
        return f"{1000 * median(runs[engine].seconds for runs in races):,.1f}"

    return [
        f"{median(runs['highs'].result.bound or 0 for runs in races):g}",
        f"{over}{median(result.nodes_stored or 0 for result in balas):,.0f}",
        f"{over}{median(result.nodes for result in balas):,.0f}",
        f"{proved} of {len(races)}",
        over + milliseconds("balas"),
        milliseconds("lagrange"),
        milliseconds("highs"),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=int, default=9, help="for each size and slack")
    parser.add_argument("--candidates", type=int, default=500_000, help="balas gives up after considering this many")
    arguments = parser.parse_args()
    lagrange.warm_up()
    race(instance(*SIZES[0], SLACKS[0], 0), arguments.candidates)  # loads the other two engines
    print(f"| {' | '.join(HEADER)} |\n|{'---:|' * len(HEADER)}")
    for slack in SLACKS:
        for size in SIZES:
            races = [race(instance(*size, slack, seed), arguments.candidates) for seed in range(arguments.instances)]
            print(f"| {' | '.join([*map(str, (slack, *size)), *row(races)])} |", flush=True)


if __name__ == "__main__":
    main()
