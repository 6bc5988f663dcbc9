"""Writes many rows with few statements.

A statement for each row would hold the network's lock several times as long: the driver hands the interpreter to
other threads at every row, and PostgreSQL starts its executor anew.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import chain
from operator import itemgetter

from sqlalchemy import Connection, Table

from reallot.store.sql import Values, encode

ROWS_PER_STATEMENT = 1_000  # times the widest table's columns, this is within SQLite's limit on parameters


def upsert(connection: Connection, table: Table, rows: Sequence[Values]) -> None:
    """Inserts or replaces by primary key. A replaced row keeps its serial, and so its place in lists.

    Each row has every column, and a primary key of its own.
    """
    head, tail = _around_the_rows(table)
    for start in range(0, len(rows), ROWS_PER_STATEMENT):
        some = rows[start : start + ROWS_PER_STATEMENT]
        if connection.dialect.name == "sqlite":
            source = "VALUES " + ",".join([f"({','.join('?' * len(table.c))})"] * len(some))
            parameters = tuple(chain.from_iterable(map(itemgetter(*table.c.keys()), some)))
        else:
            source = f"SELECT {_listed(table.c.keys())} FROM json_populate_recordset(NULL::{table.name}, %s)"
            parameters = (encode(some),)
        connection.exec_driver_sql(f"{head} {source} {tail}", parameters)


@cache
def _around_the_rows(table: Table) -> tuple[str, str]:
    columns, key = table.c.keys(), [column.name for column in table.primary_key]
    fresh = ", ".join(f'"{name}" = excluded."{name}"' for name in columns if name not in (*key, "serial"))
    return f"INSERT INTO {table.name} ({_listed(columns)})", f"ON CONFLICT ({_listed(key)}) DO UPDATE SET {fresh}"


def _listed(names: Sequence[str]) -> str:
    return ", ".join(f'"{name}"' for name in names)
