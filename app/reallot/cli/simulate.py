"""`reallot simulate`: what re-planning would save on your own data."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

import typer

from reallot.cli.inputs import load_scenario
from reallot.cli.output import print_json, print_table
from reallot.cli.shared_options import (
    AsJson,
    Columns,
    Dates,
    DecimalMark,
    Encoding,
    EngineOption,
    ScenarioPath,
    Threads,
    TimeLimit,
)
from reallot.cli.warmup import get_ready
from reallot.errors import BadInput, Fault

if TYPE_CHECKING:
    from reallot.service.simulation import Comparison, Verdict

Span = Annotated[str, typer.Option(metavar="DURATION", help="The requests arrive evenly over this long, from `now`.")]
WAYS = {"first_come": "First-come", "replanning": "Re-planning", "hindsight": "Hindsight"}


def simulate(
    scenario: ScenarioPath,
    span: Span = "30m",
    engine: EngineOption = "lagrange",
    time_limit: TimeLimit = None,
    threads: Threads = None,
    as_json: AsJson = False,
    encoding: Encoding = None,
    decimal: DecimalMark = None,
    dates: Dates = None,
    columns: Columns = None,
) -> None:
    """Let a scenario's requests arrive one by one, and compare first-come, re-planning and hindsight.

    Re-planning is the service's own planner, on a simulated clock. Hindsight knows every request from the start.
    """
    from dataclasses import replace

    from rich.console import Console
    from rich.progress import Progress

    from reallot.domain.settings import Settings
    from reallot.formats.json import dump_json
    from reallot.schemas.values import read_duration
    from reallot.service import simulation
    from reallot.service.planner.engines import Engines
    from reallot.solver.run import usable_cores

    try:
        seconds = read_duration(span)
    except ValueError as error:
        raise BadInput(Fault("--span", str(error))) from None
    records = load_scenario(scenario, encoding, decimal, dates, columns)
    if time_limit is not None:
        records = replace(records, settings=replace(records.settings or Settings(), time_limit=time_limit))
    get_ready(engine)
    engines = Engines(engine)
    engines.load()
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_interactive) as progress:
        task = progress.add_task("Requests arriving", total=len(records.requests))
        found = simulation.simulate(
            records, seconds, engines, threads or usable_cores(), lambda: progress.advance(task)
        )
    view = comparison_view(found, len(records.requests), seconds)
    if as_json:
        print_json(dump_json(view))
    else:
        _print_comparison(view)


def comparison_view(found: Comparison, requests: int, span: int) -> dict[str, Any]:
    from reallot.schemas.plan import objective_form

    def way(verdict: Verdict) -> dict[str, Any]:
        counts = {"moves": verdict.moves, "retimed": verdict.retimed, "promises_broken": verdict.promises_broken}
        each = round(verdict.moves / max(1, requests), 3)
        return {**objective_form(verdict.objective), **counts, "moves_per_request": each}

    return {"requests": requests, "span": span} | {name: way(getattr(found, name)) for name in WAYS}


def _print_comparison(view: dict[str, Any]) -> None:
    from reallot.domain.request import PRIORITIES
    from reallot.domain.units import format_duration

    ways, requests = [view[name] for name in WAYS], max(1, view["requests"])
    rows = [
        *([f"Unserved, {priority}", *(way["unserved"][priority] for way in ways)] for priority in PRIORITIES),
        ["Delay", *(way["delay"] for way in ways)],
        ["Cost", *(f"{way['cost']:.2f}" for way in ways)],
        ["Moves for each request", *(f"{way['moves_per_request']:.2f}" for way in ways)],
        ["New times for each request", *(f"{way['retimed'] / requests:.2f}" for way in ways)],
        ["Promises broken", *(way["promises_broken"] for way in ways)],
    ]
    title = f"{view['requests']} requests, arriving over {format_duration(view['span'])}"
    print_table(title, ["", *WAYS.values()], rows, right=WAYS.values())
    typer.echo("The best plan serves more first, then has less delay, and only then costs less.")
