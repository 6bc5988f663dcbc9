"""The default engine beside its peers on the public instances: python -m benchmarks.public TABLE FOLDER

FOLDER holds the OR-Library files and best-known.csv. CP-SAT and the plot need --peers, the Python of an environment
made from benchmarks/peers/requirements.txt. Each table replaces its own section of benchmarks/results/public.md, and
an assignment that beats the published value and the last record is kept in benchmarks/records/.
"""

from __future__ import annotations

import argparse
import csv
import re
import subprocess
import sys
import textwrap
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path
from statistics import geometric_mean, mean

from benchmarks.check_records import RECORDS
from benchmarks.peers import ROOT, Job, Outcome, call, run_peer
from reallot.formats.orlib import read_orlib
from reallot.solver import Problem, Progress, Run, lagrange, solve
from reallot.solver.check import broken_rules

OURS = "lagrange"
SEEDS = 5
PLOTTED = ("c20400", "d20200", "e40400", "d801600")
RESULTS = ROOT / "benchmarks/results/public.md"
TITLES = {
    "quality": "Cost, bound and proof",
    "proofs": "Time to proof, beside the peers",
    "first-second": "The first second, beside the peers",
    "curves": "Where the plotted curves end",
}


@dataclass(frozen=True)
class Instance:
    name: str
    problem: Problem
    best_bound: int
    best_value: int

    def excess(self, cost: int | None) -> float | None:
        return None if cost is None else 100 * (cost / self.best_value - 1)


Solver = Callable[[Instance, int, float], Outcome]  # given threads and a time limit


def read_instances(folder: Path) -> list[Instance]:
    rows = csv.DictReader((folder / "best-known.csv").read_text().splitlines())
    instances = []
    for row in sorted(rows, key=lambda row: (row["name"][0], int(row["requests"]), int(row["suppliers"]))):
        problem = read_orlib((folder / row["name"]).read_bytes())
        instances.append(Instance(row["name"], problem, int(row["best_bound"]), int(row["best_value"])))
    return instances


def ours(instance: Instance, threads: int, limit: float, seed: int = 0) -> Outcome:
    """A run whose plan breaks a rule, or whose plan or bound contradicts the published ones, ends the benchmark."""
    problem, trace, began = instance.problem, [], time.perf_counter()

    def record(progress: Progress) -> None:
        if progress.objective:
            trace.append((time.perf_counter() - began, progress.objective[0]))

    result = solve(problem, Run(began + limit, threads=threads, seed=seed, report=record))
    seconds = time.perf_counter() - began
    if result.choice is None or result.bound is None or broken_rules(problem, result.choice):
        raise SystemExit(f"{instance.name}: no valid plan")
    (cost,) = problem.objective(result.choice)
    if cost < instance.best_bound or result.bound > min(cost, instance.best_value) or cost != trace[-1][1]:
        raise SystemExit(f"{instance.name}: cost {cost} and bound {result.bound} cannot both be true")
    if cost < instance.best_value:
        keep_record(RECORDS / f"{instance.name}.txt", cost, (problem.slot[result.choice] + 1).tolist())
    return Outcome(seconds, result.status == "optimal", result.bound, trace)


def keep_record(file: Path, cost: int, suppliers: list[int]) -> None:
    if not file.exists() or cost < int(file.read_text().split()[0]):
        file.write_text(f"{cost}\n{textwrap.fill(' '.join(map(str, suppliers)), 120)}\n")


def peer(python: str, module: str, instance: Instance, threads: int, limit: float) -> Outcome:
    problem = instance.problem
    cost, times = (array.reshape(problem.jobs, -1).tolist() for array in (problem.costs[0], problem.time))
    return run_peer(python, module, Job(cost, times, problem.slot_length.tolist(), threads, limit))


def row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def header(*titles: str) -> str:
    return f"\n{row(titles)}\n|---|{'---:|' * (len(titles) - 1)}"


def percent(excess: float | None) -> str:
    return "no plan" if excess is None else f"{excess:.3f}"


def proofs(instances: list[Instance], peers: dict[str, Solver], limit: float) -> Iterator[str]:
    yield "Types C and E with up to 200 requests, one thread each. `lagrange` is the median of five seeds."
    yield f"A peer is one run. It is stopped at {limit:g} s, and then counts as {limit:g} s."
    yield header("Instance", "Optimum", f"{OURS}, ms", *(title for name in peers for title in (f"{name}, s", "Ratio")))
    ratios: dict[str, list[float]] = {name: [] for name in peers}
    for instance in instances:
        if instance.name[0] not in "ce" or instance.problem.jobs > 200:
            continue
        runs = sorted(ours(instance, 1, limit, seed) for seed in range(SEEDS))
        if not all(run.proved for run in runs):
            raise SystemExit(f"{instance.name} is not proved")
        seconds = runs[SEEDS // 2].seconds
        cells = [instance.name, str(instance.best_value), f"{1000 * seconds:.1f}"]
        for name, solver in peers.items():
            outcome = solver(instance, 1, limit)
            theirs, over = (outcome.seconds, "") if outcome.proved else (limit, "> ")
            ratios[name].append(theirs / seconds)
            cells += [f"{over}{theirs:.2f}", f"{over}{theirs / seconds:,.0f}"]
        yield row(cells)
    for title, summary in (("Geometric mean", geometric_mean), ("Least", min)):
        yield row([title, "", "", *(cell for name in peers for cell in ("", f"{summary(ratios[name]):,.0f}"))])


def first_second(instances: list[Instance], peers: dict[str, Solver]) -> Iterator[str]:
    solvers, table = {OURS: ours, **peers}, []
    yield "Per cent above the best known value after 1 s, two threads each."
    yield header("Instance", "Best known", *solvers)
    for instance in instances:
        table.append([instance.excess(solver(instance, 2, 1).cost_at(1)) for solver in solvers.values()])
        yield row([instance.name, str(instance.best_value), *map(percent, table[-1])])
    yield from summaries(table)


def quality(instances: list[Instance], limit: float) -> Iterator[str]:
    table, proved = [], 0
    yield "`lagrange` alone, on two threads: per cent above the best known value, and its cost and bound at the end."
    yield header("Instance", "Best known", "After 1 s", f"After {limit:g} s", "Cost", "Bound", "Proved in, s")
    for instance in instances:
        run = ours(instance, 2, limit)
        table.append([instance.excess(run.cost_at(1)), instance.excess(run.cost_at(limit))])
        proved += run.proved
        end = [str(run.cost_at(limit)), str(run.bound), f"{run.seconds:.3f}" if run.proved else ""]
        yield row([instance.name, str(instance.best_value), *map(percent, table[-1]), *end])
    yield from summaries(table, "", "", "")
    yield row(["Proved", "", "", "", "", "", str(proved)])


def summaries(table: list[list[float | None]], *blanks: str) -> Iterator[str]:
    columns = [[excess for excess in column if excess is not None] for column in zip(*table, strict=True)]
    yield row(["With a plan", "", *(str(len(column)) for column in columns), *blanks])
    yield row(["Mean of those", "", *(f"{mean(column):.4f}" if column else "" for column in columns), *blanks])
    yield row(["Worst", "", *(percent(max(column, default=None)) for column in columns), *blanks])


def curves(
    instances: list[Instance], peers: dict[str, Solver], limit: float, python: str, image: Path
) -> Iterator[str]:
    solvers, panels = {OURS: ours, **peers}, []
    yield f"Per cent above the best known value after {limit:g} s, two threads each."
    yield header("Instance", *solvers)
    for instance in instances:
        if instance.name in PLOTTED:
            outcomes = {name: solver(instance, 2, limit) for name, solver in solvers.items()}
            panels.append((instance.name, instance.best_value, outcomes))
            yield row([instance.name, *(percent(instance.excess(run.cost_at(limit))) for run in outcomes.values())])
    call(python, "plot", (str(image.resolve()), limit, panels))


def replace_section(file: Path, title: str, body: str) -> None:
    """Each section is from one run, so the others stay as they are."""
    parts = re.split(r"^(?=## )", file.read_text() if file.exists() else "", flags=re.MULTILINE)
    sections = {part.partition("\n")[0]: part.strip() for part in parts if part}
    sections[f"## {title}"] = f"## {title}\n\n{body}"
    file.write_text("\n\n".join(sections.values()) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=TITLES)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--peers", metavar="PYTHON")
    parser.add_argument("--limit", type=float, default=60, help="seconds for each long solve")
    parser.add_argument("--image", type=Path, default=ROOT / "docs/images/quality-against-time.png")
    parser.add_argument("--results", type=Path, default=RESULTS)
    arguments = parser.parse_args()
    if arguments.table == "curves" and not arguments.peers:
        parser.error("the plot needs --peers")
    peers: dict[str, Solver] = {"HiGHS": partial(peer, sys.executable, "highs")}
    if arguments.peers:
        peers["CP-SAT"] = partial(peer, arguments.peers, "cpsat")
    instances, limit = read_instances(arguments.folder), arguments.limit
    commit = subprocess.run(["git", "rev-parse", "--short", "HEAD"], capture_output=True, text=True, cwd=ROOT).stdout
    lines = [f"One run of `{arguments.table}`, on {date.today()}, at commit {commit.strip() or 'unknown'}."]
    lagrange.warm_up()
    for line in {
        "quality": quality(instances, limit),
        "proofs": proofs(instances, peers, limit),
        "first-second": first_second(instances, peers),
        "curves": curves(instances, peers, limit, arguments.peers, arguments.image),
    }[arguments.table]:
        print(line, flush=True)
        lines.append(line)
    replace_section(arguments.results, TITLES[arguments.table], "\n".join(lines))


if __name__ == "__main__":
    main()
