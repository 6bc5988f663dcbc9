"""`reallot solve`: a bare assignment problem."""

from __future__ import annotations

import json
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from reallot.cli.inputs import faults_in, read_bytes
from reallot.cli.output import NO_SOLUTION, STATUSES, print_json, print_summary, print_table
from reallot.cli.shared_options import AsJson, EngineOption, Iterations, Seed, Threads, TimeLimit
from reallot.cli.warmup import get_ready

if TYPE_CHECKING:
    from reallot.solver import Ints, Problem, Progress

DEFAULT_SECONDS = 60


def solve(
    file: Annotated[Path, typer.Argument(help="The problem, in OR-Library format; - is standard input.")],
    engine: EngineOption = "lagrange",
    time_limit: TimeLimit = None,
    iterations: Iterations = None,
    threads: Threads = None,
    seed: Seed = 0,
    as_json: AsJson = False,
) -> None:
    """Solve a bare assignment problem in OR-Library format.

    It stops after 60 seconds unless told otherwise. The exit status is 1 where it has no solution.
    """
    from reallot import solver
    from reallot.cli.running import running, seconds_allowed
    from reallot.formats.orlib import read_orlib
    from reallot.solver.check import broken_rules

    with faults_in(file):
        problem = read_orlib(read_bytes(file))
    get_ready(engine, divided=False)
    with running(seconds_allowed(time_limit, iterations, DEFAULT_SECONDS), iterations, threads, seed, _describe) as run:
        began = time.perf_counter()
        result = solver.solve(problem, run, engine)
        seconds = time.perf_counter() - began
    choice = result.choice
    if choice is not None and (broken := broken_rules(problem, choice)):
        raise RuntimeError(f"the {engine} engine gave a wrong answer: {broken[0]}")
    answer: dict[str, object] = {
        "status": result.status,
        "engine": engine,
        "seconds": round(seconds, 4),
        "cost": None if choice is None else problem.objective(choice)[0],
        "bound": result.bound,
        "nodes": result.nodes,
        "nodes_stored": result.nodes_stored,
    }
    if as_json:
        assignment = None if choice is None else problem.slot[choice].tolist()
        print_json(json.dumps(answer | {"assignment": assignment}).encode())
    else:
        if choice is not None:
            _print_suppliers(problem, choice)
        answer["status"] = STATUSES[result.status]
        print_summary({name.replace("_", " ").capitalize(): value for name, value in answer.items()})
    if choice is None:
        raise typer.Exit(NO_SOLUTION)


def _describe(progress: Progress) -> str:
    cost = "no solution yet" if progress.objective is None else f"cost {progress.objective[0]}"
    return cost if progress.bound is None else f"{cost}, bound {progress.bound}"


def _print_suppliers(problem: Problem, choice: Ints) -> None:
    rows = []
    for supplier, capacity in enumerate(problem.slot_length):
        options = choice[problem.slot[choice] == supplier]
        requests = " ".join(map(str, problem.option_job[options]))
        rows.append((supplier, problem.costs[0, options].sum(), problem.time[options].sum(), capacity, requests))
    header = ("Supplier", "Cost", "Time", "Capacity", "Requests")
    print_table("Assignment (counted from 0)", header, rows, right=header[:-1])
