"""Brings a database to this release's schema."""

from __future__ import annotations

import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, func, select

from reallot.errors import BadInput, Conflict, Fault
from reallot.store.database import URL_SETTING, Database
from reallot.store.postgresql import wait_for_locks_without_limit

MIGRATION_LOCK = 0x5EA1107


def alembic_config() -> Config:
    in_wheel = Path(__file__).with_name("migrations")
    folder = in_wheel if in_wheel.is_dir() else Path(__file__).parents[3] / "migrations"
    config = Config()
    config.set_main_option("script_location", str(folder).replace("%", "%%"))
    return config


def migrate(database: Database, to: str = "head") -> None:
    """One transaction, so a failure leaves the database as it was, and processes that start together take turns."""
    if database.file:
        _refuse_unknown(schema_of_file(database.file))
    with database.write() as connection:
        if not database.file:
            _refuse_narrow_encoding(connection)
            wait_for_locks_without_limit(connection)  # another process's migration may be long
            connection.execute(select(func.pg_advisory_xact_lock(MIGRATION_LOCK)))
        _refuse_unknown(schema_of(connection))
        config = alembic_config()
        config.attributes["connection"] = connection
        command.upgrade(config, to)


def schema_of(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def schema_of_file(file: Path) -> str | None:
    """None unless it is a Reallot database. An ordinary connection would write: the journal's mode, or a checkpoint."""
    with suppress(sqlite3.Error), closing(read_only(file)) as connection:
        for (revision,) in connection.execute("SELECT version_num FROM alembic_version"):
            return str(revision)
    return None


def read_only(file: Path) -> sqlite3.Connection:
    return sqlite3.connect(f"{file.resolve().as_uri()}?mode=ro", uri=True)


def _refuse_narrow_encoding(connection: Connection) -> None:
    if (encoding := connection.exec_driver_sql("SHOW server_encoding").scalar()) != "UTF8":
        cause = f"the database is in {encoding}, and ids may be in any script; create one with ENCODING 'UTF8'"
        raise BadInput(Fault(URL_SETTING, cause))


def _refuse_unknown(schema: str | None) -> None:
    known = {script.revision for script in ScriptDirectory.from_config(alembic_config()).walk_revisions()}
    if schema is not None and schema not in known:
        cause = f"the database is from a newer release of Reallot (schema {schema}); upgrade Reallot to open it"
        raise Conflict(Fault("", cause))
