"""Brings a database to this release's schema."""

from __future__ import annotations

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import func, select

from app.errors import Conflict, Fault
from app.store.database import Database

MIGRATION_LOCK = 0x5EA1107


def alembic_config() -> Config:
    in_wheel = Path(__file__).with_name("migrations")
    folder = in_wheel if in_wheel.is_dir() else Path(__file__).parents[2] / "migrations"
    config = Config()
    config.set_main_option("script_location", str(folder).replace("%", "%%"))
    return config


def migrate(database: Database) -> None:
    """One transaction, so a failure leaves the database as it was, and processes that start together take turns."""
    config = alembic_config()
    known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
    with database.write() as connection:
        if not database.file:
            connection.execute(select(func.pg_advisory_xact_lock(MIGRATION_LOCK)))
        found = MigrationContext.configure(connection).get_current_revision()
        if found is not None and found not in known:
            cause = f"the database is from a newer release of Reallot (schema {found}); upgrade Reallot to open it"
            raise Conflict(Fault("", cause))
        config.attributes["connection"] = connection
        command.upgrade(config, "head")
