"""Backing up and restoring. A backup is a SQLite file whichever database it came from, and restores into either."""

from __future__ import annotations

import sqlite3
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from sqlalchemy import Connection, MetaData, Table, delete, func, insert, literal, select, text

from reallot.errors import BadInput, Conflict, Fault
from reallot.store import tables
from reallot.store.database import URL_SETTING, Database, failures_explained
from reallot.store.migrate import migrate, read_only, schema_of, schema_of_file
from reallot.store.postgresql import LISTENER_NAME
from reallot.store.sqlite import DURABLE

ROWS_AT_ONCE = 5_000
NOT_COPIED = {"alembic_version", tables.duties.name}  # leases name jobs, which stay behind in their queue
NO_JOB = 0
NOTHING_TO_BACK_UP = Fault(URL_SETTING, "there is no Reallot database here")


def back_up(source: Database, file: Path) -> None:
    """Writes one moment of a database that may be in use. It is not migrated, so this can precede an upgrade."""
    if file.exists():
        raise Conflict(Fault(str(file), "this file exists; a backup never replaces one"))
    with _scratch_file(file.parent) as partial:
        if source.file is None:
            _copy_from_postgresql(source, partial)
        elif schema_of_file(source.file):
            _copy_file(source.file, partial)
        else:
            raise BadInput(NOTHING_TO_BACK_UP)
        with closing(sqlite3.connect(partial)) as connection:
            # One file, which reads from a read-only disk too. SQLite's last commit takes all of it to the disk.
            connection.executescript(f"{DURABLE}; PRAGMA journal_mode = DELETE; PRAGMA user_version = 0")
        partial.chmod(0o600)  # it holds the webhooks' secrets
        partial.replace(file)


def restore(file: Path, target: Database, *, replace: bool = False) -> dict[str, int]:
    """Fills the target in one transaction, and returns each table's number of rows. The file is left as it is."""
    if not schema_of_file(file):
        raise BadInput(Fault(str(file), "this is not a Reallot backup or database"))
    if target.file == file.resolve():
        raise BadInput(Fault(str(file), f"this is the database that {URL_SETTING} names"))
    target.claim("stop it first")
    with closing(Database.at(file)) as original, _scratch_file(None) as copy:
        if Path(f"{original.file}-lock").exists():
            original.claim("stop it first, or what it writes from now on would be left behind")
        with closing(Database.at(copy, durable=False)) as source:
            with failures_explained(str(file)):
                _copy_file(file, copy)
                _check_intact(source)
                migrate(source)
            migrate(target)
            with source.read() as reading, target.write() as writing:
                _make_room(writing, replace)
                counts = _copy_rows(reading, writing, tables.metadata.sorted_tables)
                if target.file is None:
                    _resume_on_postgresql(writing)
    return counts


@contextmanager
def _scratch_file(folder: Path | None) -> Iterator[Path]:
    with failures_explained(str(folder or tempfile.gettempdir())):
        scratch = tempfile.TemporaryDirectory(prefix=".reallot-", dir=folder)
    with scratch as name:
        yield Path(name) / "copy.db"


def _copy_file(source: Path, target: Path) -> None:
    with closing(read_only(source)) as reading, closing(sqlite3.connect(target)) as writing:
        reading.backup(writing)


def _copy_from_postgresql(source: Database, file: Path) -> None:
    with source.read() as reading, closing(Database.at(file, durable=False)) as target:
        if (schema := schema_of(reading)) is None:
            raise BadInput(NOTHING_TO_BACK_UP)
        migrate(target, to=schema)
        with target.write() as writing:
            (of_its_release := MetaData()).reflect(writing)
            _copy_rows(reading, writing, of_its_release.sorted_tables)


def _copy_rows(reading: Connection, writing: Connection, in_order: Sequence[Table]) -> dict[str, int]:
    counts = {}
    for table in in_order:
        if table.name not in NOT_COPIED:
            counts[table.name] = 0
            for rows in reading.execute(select(table).execution_options(yield_per=ROWS_AT_ONCE)).partitions():
                writing.execute(insert(table), [row._asdict() for row in rows])
                counts[table.name] += len(rows)
    return counts


def _check_intact(database: Database) -> None:
    with database.read() as connection:
        if (verdict := connection.exec_driver_sql("PRAGMA quick_check(1)").scalar()) != "ok":
            raise sqlite3.DatabaseError(f"it is damaged ({' '.join(str(verdict).split())})")


def _make_room(connection: Connection, replace: bool) -> None:
    if connection.dialect.name == "postgresql":
        listeners = text("SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND application_name = :a")
        if connection.execute(listeners, {"a": LISTENER_NAME}).first():
            raise Conflict(Fault(URL_SETTING, "a Reallot server or worker is running on this database; stop it first"))
    if not replace and connection.execute(select(tables.networks.c.id).limit(1)).first():
        raise Conflict(Fault(URL_SETTING, "this database holds networks; --replace deletes all that is in it"))
    for table in reversed(tables.metadata.sorted_tables):
        connection.execute(delete(table))


def _resume_on_postgresql(connection: Connection) -> None:
    networks, webhooks, leases = tables.networks.c, tables.webhooks.c, insert(tables.duties)
    connection.execute(select(func.setval(func.pg_get_serial_sequence("networks", "id"), func.max(networks.id))))
    # Leases whose job is gone are taken over by the first worker, which so finds whatever work is outstanding.
    connection.execute(text("DELETE FROM procrastinate_jobs"))
    for holders in (select(networks.id, literal("")), select(webhooks.network_id, webhooks.id)):
        connection.execute(leases.from_select(list(tables.duties.c), holders.add_columns(literal(NO_JOB))))
    connection.execute(text(f"ANALYZE {', '.join(tables.metadata.tables)}"))
