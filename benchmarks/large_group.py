"""Groups in which most sites hold most things: python -m benchmarks.large_group SCENARIO...

Each is read and planned in a process of its own, whole and with every request divided. The smallest has the short
limit, and is set beside the linear bound of its whole model, with every holder and window.
"""

from __future__ import annotations

import argparse
import multiprocessing
import time
from dataclasses import replace
from pathlib import Path
from statistics import median

from benchmarks.divided import with_requests
from benchmarks.rounds import print_header, print_row
from benchmarks.rounds_limits import load, lp, problem_of
from benchmarks.rounds_scaling import peak_megabytes
from reallot.domain.situation import Situation
from reallot.domain.units import Moment
from reallot.formats.scenario import read_scenario
from reallot.planning.effort import Effort
from reallot.planning.optimise import plan
from reallot.solver.loading import load_engine
from reallot.solver.run import usable_cores

SHORT_LIMIT, USUAL_LIMIT = 0.4, 2.0
TURNS = 5
HEADER = (
    *("Sites", "Requests", "As", "Reading, s", "First plan, s", "Limit, s", "Planning, s"),
    *("Peak MB", "Of that, the group's", "Unserved", "Delay", "Cost"),
)


def measure(path: Path, divide: bool, limit: float) -> list[object]:
    load_engine("lagrange")
    idle, began = peak_megabytes(), time.perf_counter()
    scenario = read_scenario(path.read_bytes(), Moment(0))
    situation = Situation.fresh(with_requests(scenario, divide=True) if divide else scenario)
    reading = time.perf_counter() - began
    found = plan(situation, Effort(limit, threads=usable_cores()))
    peak, objective = peak_megabytes(), found.objective
    first = median(plan(replace(situation), Effort(0)).seconds for _ in range(TURNS))
    return [
        *(f"{len(scenario.enterprises):,}", f"{len(scenario.requests):,}", "divided" if divide else "whole"),
        *(f"{reading:.2f}", f"{first:.3f}", limit, f"{found.seconds:.2f}", f"{peak:.0f}", f"{peak - idle:.0f}"),
        *(sum(objective[:3]), objective.delay, f"{objective.cost / 100:,.0f}"),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="+", type=Path)
    paths = sorted(parser.parse_args().scenarios, key=lambda path: path.stat().st_size)
    print_header(HEADER)
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for divide in (False, True):
            for path in paths:
                print_row(pool.apply(measure, (path, divide, SHORT_LIMIT if path == paths[0] else USUAL_LIMIT)))
    began, problem = time.perf_counter(), problem_of(load(paths[0]))
    *_, delay, cost = lp(problem)
    seconds = time.perf_counter() - began
    print(f"\nHiGHS bounds the smallest, with {problem.options:,} options, in {seconds:.0f} s: {delay=}, {cost=:,}.")


if __name__ == "__main__":
    main()
