"""Plans for dispatch rounds, beside first-come and HiGHS: python -m benchmarks.rounds SCENARIO... --limits FILE...

A scenario file is named SIZE-SHAPE-SEED.json, which finds its rows in the limits and its time limit. Every plan goes
through the planner and its verifier, and the time includes building the model and explaining what is unserved.
"""

from __future__ import annotations

import argparse
import csv
import threading
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from benchmarks.rounds_limits import LEVELS, load
from reallot.planning.effort import Effort
from reallot.planning.optimise import Plan, plan
from reallot.solver import lagrange

SECONDS = {"town": 0.5, "region": 2.0, "country": 20.0}
HEADER = ("Round", "Method", "Unserved", "Delay", "Cost", "Delay over LP", "Cost over LP", "Seconds", "Status")

Totals = Sequence[float | None]  # by level


def read_limits(paths: Iterable[Path]) -> dict[str, dict[str, Totals]]:
    """By round, then by method."""
    limits: dict[str, dict[str, Totals]] = defaultdict(dict)
    for path in paths:
        for row in csv.DictReader(path.read_text().splitlines()):
            name = "-".join(row[column] for column in ("size", "shape", "seed"))
            limits[name][row["method"]] = [float(row[level]) if row[level] else None for level in LEVELS]
    return limits


def totals_of(result: Plan) -> Totals:
    return [*result.objective[:4], result.objective.cost / 100]


def cells(totals: Totals) -> list[str]:
    *unserved, delay, cost = totals
    return [
        " / ".join(f"{count:g}" for count in unserved),
        "" if delay is None else f"{delay:,g}",
        "" if cost is None else f"{cost:,.0f}",
    ]


def over(totals: Totals, limit: Totals | None) -> list[str]:
    """Delay and cost against the LP's. They say nothing of a plan that serves clearly fewer, so it gets none."""
    if limit is None or sum(filter(None, totals[:3])) > sum(filter(None, limit[:3])) + 2:
        return ["", ""]
    return [
        f"{own / least - 1:.{digits}%}" if own and least else ""
        for own, least, digits in zip(totals[3:], limit[3:], (1, 3), strict=True)
    ]


def print_row(row: Iterable[object]) -> None:
    print("|", " | ".join(map(str, row)), "|", flush=True)


def print_header(header: Sequence[str]) -> None:
    print_row(header)
    print("|" + "---|" * len(header))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="+", type=Path)
    parser.add_argument("--limits", nargs="*", type=Path, default=[], help="as benchmarks.rounds_limits writes them")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    limits = read_limits(arguments.limits)
    lagrange.warm_up()
    print_header(HEADER)
    for path in arguments.scenarios:
        situation, known = load(path), limits[path.stem]
        seconds = SECONDS.get(path.stem.split("-")[0], situation.network.settings.time_limit)
        efforts = {
            "**lagrange**": Effort(seconds, "lagrange", threads=arguments.threads, seed=arguments.seed),
            "first-come": Effort(0),
            # Last, since HiGHS may go on working for a while after its answer was taken.
            "highs": Effort(seconds, "highs", threads=arguments.threads, seed=arguments.seed),
        }
        name = path.stem
        for method, effort in efforts.items():
            result = plan(situation, effort)
            totals = totals_of(result)
            print_row(
                [name, method, *cells(totals), *over(totals, known.get("lp")), f"{result.seconds:.2f}", result.status]
            )
            name = ""
        for method in ("highs-60s", "stock-only", "lp"):
            if method in known:
                print_row(["", f"*{method}*", *cells(known[method]), "", "", "", ""])
        for thread in threading.enumerate():
            if thread.name.startswith("highs"):
                thread.join()


if __name__ == "__main__":
    main()
