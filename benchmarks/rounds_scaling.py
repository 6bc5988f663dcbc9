"""How planning grows with size and with finer numbers: python -m benchmarks.rounds_scaling SCENARIO...

The first table gives the time to a first verified plan, and the memory of a whole solve in a process of its own.
The second plans each region round again with durations in odd seconds, and with quantities in millionths.
"""

from __future__ import annotations

import argparse
import multiprocessing
import random
import resource
import sys
from dataclasses import replace
from pathlib import Path
from statistics import median

from benchmarks.rounds import SECONDS, cells, print_header, print_row, totals_of
from benchmarks.rounds_limits import load
from reallot.domain.request import Job, Request, jobs_of
from reallot.domain.situation import Situation
from reallot.domain.units import Micros, Seconds
from reallot.planning.effort import Effort
from reallot.planning.optimise import plan
from reallot.solver import lagrange

TURNS = 15


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def first_plans(paths: list[Path]) -> list[float]:
    """Median seconds. The rounds take turns, so that a change in the machine's speed hits them alike."""
    situations = [load(path) for path in paths]
    turns = [[plan(situation, Effort(0)).seconds for situation in situations] for _ in range(TURNS)]
    return [median(seconds) for seconds in zip(*turns, strict=True)]


def footprint(path: Path, threads: int) -> list[str]:
    lagrange.warm_up()
    idle = peak_megabytes()
    situation = load(path)
    seconds = plan(situation, Effort(2, threads=threads)).seconds
    plan(situation, Effort(SECONDS[path.stem.split("-")[0]] / 4, threads=threads))
    return [f"{seconds:.2f}", f"{peak_megabytes():,.0f}", f"{peak_megabytes() - idle:,.0f}"]


def odd_seconds(request: Request, rng: random.Random) -> Request:
    """Up to 29 s either way, so the mean duration and the linear relaxation stay as they were."""
    return replace(request, duration=request.duration and Seconds(request.duration + rng.randrange(-29, 30, 2)))


def millionths(request: Request, rng: random.Random) -> Request:
    """Less than 0.01 off each line, so the same sets of lines fit a stock of whole units."""
    lines = tuple(line._replace(quantity=Micros(line.quantity - rng.randrange(1, 10_000))) for line in request.lines)
    return replace(request, lines=lines)


def variants(situation: Situation) -> dict[str, list[Job]]:
    requests, rng = {job.request.id: job.request for job in situation.jobs}.values(), random.Random(0)
    return {
        name: [job for request in requests for job in jobs_of(change(request, rng))]
        for name, change in (("odd seconds", odd_seconds), ("millionths", millionths))
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="+", type=Path)
    parser.add_argument("--threads", type=int, default=1)
    arguments = parser.parse_args()
    lagrange.warm_up()
    print_header(("Round", "First plan, ms", "Seconds at a limit of 2", "Peak memory, MB", "Of that, the round's"))
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for path, first in zip(arguments.scenarios, pool.apply(first_plans, (arguments.scenarios,)), strict=True):
            print_row([path.stem, f"{1000 * first:,.0f}", *pool.apply(footprint, (path, arguments.threads))])
    print()
    print_header(("Round", "Numbers", "Limit, s", "Unserved", "Delay", "Cost", "Proved bound"))
    for path in (path for path in arguments.scenarios if path.stem.startswith("region")):
        situation = load(path)
        runs = [("as generated", situation.jobs, 2)]
        runs += [(name, jobs, seconds) for name, jobs in variants(situation).items() for seconds in (2, 4)]
        for name, jobs, seconds in runs:
            result = plan(replace(situation, jobs=jobs), Effort(seconds, threads=arguments.threads))
            bound = "" if any(result.objective[:4]) else f"{(result.cost_bound or 0) / 100:,.0f}"
            print_row([path.stem, name, seconds, *cells(totals_of(result)), bound])


if __name__ == "__main__":
    main()
