"""The `reallot` command. Each subcommand imports what it needs when it runs, so that `--help` answers at once."""

from __future__ import annotations

import io
import os
import sys
import threading
from typing import Annotated, NoReturn

import typer

from reallot.cli.backups import backup, restore
from reallot.cli.demo import demo
from reallot.cli.networks import networks
from reallot.cli.output import BAD_INPUT, say
from reallot.cli.plan import plan
from reallot.cli.serve import serve, worker
from reallot.cli.simulate import simulate
from reallot.cli.solve import solve
from reallot.cli.warmup import warmup
from reallot.errors import UserError

cli = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
cli.command()(serve)
cli.command()(demo)
cli.command()(worker)
cli.command()(plan)
cli.command()(solve)
cli.command()(simulate)
cli.command()(warmup)
cli.command()(backup)
cli.command()(restore)
cli.add_typer(networks, name="networks")


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import PackageNotFoundError, version

        try:
            print(f"reallot {version('reallot')}")
        except PackageNotFoundError:
            print("reallot (from source, not installed)")
        raise typer.Exit


@cli.callback()
def _reallot(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Move spare materials between the enterprises of a group: who sends what, when, at the least cost."""


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # an id may be in a script that the console lacks
    try:
        cli(prog_name="reallot")
    except UserError as error:
        for fault in error.faults:
            say(f"error: {fault}")
        sys.exit(BAD_INPUT)
    except SystemExit as leaving:
        if isinstance(leaving.code, int) and any(thread.name.startswith("highs") for thread in threading.enumerate()):
            _exit_without_waiting(leaving.code)
        raise


def _exit_without_waiting(status: int) -> NoReturn:
    """HiGHS may go on for many seconds after it is told to stop, and Python would wait for its thread."""
    sys.stdout.flush()
    os._exit(status)
