"""The default engine beside its peers on the public instances: python -m benchmarks.public TABLE FOLDER

FOLDER holds the OR-Library files and best-known.csv. CP-SAT and the plot need --peers, the Python of an environment
made from benchmarks/peers/requirements.txt.
"""

from __future__ import annotations

import argparse
import csv
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import geometric_mean, mean

from benchmarks.peers import Job, Outcome, call, run_peer
from reallot.formats.orlib import read_orlib
from reallot.solver import Problem, Progress, Run, lagrange, solve
from reallot.solver.check import broken_rules

OURS = "lagrange"
SEEDS = 5
PLOTTED = ("c20400", "d20200", "e40400", "d801600")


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
    return Outcome(seconds, result.status == "optimal", result.bound, trace)


def peer(python: str, module: str, instance: Instance, threads: int, limit: float) -> Outcome:
    problem = instance.problem
    cost, times = (array.reshape(problem.jobs, -1).tolist() for array in (problem.costs[0], problem.time))
    return run_peer(python, module, Job(cost, times, problem.slot_length.tolist(), threads, limit))


def print_row(cells: Iterable[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def print_header(*titles: str) -> None:
    print_row(titles)
    print(f"|---|{'---:|' * (len(titles) - 1)}")


def percent(excess: float | None) -> str:
    return "no plan" if excess is None else f"{excess:.3f}"


def proofs(instances: list[Instance], peers: dict[str, Solver], limit: float) -> None:
    """Time to proof on one thread, for types C and E up to 200 requests. A peer that runs out counts as `limit`."""
    print_header("Instance", "Optimum", f"{OURS}, ms", *(title for name in peers for title in (f"{name}, s", "Ratio")))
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
        print_row(cells)
    for title, summary in (("Geometric mean", geometric_mean), ("Least", min)):
        print_row([title, "", "", *(cell for name in peers for cell in ("", f"{summary(ratios[name]):,.0f}"))])


def quality(instances: list[Instance], peers: dict[str, Solver], limit: float) -> None:
    """Per cent above the best known value on two threads: every solver after 1 s, and ours after `limit` too."""
    solvers = {OURS: ours, **peers}
    titles = [*(f"{name}, 1 s" for name in solvers), f"{OURS}, {limit:g} s"]
    print_header("Instance", "Best known", *titles, "Cost", "Bound", "Proved in, s")
    table, proved = [], 0
    for instance in instances:
        costs = [solver(instance, 2, 1).cost_at(1) for solver in solvers.values()]
        long = ours(instance, 2, limit)
        costs.append(long.cost_at(limit))
        table.append([instance.excess(cost) for cost in costs])
        proved += long.proved
        end = [str(costs[-1]), str(long.bound), f"{long.seconds:.3f}" if long.proved else ""]
        print_row([instance.name, str(instance.best_value), *map(percent, table[-1]), *end])
    columns = [[excess for excess in column if excess is not None] for column in zip(*table, strict=True)]
    print_row(["With a plan", "", *(str(len(column)) for column in columns), "", "", f"{proved} proved"])
    print_row(["Mean of those", "", *(f"{mean(column):.4f}" for column in columns), "", "", ""])
    print_row(["Worst", "", *(percent(max(column)) for column in columns), "", "", ""])


def curves(instances: list[Instance], peers: dict[str, Solver], limit: float, python: str, image: Path) -> None:
    """Quality against time on two threads, as a plot and as its last points."""
    solvers, panels = {OURS: ours, **peers}, []
    print_header("Instance", *(f"{name}, {limit:g} s" for name in solvers))
    for instance in instances:
        if instance.name in PLOTTED:
            outcomes = {name: solver(instance, 2, limit) for name, solver in solvers.items()}
            panels.append((instance.name, instance.best_value, outcomes))
            print_row([instance.name, *(percent(instance.excess(run.cost_at(limit))) for run in outcomes.values())])
    call(python, "plot", (str(image.resolve()), limit, panels))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["proofs", "quality", "curves"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--peers", metavar="PYTHON")
    parser.add_argument("--limit", type=float, default=60, help="seconds for each long solve")
    parser.add_argument("--image", type=Path, default=Path("docs/images/quality-against-time.png"))
    arguments = parser.parse_args()
    if arguments.table == "curves" and not arguments.peers:
        parser.error("the plot needs --peers")
    peers: dict[str, Solver] = {"HiGHS": partial(peer, sys.executable, "highs")}
    if arguments.peers:
        peers["CP-SAT"] = partial(peer, arguments.peers, "cpsat")
    instances = read_instances(arguments.folder)
    lagrange.warm_up()
    if arguments.table == "curves":
        curves(instances, peers, arguments.limit, arguments.peers, arguments.image)
    else:
        {"proofs": proofs, "quality": quality}[arguments.table](instances, peers, arguments.limit)


if __name__ == "__main__":
    main()
