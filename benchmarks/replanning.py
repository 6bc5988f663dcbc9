"""How much of the gap between first-come and hindsight the service recovers, as requests arrive one by one.

python -m benchmarks.replanning SCENARIO...
"""

from __future__ import annotations

import argparse
from pathlib import Path

from reallot.domain.units import Moment
from reallot.formats.scenario import read_scenario
from reallot.service.planner.engines import Engines
from reallot.simulation.comparison import Verdict, simulate

SPAN = 1_800


def row(name: str, way: str, verdict: Verdict, requests: int, recovered: str = "") -> str:
    urgent, normal, low, delay, cost, _ = verdict.objective
    changes = f"{verdict.moves / requests:.2f} | {verdict.retimed / requests:.2f} | {verdict.promises_broken}"
    return f"| {name} | {way} | {urgent} / {normal} / {low} | {delay:,} | {cost / 100:,.2f} | {recovered} | {changes} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="+", type=Path)
    engines = Engines("lagrange")
    engines.load()
    print("| Round | Way | Unserved | Delay | Cost | Recovered | Moves each | New times each | Broken |")
    print("|---|---|--:|--:|--:|--:|--:|--:|--:|")
    for path in parser.parse_args().scenarios:
        scenario = read_scenario(path.read_bytes(), Moment(0))
        found, requests = simulate(scenario, SPAN, engines, threads=1), len(scenario.requests)
        first, live, best = (way.objective for way in (found.first_come, found.replanning, found.hindsight))
        # Costs compare only between plans that are as good in the levels before cost.
        comparable = live[:4] == best[:4] and first.cost > best.cost
        recovered = f"{(first.cost - live.cost) / (first.cost - best.cost):.1%}" if comparable else ""
        print(row(path.stem, "first-come", found.first_come, requests))
        print(row("", "re-planning", found.replanning, requests, recovered))
        print(row("", "hindsight", found.hindsight, requests), flush=True)


if __name__ == "__main__":
    main()
