"""What a year of schedule costs a round: python -m benchmarks.schedules SCENARIO...

Each round is planned with its stated windows alone, and with a schedule for every enterprise that begins when those
end. The two take turns. The first plan is first-come, built, explained and verified.
"""

from __future__ import annotations

import argparse
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from statistics import median

from benchmarks.rounds import cells, print_header, print_row, totals_of
from benchmarks.rounds_limits import load
from reallot.domain.hours import WEEK, ClockTime, day_of
from reallot.domain.situation import Situation
from reallot.domain.window import Schedule
from reallot.planning.effort import Effort
from reallot.planning.optimise import plan
from reallot.solver import lagrange

TURNS = 31


def with_a_year(situation: Situation) -> Situation:
    first = day_of(max(window.end for window in situation.network.windows.values()), "UTC") + timedelta(days=1)
    hours = ClockTime(8 * 3600), ClockTime(17 * 3600)
    year = Schedule(id="year", days=WEEK[:5], from_=hours[0], to=hours[1], first=first, last=first + timedelta(365))
    return replace(situation, network=replace(situation.network, schedules={year.id: year}))


def first_plan(situation: Situation) -> float:
    """On a network that has worked out none of its windows yet."""
    return plan(replace(situation, network=replace(situation.network)), Effort(0)).seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="+", type=Path)
    lagrange.warm_up()
    print_header(("Round", "Windows", "First plan, ms", "Ratio", "Unserved after 2 s", "Delay", "Cost"))
    for path in parser.parse_args().scenarios:
        situations = {"stated": (stated := load(path)), "and a year": with_a_year(stated)}
        turns = [[first_plan(situation) for situation in situations.values()] for _ in range(TURNS)]
        for index, (name, situation) in enumerate(situations.items()):
            seconds, ratio = median(turn[index] for turn in turns), median(turn[index] / turn[0] for turn in turns)
            searched = cells(totals_of(plan(situation, Effort(2))))
            print_row([path.stem, name, f"{1000 * seconds:.0f}", f"{ratio:.2f}", *searched])


if __name__ == "__main__":
    main()
