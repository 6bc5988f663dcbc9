"""What is particular to SQLite: its connections' settings, and the claim that keeps a second server off a file."""

from __future__ import annotations

import sqlite3
import time
from pathlib import Path

from sqlalchemy import URL, Engine, create_engine, event

from reallot.errors import BadInput, Conflict, Fault

OLDEST_VERSION = (3, 35)  # the first with RETURNING and DROP COLUMN
BUSY_SECONDS = 60
CLAIM_SECONDS = 2  # a killed server's claim lasts until the system has cleared the process away
# On macOS a plain fsync stops at the drive's cache. Other systems ignore `fullfsync`.
DURABLE = "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON"


def sqlite_engine(file: Path, durable: bool) -> Engine:
    def configure(connection: sqlite3.Connection, _: object) -> None:
        _switch_to_wal(connection)
        connection.executescript(f"{DURABLE if durable else 'PRAGMA synchronous = OFF'}; PRAGMA foreign_keys = ON")

    _refuse_old_version()
    file.parent.mkdir(parents=True, exist_ok=True)
    url, options = URL.create("sqlite", database=str(file)), {"timeout": BUSY_SECONDS, "isolation_level": None}
    engine = create_engine(url, connect_args=options, pool_size=8, max_overflow=-1, hide_parameters=True)
    event.listen(engine, "connect", configure)
    return engine


def claim_file(file: Path, advice: str) -> sqlite3.Connection:
    """A transaction on an empty file beside it is a lock that works wherever SQLite does. Closing it lets go."""
    lock = sqlite3.connect(f"{file}-lock", CLAIM_SECONDS, isolation_level=None, check_same_thread=False)
    try:
        lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
    except sqlite3.OperationalError as error:
        lock.close()
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise
        raise Conflict(Fault(str(file), f"a Reallot server is running on this file; {advice}")) from None
    return lock


def _refuse_old_version() -> None:
    if sqlite3.sqlite_version_info < OLDEST_VERSION:
        found, needed = (".".join(map(str, version)) for version in (sqlite3.sqlite_version_info, OLDEST_VERSION))
        cause = f"this Python has SQLite {found}, and Reallot needs {needed} or later; use a newer build of Python"
        raise BadInput(Fault("", cause))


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
