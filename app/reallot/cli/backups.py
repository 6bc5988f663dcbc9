"""`reallot backup` and `reallot restore`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from reallot.cli.output import say

if TYPE_CHECKING:
    from reallot.store.database import Database


def backup(file: Path) -> None:
    """Write all networks to a new file. Servers and workers may keep running."""
    from reallot.store.backups import back_up

    with _database() as database:
        back_up(database, file)
    say(f"Backed up to {file}.")


def restore(
    file: Path, replace: Annotated[bool, typer.Option("--replace", help="Delete all that the database holds.")] = False
) -> None:
    """Load a backup into the database that REALLOT_DATABASE_URL names.

    To move from SQLite to PostgreSQL, stop the server and give its database as the file.
    """
    from reallot.store import backups

    with _database() as database:
        counts = backups.restore(file, database, replace=replace)
    say(f"Restored. Networks: {counts['networks']:,}; requests: {counts['requests']:,}; events: {counts['events']:,}.")


@contextmanager
def _database() -> Iterator[Database]:
    from reallot.config import load_config
    from reallot.store.database import Database, failures_explained

    config = load_config()
    with failures_explained(), closing(Database(config.database_url, stall_timeout=config.stall_timeout)) as database:
        yield database
