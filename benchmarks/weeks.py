"""The running service between first-come and hindsight, over ten days of orders: python -m benchmarks.weeks SCENARIO...

Each scenario has the settings that it states. With --defaults it is also run with no slack and no reserves. With
--false-alarm one that has reserves is also run with no urgent order after the first fifth, to show what they can cost.
"""

from __future__ import annotations

import argparse
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.rounds import print_header, print_row
from reallot.domain.scenario import Scenario
from reallot.domain.settings import Settings, Slack
from reallot.domain.units import Moment
from reallot.formats.scenario import read_scenario
from reallot.planning.objective import Objective
from reallot.service.planner.engines import Engines
from reallot.simulation.comparison import Comparison, simulate
from reallot.solver.run import usable_cores

HEADER = (
    *("Weeks", "Settings", "Unserved: first-come", "Service", "Hindsight"),
    *("Normal jobs recovered", "Delay recovered", "Cost over hindsight's", "Changes each", "Broken", "Seconds"),
)


def variants(stated: Scenario, defaults: bool, false_alarm: bool) -> Iterator[tuple[str, Scenario]]:
    settings = stated.settings or Settings()
    yield "slack" + ", reserves" * bool(settings.restock_at), stated
    if defaults:
        yield "defaults", replace(stated, settings=replace(settings, slack=Slack(), restock_at=None))
    if false_alarm and settings.restock_at:
        early = len(stated.requests) // 5
        requests = [one for turn, one in enumerate(stated.requests) if turn < early or one.priority != "urgent"]
        yield "false alarm", replace(stated, requests=requests)


def recovered(first_come: int, service: int, hindsight: int) -> str:
    return f"{(first_come - service) / (first_come - hindsight):.0%}" if first_come > hindsight else ""


def figures(found: Comparison, requests: int) -> list[object]:
    service = found.replanning
    ways: list[Objective] = [found.first_come.objective, service.objective, found.hindsight.objective]
    serves_all = not any(ways[2][:3])  # delay compares only between plans that serve the same jobs
    return [
        *(" / ".join(map(str, way[:3])) for way in ways),
        recovered(*(way.normal for way in ways)),
        recovered(*(way.delay for way in ways)) if serves_all else "",
        f"{ways[1].cost / ways[2].cost:.3f}",
        f"{(service.moves + service.retimed) / requests:.2f}",
        service.promises_broken,
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="+", type=Path)
    parser.add_argument("--defaults", action="store_true")
    parser.add_argument("--false-alarm", action="store_true")
    parser.add_argument("--threads", type=int, default=usable_cores())
    options, engines = parser.parse_args(), Engines("lagrange")
    engines.load()
    print_header(HEADER)
    for path in options.scenarios:
        stated = read_scenario(path.read_bytes(), Moment(0))
        for name, scenario in variants(stated, options.defaults, options.false_alarm):
            began = time.perf_counter()
            found = simulate(scenario, 0, engines, options.threads)
            print_row([path.stem, name, *figures(found, len(scenario.requests)), f"{time.perf_counter() - began:.0f}"])


if __name__ == "__main__":
    main()
