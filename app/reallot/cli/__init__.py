"""The `reallot` command. Each subcommand imports what it needs when it runs, so that `--help` answers at once."""

from __future__ import annotations

import io
import os
import sys
import threading
from typing import Annotated

import typer

from reallot.cli.backups import backup, restore
from reallot.cli.demo import demo
from reallot.cli.networks import networks
from reallot.cli.output import BAD_INPUT, PIPE_CLOSED, discard, say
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
    status = _run()
    try:
        print(end="", file=sys.stderr, flush=True)
    except OSError:
        discard(sys.stderr)
    if any(thread.name.startswith("highs") for thread in threading.enumerate()):
        os._exit(status)  # HiGHS may go on for many seconds after it is told to stop, and Python would wait for it
    sys.exit(status)


def _run() -> int:
    if sys.stdout is None:  # started with it closed
        sys.stdout = open(os.devnull, "w")  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # an id may be in a script that the console lacks
    try:
        try:
            cli(prog_name="reallot")
        finally:
            sys.stdout.flush()
    except SystemExit as leaving:
        return int(leaving.code or 0)
    except UserError as error:
        for fault in error.faults:
            say(f"error: {fault}")
    except OSError as error:
        discard(sys.stdout)
        if isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
        say(f"error: {error.filename or 'the output'}: {error.strerror or error}")
    return BAD_INPUT
