"""Connections and transactions."""

from __future__ import annotations

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Engine, create_engine, event, make_url
from sqlalchemy import Connection as Connection  # the layers above hand it on, and run no SQL on it
from sqlalchemy.exc import ArgumentError, DBAPIError, IntegrityError, InterfaceError, OperationalError, SQLAlchemyError
from sqlalchemy.exc import TimeoutError as PoolTimeout

from reallot.errors import BadInput, Conflict, Fault

URL_SETTING = "REALLOT_DATABASE_URL"
LISTENER_NAME = "reallot-listener"  # each server and worker keeps one such connection to PostgreSQL
DatabaseError = SQLAlchemyError  # any failure of a query or a connection
Duplicate = IntegrityError  # a row with this key is there already
DATABASE_AWAY = (OperationalError, InterfaceError, PoolTimeout)  # out of reach, full or swamped: try again
BUSY_SECONDS = 60
CLAIM_SECONDS = 2  # a killed server's claim lasts until the system has cleared the process away
# Each end notices within 20 s that the other's machine is gone. Until then, that machine may hold a network's lock.
CLIENT_DEFAULTS = {
    "application_name": "reallot",
    "client_encoding": "utf8",
    "connect_timeout": "5",
    "keepalives_idle": "10",
    "keepalives_interval": "3",
    "keepalives_count": "3",
    "tcp_user_timeout": "20000",
}
SESSION_SETTINGS = "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 3; SET tcp_keepalives_count = 3"


class Database:
    def __init__(self, url: str, *, durable: bool = True) -> None:
        """Without `durable`, SQLite does not wait for the disk: that is for scratch files only."""
        try:
            parsed = make_url(url)
        except (ArgumentError, ValueError):
            raise BadInput(Fault(URL_SETTING, "this is not a database URL, such as sqlite:///reallot.db")) from None
        self.file: Path | None = None
        self._one_writer: AbstractContextManager[object] = nullcontext()
        self._claim: sqlite3.Connection | None = None
        match parsed.get_backend_name():
            case "sqlite" if parsed.database and parsed.database != ":memory:":
                self.file = Path(parsed.database).expanduser().resolve()
                # SQLite has one writer. A lock queues them at once, where its own busy handler sleeps and polls.
                self._one_writer = threading.Lock()
                self.engine = _sqlite_engine(self.file, durable)
            case "postgresql" | "postgres":
                self.engine = _postgresql_engine(parsed)
            case _:
                raise BadInput(Fault(URL_SETTING, "it must name a SQLite file or a PostgreSQL database"))

    @classmethod
    def at(cls, file: Path, *, durable: bool = True) -> Database:
        return cls(URL.create("sqlite", database=str(file)).render_as_string(), durable=durable)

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

    def claim(self, advice: str) -> None:
        """Keeps every other claimant off a SQLite file until this one closes or dies. Reads and writes are not barred.

        Wake-ups do not leave the process on SQLite, so a second server would miss the first one's changes.
        """
        if self.file:
            # A transaction on an empty file beside it is a lock that works wherever SQLite does.
            lock = sqlite3.connect(f"{self.file}-lock", CLAIM_SECONDS, isolation_level=None, check_same_thread=False)
            try:
                lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
            except sqlite3.OperationalError as error:
                lock.close()
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                    raise
                raise Conflict(Fault(str(self.file), f"a Reallot server is running on this file; {advice}")) from None
            self._claim = lock

    def driver_options(self) -> dict[str, Any]:
        """For PostgreSQL connections that are made without SQLAlchemy."""
        _, options = self.engine.dialect.create_connect_args(self.engine.url)
        return {name: value for name, value in options.items() if name != "context"}

    def close(self) -> None:
        self.engine.dispose()
        if self._claim:
            self._claim.close()


@contextmanager
def failures_explained(place: str = URL_SETTING) -> Iterator[None]:
    """For commands: a database that is out of reach, full or damaged is for the user to mend."""
    try:
        yield
    except (OSError, DBAPIError, sqlite3.Error) as error:
        raise BadInput(Fault(place, f"the database cannot be used: {cause_of(error)}")) from None


def cause_of(error: BaseException) -> str:
    """The driver's first line. The later ones may quote the statement or a row."""
    return str(getattr(error, "orig", None) or error).partition("\n")[0] or type(error).__name__


def _sqlite_engine(file: Path, durable: bool) -> Engine:
    def configure(connection: sqlite3.Connection, _: object) -> None:
        _switch_to_wal(connection)
        connection.executescript(f"PRAGMA synchronous = {'FULL' if durable else 'OFF'}; PRAGMA foreign_keys = ON")

    file.parent.mkdir(parents=True, exist_ok=True)
    url, options = URL.create("sqlite", database=str(file)), {"timeout": BUSY_SECONDS, "isolation_level": None}
    engine = create_engine(url, connect_args=options, pool_size=8, max_overflow=-1, hide_parameters=True)
    event.listen(engine, "connect", configure)
    return engine


def _switch_to_wal(connection: sqlite3.Connection) -> None:
    """When two processes switch a new file at once, SQLite refuses one of them without waiting."""
    give_up = time.monotonic() + BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > give_up:
                raise
            time.sleep(0.01)


def _postgresql_engine(url: URL) -> Engine:
    def configure(connection: Any, _: object) -> None:
        connection.execute(SESSION_SETTINGS)
        connection.commit()

    if not (find_spec("psycopg") and find_spec("procrastinate")):
        cause = "PostgreSQL needs the postgres extra; in Reallot's folder, run: pip install '.[postgres]'"
        raise BadInput(Fault(URL_SETTING, cause))
    url = url.set(drivername="postgresql+psycopg", query={**CLIENT_DEFAULTS, **url.query})
    engine = create_engine(url, pool_size=8, max_overflow=8, pool_pre_ping=True, hide_parameters=True)
    event.listen(engine, "connect", configure)
    return engine
