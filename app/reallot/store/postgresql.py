"""What is particular to PostgreSQL: its URLs, its sessions' time-outs, and what a failover looks like."""

from __future__ import annotations

import re
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url, text
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.exc import ArgumentError, OperationalError

LISTENER_NAME = "reallot-listener"  # each server and worker keeps one such connection
# Each end notices within 20 s that the other's machine is gone. `session_settings` has the server's end.
CLIENT_DEFAULTS = {
    "application_name": "reallot",
    "client_encoding": "utf8",
    "connect_timeout": "5",
    "keepalives_idle": "10",
    "keepalives_interval": "3",
    "keepalives_count": "3",
    "tcp_user_timeout": "20000",
}
# The driver calls these two internal errors, but a new connection may well succeed.
READ_ONLY, IDLE_TOO_LONG = "25006", "25P03"

_HOSTS = re.compile(r"[^:]+://(?:[^/?]*@)?([^/?]*)")
_END_STALLED_WRITERS = text("""
    SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity
    WHERE datname = current_database() AND usename = current_user
        AND application_name = current_setting('application_name') AND backend_xid IS NOT NULL
        AND state = 'active' AND wait_event IN ('ClientRead', 'ClientWrite')
        AND query_start < now() - make_interval(secs => :seconds)
""")


def postgresql_engine(url: str, stall_timeout: float) -> Engine:
    def configure(connection: Any, _: object) -> None:
        connection.execute(session_settings(stall_timeout))
        connection.commit()

    engine = create_engine(_parsed(url), pool_size=8, max_overflow=8, pool_pre_ping=True, hide_parameters=True)
    event.listen(engine, "connect", configure)
    event.listen(engine, "handle_error", _as_lost_connection)
    return engine


def session_settings(stall_timeout: float) -> str:
    """A write waits longer for a lock than a stalled holder can keep it, so that it is late and not refused."""
    milliseconds = round(stall_timeout * 1000)
    settings = {
        "idle_in_transaction_session_timeout": milliseconds,
        "lock_timeout": 2 * milliseconds,
        "tcp_user_timeout": CLIENT_DEFAULTS["tcp_user_timeout"],
        **{f"tcp_{name}": value for name, value in CLIENT_DEFAULTS.items() if name.startswith("keepalives_")},
    }
    return "; ".join(f"SET {name} = {value}" for name, value in settings.items())


def wait_for_locks_without_limit(connection: Connection) -> None:
    """Until the transaction ends."""
    connection.exec_driver_sql("SET LOCAL lock_timeout = 0")


def end_stalled_writers(connection: Connection, stall_timeout: float) -> int:
    """Ends Reallot's sessions that stalled in the middle of a statement, where no time-out of PostgreSQL's runs."""
    return int(connection.execute(_END_STALLED_WRITERS, {"seconds": stall_timeout}).scalar_one())


def is_read_only(connection: Connection) -> bool:
    return connection.exec_driver_sql("SHOW transaction_read_only").scalar() == "on"


def _parsed(url: str) -> URL:
    """SQLAlchemy reads the URL, except for libpq's forms of host that it does not know: a list, or a folder."""
    from psycopg import ProgrammingError
    from psycopg.conninfo import conninfo_to_dict

    hosts = _HOSTS.match(url)
    if hosts and re.search("[,%]", hosts[1]):
        try:
            options = conninfo_to_dict(f"postgresql://{url.partition('://')[2]}")
        except ProgrammingError:  # its message may quote the password
            raise ArgumentError("libpq cannot read the URL") from None
        parsed = URL.create("postgresql", query={name: str(value) for name, value in options.items()})
    else:
        parsed = make_url(url)
    several = "," in ",".join(parsed.normalized_query.get("host", ()))
    defaults = CLIENT_DEFAULTS | ({"target_session_attrs": "read-write"} if several else {})
    return parsed.set(drivername="postgresql+psycopg", query={**defaults, **parsed.query})


def _as_lost_connection(context: ExceptionContext) -> OperationalError | None:
    """After a failover the pool still leads to the old primary. Dropping it lets the next call find the new one."""
    if getattr(context.original_exception, "sqlstate", None) not in (READ_ONLY, IDLE_TOO_LONG):
        return None
    context.is_disconnect = True
    return OperationalError(context.statement, None, context.original_exception, connection_invalidated=True)
