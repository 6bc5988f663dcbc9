"""What the commands print. Results go to standard output, and everything else to standard error."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Collection, Iterable, Sequence
from typing import TextIO

import typer

NO_SOLUTION = PIPE_CLOSED = 1
BAD_INPUT = 2
STATUSES = {
    "optimal": "optimal (proved)",
    "feasible": "feasible (not proved the best)",
    "infeasible": "infeasible (proved: the requests do not fit)",
    "unknown": "unknown (stopped before it found a solution)",
}

# Control characters drive a terminal, and direction marks reorder what stands beside them.
_NOT_PLAIN = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def plain(text: str) -> str:
    """The text with anything that a terminal would act on spelt out as an escape."""
    return _NOT_PLAIN.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def say(message: str) -> None:
    """A note that cannot be written is no reason to give up the result."""
    try:
        typer.echo(plain(message), err=True)
    except OSError:
        discard(sys.stderr)


def print_key(line: str) -> None:
    """The key is stored by now, and only as a hash."""
    try:
        typer.echo(line)
    except OSError:
        say("The new operator key could not be printed; `reallot networks replace-key` makes another.")
        raise


def discard(stream: TextIO) -> None:
    """What a failed stream still holds would fail again when Python exits, with a traceback and status 120."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def print_json(document: bytes) -> None:
    sys.stdout.buffer.write(document + b"\n")
    sys.stdout.flush()


def print_table(
    title: str, header: Sequence[str], rows: Iterable[Sequence[object]], right: Collection[str] = ()
) -> None:
    """Print aligned columns, a row a line. Rich's own tables wrap their cells, and take seconds for a large plan."""
    from rich.cells import cell_len

    cells = [list(header), *([plain("" if cell is None else str(cell)) for cell in row] for row in rows)]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]

    def line(row: list[str]) -> str:
        padded = (
            " " * (width - cell_len(cell)) + cell if name in right else cell + " " * (width - cell_len(cell))
            for name, width, cell in zip(header, widths, row, strict=True)
        )
        return "  ".join(padded).rstrip()

    typer.secho(title, bold=True)
    typer.secho(line(cells[0]), dim=True)
    typer.echo("".join(f"{line(row)}\n" for row in cells[1:]))


def print_summary(facts: dict[str, object]) -> None:
    """Print each fact that has a value on a line of its own."""
    width = max(map(len, facts))
    for name, value in facts.items():
        if value is not None:
            typer.echo(f"{typer.style(name.ljust(width), bold=True)}  {plain(str(value))}")
