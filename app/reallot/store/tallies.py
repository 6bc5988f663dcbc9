"""Running totals. They are kept in the database, so that every process reports the same, across restarts too."""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

from sqlalchemy import Connection, Executable, select
from sqlalchemy.dialects import postgresql, sqlite

from reallot.store.tables import tallies

ROUND_BUCKETS = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0, math.inf)
FAILED_ROUNDS, WEBHOOK_FAILURES = "failed rounds", "webhook failures"


class Tally(NamedTuple):
    name: str
    label: str
    times: int
    seconds: float


def read_tallies(connection: Connection, network: int) -> list[Tally]:
    statement = select(*(tallies.c[name] for name in Tally._fields)).where(tallies.c.network_id == network)
    return [Tally(*row) for row in connection.execute(statement)]


def count_round(connection: Connection, network: int, kind: str, status: str, seconds: float) -> None:
    """Tallied under its kind, with the first bucket that holds its time as the label."""
    if status == "failed":
        _count(connection, network, FAILED_ROUNDS)
    else:
        _count(connection, network, kind, str(next(most for most in ROUND_BUCKETS if seconds <= most)), seconds)


def count_webhook_failure(connection: Connection, network: int) -> None:
    _count(connection, network, WEBHOOK_FAILURES)


def _count(connection: Connection, network: int, name: str, label: str = "", seconds: float = 0) -> None:
    row = {"network_id": network, "name": name, "label": label, "times": 1, "seconds": seconds}
    connection.execute(_adding(connection.dialect.name), row)


@cache
def _adding(dialect: str) -> Executable:
    statement = sqlite.insert(tallies) if dialect == "sqlite" else postgresql.insert(tallies)
    sums = {name: tallies.c[name] + statement.excluded[name] for name in ("times", "seconds")}
    return statement.on_conflict_do_update(index_elements=list(tallies.primary_key), set_=sums)
