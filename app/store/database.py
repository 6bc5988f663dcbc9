"""Connections and transactions."""

from __future__ import annotations

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path

from sqlalchemy import Connection, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError

from app.errors import BadInput, Fault

URL_SETTING = "REALLOT_DATABASE_URL"
BUSY_SECONDS = 60


class Database:
    def __init__(self, url: str, *, durable: bool = True) -> None:
        """Without `durable`, SQLite does not wait for the disk: that is for scratch files only."""
        try:
            parsed = make_url(url)
        except (ArgumentError, ValueError):
            raise BadInput(Fault(URL_SETTING, "this is not a database URL, such as sqlite:///reallot.db")) from None
        self.file: Path | None = None
        self._one_writer: AbstractContextManager[object] = nullcontext()
        match parsed.get_backend_name():
            case "sqlite" if parsed.database and parsed.database != ":memory:":
                self.file = Path(parsed.database).expanduser().absolute()
                self.file.parent.mkdir(parents=True, exist_ok=True)
                # SQLite has one writer. A lock queues them at once, where its own busy handler sleeps and polls.
                self._one_writer = threading.Lock()
                options = {"timeout": BUSY_SECONDS, "isolation_level": None}
                url = f"sqlite:///{self.file}"
                self.engine = create_engine(
                    url, connect_args=options, pool_size=8, max_overflow=-1, hide_parameters=True
                )
                event.listen(self.engine, "connect", lambda connection, _: _configure_sqlite(connection, durable))
            case "postgresql" | "postgres":
                parsed = parsed.set(drivername="postgresql+psycopg")
                self.engine = create_engine(
                    parsed, pool_size=8, max_overflow=8, pool_pre_ping=True, hide_parameters=True
                )
            case _:
                raise BadInput(Fault(URL_SETTING, "it must name a SQLite file or a PostgreSQL database"))

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """All queries inside see the same moment."""
        with self.engine.connect() as connection:
            if self.file:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection

    @contextmanager
    def write(self) -> Iterator[Connection]:
        with self._one_writer, self.engine.begin() as connection:
            if self.file:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    def close(self) -> None:
        self.engine.dispose()


def _configure_sqlite(connection: sqlite3.Connection, durable: bool) -> None:
    for pragma in ("journal_mode = WAL", f"synchronous = {'FULL' if durable else 'OFF'}", "foreign_keys = ON"):
        connection.execute(f"PRAGMA {pragma}")
