"""Connections and transactions."""

from __future__ import annotations

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sqlalchemy import URL, make_url
from sqlalchemy import Connection as Connection  # the layers above hand it on, and run no SQL on it
from sqlalchemy.exc import ArgumentError, DBAPIError, IntegrityError, InterfaceError, OperationalError, SQLAlchemyError
from sqlalchemy.exc import TimeoutError as NoConnectionInTime

from reallot.errors import BadInput, Fault
from reallot.store.heartbeat import Heartbeat
from reallot.store.postgresql import postgresql_engine
from reallot.store.sqlite import claim_file, sqlite_engine

URL_SETTING = "REALLOT_DATABASE_URL"
DatabaseError = SQLAlchemyError  # any failure of a query or a connection
Duplicate = IntegrityError  # a row with this key is there already
DATABASE_AWAY = (OperationalError, InterfaceError, NoConnectionInTime)  # out of reach, full or swamped: try again
WRITERS_PER_NETWORK = 2  # connections: one holds the network's lock, and the next is ready to


class Database:
    def __init__(self, url: str, *, durable: bool = True, stall_timeout: float = 15) -> None:
        """Without `durable`, SQLite does not wait for the disk: that is for scratch files only.

        On PostgreSQL, a process that is paused for `stall_timeout` seconds loses its open transactions.
        """
        self.file: Path | None = None
        self.stall_timeout = stall_timeout
        self._claim: sqlite3.Connection | None = None
        # SQLite has one writer. A lock queues them at once, where its own busy handler sleeps and polls.
        self._one_writer = threading.Lock()
        self._writers: dict[int, threading.Semaphore] = {}  # by network
        self._heartbeat = Heartbeat(stall_timeout)
        try:
            if url.partition("://")[0].partition("+")[0] in ("postgresql", "postgres"):
                _require_postgres_extra()
                self.engine = postgresql_engine(url, stall_timeout)
            else:
                self.file = _file_in(make_url(url))
                self.engine = sqlite_engine(self.file, durable)
        except (ArgumentError, ValueError):
            cause = "this is not a database URL, such as sqlite:///reallot.db or postgresql://user@host/database"
            raise BadInput(Fault(URL_SETTING, cause)) from None

    @classmethod
    def at(cls, file: Path, *, durable: bool = True) -> Database:
        return cls(URL.create("sqlite", database=str(file)).render_as_string(), durable=durable)

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """All queries inside see the same moment."""
        with self.engine.connect() as connection:
            if self.file:
                connection.exec_driver_sql("BEGIN")
                yield connection
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
                with self._heartbeat.beating_on(connection):
                    yield connection

    @contextmanager
    def write(self, network: int | None = None) -> Iterator[Connection]:
        """Name the network whose lock will be taken, so that its waiting writers leave the pool to the others."""
        if self.file:
            with self._one_writer, self.engine.begin() as connection:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
                yield connection
        else:
            turn = nullcontext() if network is None else self._turn_in(network)
            with turn, self.engine.begin() as connection, self._heartbeat.beating_on(connection):
                yield connection

    def claim(self, advice: str) -> None:
        """Keeps every other claimant off a SQLite file until this one closes or dies. Reads and writes are not barred.

        Wake-ups do not leave the process on SQLite, so a second server would miss the first one's changes.
        """
        if self.file:
            self._claim = claim_file(self.file, advice)

    def driver_options(self) -> dict[str, Any]:
        """For PostgreSQL connections that are made without SQLAlchemy."""
        _, options = self.engine.dialect.create_connect_args(self.engine.url)
        return {name: value for name, value in options.items() if name != "context"}

    def close(self) -> None:
        self.engine.dispose()
        if self._claim:
            self._claim.close()

    @contextmanager
    def _turn_in(self, network: int) -> Iterator[None]:
        writers = self._writers.setdefault(network, threading.Semaphore(WRITERS_PER_NETWORK))
        if not writers.acquire(timeout=2 * self.stall_timeout):
            raise NoConnectionInTime(f"network {network} stays locked")
        try:
            yield
        finally:
            writers.release()


@contextmanager
def failures_explained(place: str = URL_SETTING) -> Iterator[None]:
    """For commands: a database that is out of reach, full or damaged is for the user to mend."""
    try:
        yield
    except (OSError, DBAPIError, NoConnectionInTime, sqlite3.Error) as error:
        raise BadInput(Fault(place, f"the database cannot be used: {cause_of(error)}")) from None


def cause_of(error: BaseException) -> str:
    """The driver's first line. The later ones may quote the statement or a row."""
    return str(getattr(error, "orig", None) or error).partition("\n")[0] or type(error).__name__


def _file_in(url: URL) -> Path:
    if url.get_backend_name() != "sqlite" or not url.database or url.database == ":memory:":
        raise BadInput(Fault(URL_SETTING, "it must name a SQLite file or a PostgreSQL database"))
    return Path(url.database).expanduser().resolve()


def _require_postgres_extra() -> None:
    if not (find_spec("psycopg") and find_spec("procrastinate")):
        cause = "PostgreSQL needs the postgres extra; in Reallot's folder, run: pip install '.[postgres]'"
        raise BadInput(Fault(URL_SETTING, cause))
