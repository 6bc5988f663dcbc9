"""Groups in which most sites hold most things: python -m benchmarks.large_group SCENARIO...

Each is read and planned in a process of its own, whole and with every request divided. The smallest has the short
limit, and is set beside what HiGHS proves of its whole model, with every holder.
"""

from __future__ import annotations

import argparse
import gc
import multiprocessing
import time
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.divided import with_requests
from benchmarks.rounds import print_header, print_row
from benchmarks.rounds_limits import load, lp, problem_of, with_options
from benchmarks.rounds_scaling import peak_megabytes
from reallot.cli.inputs import load_scenario
from reallot.domain.situation import Situation
from reallot.planning.effort import Effort
from reallot.planning.optimise import plan
from reallot.solver import Run, solve
from reallot.solver.loading import load_engine
from reallot.solver.run import usable_cores

SHORT_LIMIT, USUAL_LIMIT = 0.45, 2.0
TURNS = 5
HEADER = (
    *("Sites", "Requests", "As", "Reading, s", "First plan, s", "Limit, s", "Planning, s"),
    *("Peak MB", "Of that, the group's", "Unserved", "Delay", "Cost"),
)


def measure(path: Path, divide: bool, limit: float) -> list[object]:
    load_engine("lagrange")
    idle, began = peak_megabytes(), time.perf_counter()
    scenario = load_scenario(path)
    situation = Situation.fresh(with_requests(scenario, divide=True) if divide else scenario)
    gc.freeze()  # as `reallot plan` does
    reading = time.perf_counter() - began
    found = plan(situation, Effort(limit, threads=usable_cores()))
    peak, objective = peak_megabytes(), found.objective
    first = median(plan(replace(situation), Effort(0)).seconds for _ in range(TURNS))
    return [
        *(f"{len(scenario.enterprises):,}", f"{len(scenario.requests):,}", "divided" if divide else "whole"),
        *(f"{reading:.2f}", f"{first:.3f}", limit, f"{found.seconds:.2f}", f"{peak:.0f}", f"{peak - idle:.0f}"),
        *(sum(objective[:3]), objective.delay, f"{objective.cost / 100:,.0f}"),
    ]


def print_bounds(path: Path, seconds: float) -> None:
    """Among the plans that serve all with no delay, so only the options that such a plan can use are given to HiGHS."""
    whole = problem_of(load(path))
    problem = with_options(whole, np.flatnonzero(~whole.costs[:-1].any(axis=0)))
    problem, began = replace(problem, costs=problem.costs[-1:]), time.perf_counter()
    result = solve(problem, Run(began + seconds), "highs")
    spent, found = time.perf_counter() - began, result.choice
    cost = "" if found is None else f"{problem.objective(found)[-1] / 100:,.0f}"
    print()
    print_header(("Options", "With no delay", "Linear bound", "HiGHS: bound", "Cost", "Status", "Seconds"))
    bounds = f"{lp(problem)[-1]:,.0f}", f"{(result.bound or 0) / 100:,.0f}"
    print_row([f"{whole.options:,}", f"{problem.options:,}", *bounds, cost, result.status, f"{spent:.0f}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="+", type=Path)
    parser.add_argument("--highs-seconds", type=float, default=120)
    options = parser.parse_args()
    paths = sorted(options.scenarios, key=lambda path: path.stat().st_size)
    print_header(HEADER)
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for divide in (False, True):
            for path in paths:
                print_row(pool.apply(measure, (path, divide, SHORT_LIMIT if path == paths[0] else USUAL_LIMIT)))
    print_bounds(paths[0], options.highs_seconds)


if __name__ == "__main__":
    main()
