"""Options that several commands share."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Annotated, Literal

import typer


def _positive(seconds: float | None) -> float | None:
    if seconds is not None and (math.isnan(seconds) or seconds <= 0):
        raise typer.BadParameter("must be more than 0 seconds")
    return seconds


# The names are spelt out, because importing the solver's own would load NumPy for `--help`.
EngineOption = Annotated[Literal["lagrange", "balas", "highs"], typer.Option(case_sensitive=False, help="The solver.")]
TimeLimit = Annotated[
    float | None,
    typer.Option(metavar="SECONDS", callback=_positive, help="Stop after this long, with the best answer so far."),
]
Iterations = Annotated[
    int | None,
    typer.Option(
        metavar="N",
        min=1,
        max=10**12,
        help="Limit the work instead of the time. With one thread, the result then repeats exactly.",
    ),
]
Threads = Annotated[int | None, typer.Option(metavar="N", min=1, max=256, help="By default, one for each usable core.")]
Seed = Annotated[int, typer.Option(metavar="N", min=0, max=2**31 - 1, help="Seed of the engine's random choices.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of tables.")]
ScenarioPath = Annotated[
    Path, typer.Argument(help="A JSON file (- is standard input), a workbook, or a folder of CSV files.")
]
Encoding = Annotated[str | None, typer.Option(metavar="NAME", help="Of CSV files that are not in Unicode.")]
DecimalMark = Annotated[
    Literal["point", "comma"] | None, typer.Option(case_sensitive=False, help="The decimal mark in tables.")
]
Dates = Annotated[
    Literal["day-first", "month-first"] | None, typer.Option(case_sensitive=False, help="How tables write 03/04/2030.")
]
Columns = Annotated[
    list[str] | None,
    typer.Option(metavar="HEADING=COLUMN", help="What a table's heading is: SKU=resource, or Phone=- to pass over it."),
]
