"""`reallot plan`: a scenario, planned with no server or database."""

from __future__ import annotations

import gc
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from reallot.cli.inputs import faults_in, file_error, load_scenario
from reallot.cli.output import STATUSES, print_json, print_summary, print_table
from reallot.cli.shared_options import (
    AsJson,
    Columns,
    Dates,
    DecimalMark,
    Encoding,
    EngineOption,
    Iterations,
    ScenarioPath,
    Seed,
    Threads,
    TimeLimit,
)
from reallot.cli.warmup import get_ready

if TYPE_CHECKING:
    from reallot.schemas.plan import ScenarioPlan
    from reallot.solver import Progress


def _xlsx(path: Path | None) -> Path | None:
    if path and path.suffix.lower() != ".xlsx":
        raise typer.BadParameter("must end in .xlsx; for JSON, use --json")
    return path


def plan(
    scenario: ScenarioPath,
    engine: EngineOption = "lagrange",
    time_limit: TimeLimit = None,
    iterations: Iterations = None,
    threads: Threads = None,
    seed: Seed = 0,
    as_json: AsJson = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", callback=_xlsx, help="Also write the plan as a workbook."),
    ] = None,
    top_up: Annotated[
        bool, typer.Option("--top-up", help="Add a request for each enterprise that holds less than its keep.")
    ] = False,
    encoding: Encoding = None,
    decimal: DecimalMark = None,
    dates: Dates = None,
    columns: Columns = None,
) -> None:
    """Plan a scenario, with no server or database.

    It stops at the scenario's time_limit, 2 seconds by default, unless told otherwise.
    """
    from reallot.cli.running import running, seconds_allowed
    from reallot.domain.situation import Situation
    from reallot.domain.top_ups import topped_up
    from reallot.formats.json import dump_json
    from reallot.planning import optimise as planning
    from reallot.planning.effort import Effort
    from reallot.schemas.plan import plan_form

    if output and output.resolve() == scenario.resolve():
        raise typer.BadParameter("would overwrite the scenario; give it another name", param_hint="'--output'")
    records = load_scenario(scenario, encoding, decimal, dates, columns)
    situation = Situation.fresh(topped_up(records) if top_up else records)
    gc.freeze()  # the records live until the end, so no collection need walk them
    seconds = seconds_allowed(time_limit, iterations, situation.network.settings.time_limit)
    get_ready(engine, divided=any(job.request.divide for job in situation.jobs))
    with running(seconds, iterations, threads, seed, _describe) as run:
        effort = Effort(seconds, engine, iterations, run.threads, seed, interrupted=run.interrupted, report=run.report)
        form = plan_form(situation, planning.plan(situation, effort))
    try:
        if output:
            _write_workbook(form, output)
    finally:  # a file that cannot be written does not cost the plan
        if as_json:
            print_json(dump_json(form))
        else:
            _print_plan(form)


def _write_workbook(form: ScenarioPlan, path: Path) -> None:
    from reallot.formats.spreadsheets import plan_workbook

    with faults_in(path):
        try:
            path.write_bytes(plan_workbook(form))
        except OSError as error:
            raise file_error("written", error) from None


def _describe(progress: Progress) -> str:
    match progress.objective:
        case (urgent, normal, low, delay, cents):
            return f"{urgent + normal + low} unserved, delay {delay}, cost {cents / 100:.2f}"
        case (urgent, normal, low, _):  # delay has a price, and the last level's unit is the model's own
            return f"{urgent + normal + low} unserved"
    return "planning"


def _short(form: ScenarioPlan) -> dict[str, str]:
    """Only where a line is served in part does it say more than the count of unserved jobs."""
    unserved, short = form["objective"]["unserved"], form["objective"]["short"]
    shares = ", ".join(f"{share:.2f} {priority}" for priority, share in short.items())
    return {} if list(short.values()) == list(unserved.values()) else {"Short": shares}


def _print_plan(form: ScenarioPlan) -> None:
    shipments = [
        (
            request["id"],
            shipment["supplier"],
            shipment["window"] or "(own stock)",
            *(time.replace("T", " ").removesuffix("Z") for time in (shipment["ship_at"], shipment["arrive_at"])),
            f"{shipment['cost']:.2f}",
            ", ".join(f"{line['quantity']} {line['resource']}" for line in shipment["lines"]),
        )
        for request in form["requests"]
        for shipment in request["shipments"]
    ]
    waiting = [(r["id"], reason["code"], reason["message"]) for r in form["requests"] for reason in r["reasons"]]
    if shipments:
        header = ("Request", "Supplier", "Window", "Ships (UTC)", "Arrives (UTC)", "Cost", "Goods")
        print_table("Shipments", header, shipments, right={"Cost"})
    if waiting:
        print_table("Waiting", ("Request", "Reason", "Why"), waiting)
    objective, bound = form["objective"], form["cost_bound"]
    print_summary(
        {
            "Status": STATUSES[form["status"]],
            "Engine": form["engine"],
            "Seconds": form["seconds"],
            "Unserved": ", ".join(f"{count} {priority}" for priority, count in objective["unserved"].items()),
            **_short(form),
            "Delay": objective["delay"],
            "Cost": f"{objective['cost']:.2f}",
            "Cost bound": None if bound is None else f"{bound:.2f}",
        }
    )
