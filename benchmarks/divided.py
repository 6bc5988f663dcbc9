"""Divided requests, beside HiGHS and beside the same data undivided: python -m benchmarks.divided SCENARIO...

With --variants each is also planned with fewer shipments, shorter hours and fair shares. With --copies N it is
planned as N copies in one scenario, each with its own sites and resources. Each plan is made in a process of its own,
on one thread, and memory is what planning adds to that process's peak.
"""

from __future__ import annotations

import argparse
import resource
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any

from benchmarks.rounds import print_header, print_row
from reallot.domain.hours import ClockTime
from reallot.domain.scenario import Scenario
from reallot.domain.settings import Settings
from reallot.domain.situation import Situation
from reallot.domain.units import Moment
from reallot.formats.scenario import read_scenario
from reallot.planning.effort import Effort
from reallot.planning.optimise import plan
from reallot.solver import Engine
from reallot.solver.loading import load_engine

SECONDS = 2
SHORT_DAY = 2 * 3600


def with_requests(scenario: Scenario, **fields: Any) -> Scenario:
    return replace(scenario, requests=[replace(request, **fields) for request in scenario.requests])


def with_short_days(scenario: Scenario) -> Scenario:
    return replace(scenario, schedules=[replace(s, to=ClockTime(s.from_ + SHORT_DAY)) for s in scenario.schedules])


VARIANTS: dict[str, Callable[[Scenario], Scenario]] = {
    "3 shipments": lambda scenario: with_requests(scenario, max_shipments=3),
    "2 shipments": lambda scenario: with_requests(scenario, max_shipments=2),
    "2 hours a day": with_short_days,
    "fair": lambda scenario: replace(scenario, settings=replace(scenario.settings or Settings(), shortage="fair")),
}


def copied(scenario: Scenario, copies: int) -> Scenario:
    """For a scenario with a tariff and schedules for all."""
    enterprises, stock, requests = [], [], []
    for tag in (f"/{number}" for number in range(copies)):
        enterprises += [replace(one, id=one.id + tag) for one in scenario.enterprises]
        stock += [replace(s, enterprise=s.enterprise + tag, resource=s.resource + tag) for s in scenario.stock]
        for request in scenario.requests:
            lines = tuple(line._replace(resource=line.resource + tag) for line in request.lines)
            requests.append(replace(request, id=request.id + tag, customer=request.customer + tag, lines=lines))
    return replace(scenario, enterprises=enterprises, stock=stock, requests=requests)


def measure(scenario: Scenario, engine: Engine, seconds: float, seed: int) -> list[object]:
    load_engine(engine)
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    found = plan(Situation.fresh(scenario), Effort(seconds, engine, seed=seed))
    megabytes = (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) // 1024
    served, objective = {key[0] for key in found.shipments}, found.objective
    figures = f"{sum(objective.short):.4f}", len(scenario.requests) - len(served), f"{objective.delay:,}"
    return [*figures, f"{objective.cost / 100:,.2f}", found.status, f"{found.seconds:.2f}", megabytes]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", type=Path, nargs="+")
    parser.add_argument("--variants", action="store_true")
    parser.add_argument("--copies", type=int, default=1)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    header = "Short", "Requests with nothing", "Delay", "Cost", "Status", "Seconds", "MB"
    print_header(("Scenario", "As", "Engine", *header))
    for path in options.scenarios:
        stated = read_scenario(path.read_bytes(), Moment(int(time.time())))
        divided = {"divided": stated} | {name: vary(stated) for name, vary in VARIANTS.items() if options.variants}
        runs: list[tuple[str, Scenario, Engine, int]] = []
        for name, scenario in divided.items():
            runs += [(name, scenario, "lagrange", SECONDS), (name, scenario, "highs", SECONDS)]
        runs.append(("line by line", with_requests(stated, divide=False, split=True), "lagrange", SECONDS))
        runs.append(("whole", with_requests(stated, divide=False), "lagrange", SECONDS))
        if (copies := options.copies) > 1:
            runs.append((f"{copies} copies", copied(stated, copies), "lagrange", SECONDS * copies))
        for name, scenario, engine, seconds in runs:
            with ProcessPoolExecutor(1) as process:
                figures = process.submit(measure, scenario, engine, seconds, options.seed).result()
            print_row([path.stem, name, engine, *figures])


if __name__ == "__main__":
    main()
