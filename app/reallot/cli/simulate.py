"""`reallot simulate`: what re-planning would save on your own data."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from reallot.cli.inputs import faults_in, file_error, load_scenario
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
from reallot.errors import BadInput, Fault, faults_within

if TYPE_CHECKING:
    from reallot.domain.settings import Settings
    from reallot.simulation.comparison import Comparison, Verdict

Span = Annotated[
    str, typer.Option(metavar="DURATION", help="Requests with no `created_at` arrive evenly over this long.")
]
WAYS = {"first_come": "First-come", "replanning": "Re-planning", "hindsight": "Hindsight"}


def simulate(
    scenario: ScenarioPath,
    span: Span = "30m",
    engine: EngineOption = "lagrange",
    time_limit: TimeLimit = None,
    threads: Threads = None,
    as_json: AsJson = False,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Try a setting, such as slack.normal=2d.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write what was shipped, as a JSON plan.")
    ] = None,
    encoding: Encoding = None,
    decimal: DecimalMark = None,
    dates: Dates = None,
    columns: Columns = None,
) -> None:
    """Let a scenario's requests arrive one by one, and compare first-come, re-planning and hindsight.

    Re-planning is the service's own planner, on a simulated clock, with shipping and delivery on time.
    Hindsight knows every request from the start.
    """
    from dataclasses import replace
    from functools import partial

    from rich.console import Console
    from rich.progress import Progress

    from reallot.domain.settings import Settings
    from reallot.domain.situation import Situation
    from reallot.formats.json import dump_json
    from reallot.schemas.plan import plan_form
    from reallot.schemas.values import read_duration
    from reallot.service.planner.engines import Engines
    from reallot.simulation import comparison as simulation
    from reallot.solver.run import usable_cores

    try:
        seconds = read_duration(span)
    except ValueError as error:
        raise BadInput(Fault("--span", str(error))) from None
    records = load_scenario(scenario, encoding, decimal, dates, columns)
    if settings:
        records = replace(records, settings=_with_settings(records.settings or Settings(), settings))
    if output and output.resolve() == scenario.resolve():
        raise typer.BadParameter("would overwrite the scenario; give it another name", param_hint="'--output'")
    if time_limit is not None:
        records = replace(records, settings=replace(records.settings or Settings(), time_limit=time_limit))
    get_ready(engine)
    engines = Engines(engine)
    engines.load()
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_interactive) as progress:
        task = progress.add_task("Requests arriving", total=len(records.requests))
        found = simulation.simulate(
            records, seconds, engines, threads or usable_cores(), partial(progress.advance, task)
        )
    view = comparison_view(found, len(records.requests))
    try:
        if output:
            _write(dump_json(plan_form(Situation.fresh(records), found.shipped)), output)
    finally:  # a file that cannot be written does not cost the figures
        if as_json:
            print_json(dump_json(view))
        else:
            _print_comparison(view)


def _with_settings(base: Settings, assignments: list[str]) -> Settings:
    """Each is laid over the scenario's own settings. An empty value sets one back to its default."""
    from reallot.domain.settings import Settings
    from reallot.schemas.resolve import resolve_settings
    from reallot.schemas.settings import SettingsIn, settings_form
    from reallot.schemas.validate import validate

    stated: dict[str, Any] = dict(settings_form(base))
    for assignment in assignments:
        name, equals, value = assignment.partition("=")
        if not equals:
            raise BadInput(Fault("--set", f"must be NAME=VALUE, such as slack.normal=2d, not {assignment!r}"))
        *path, last = name.strip().split(".")
        inner = stated
        for step in path:
            if not isinstance(inner.get(step), dict):
                inner[step] = {}
            inner = inner[step]
        inner[last] = value or None
    with faults_within("--set"):
        return resolve_settings(validate(SettingsIn, stated), Settings())


def _write(document: bytes, path: Path) -> None:
    with faults_in(path):
        try:
            path.write_bytes(document + b"\n")
        except OSError as error:
            raise file_error("written", error) from None


def comparison_view(found: Comparison, requests: int) -> dict[str, Any]:
    from reallot.schemas.plan import objective_form

    def way(verdict: Verdict) -> dict[str, Any]:
        counts = {"moves": verdict.moves, "retimed": verdict.retimed, "promises_broken": verdict.promises_broken}
        each = round(verdict.moves / max(1, requests), 3)
        return {**objective_form(verdict.objective), **counts, "moves_per_request": each}

    return {"requests": requests, "span": found.span} | {name: way(getattr(found, name)) for name in WAYS}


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
