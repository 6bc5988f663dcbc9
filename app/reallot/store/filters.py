"""Conditions for the filters of lists. A name matches however it is spelt, and an unknown one matches nothing."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from sqlalchemy import Column, ColumnElement, Connection, Select, false, select, true

from reallot.domain.names import key_of
from reallot.domain.period import Period
from reallot.store.sql import CHUNK
from reallot.store.tables import enterprises, names, requests

Condition = ColumnElement[bool]


def by_enterprise(connection: Connection, network: int, column: ColumnElement[str], name: str | None) -> Condition:
    """History still names an enterprise that was removed, so an unknown name is looked for as it is spelt."""
    if name is None:
        return true()
    known = select(enterprises.c.id).where(enterprises.c.network_id == network, enterprises.c.key == key_of(name))
    return column == (connection.scalar(known) or name)


def by_name(connection: Connection, network: int, column: ColumnElement[str], name: str | None) -> Condition:
    """For a `resource` or a `dock` column."""
    return _by_key(connection, network, column, name, names.c.name, names.c.kind == column.key)


def by_request(connection: Connection, network: int, column: ColumnElement[int], name: str | None) -> Condition:
    return _by_key(connection, network, column, name, requests.c.serial)


def by_enterprises(
    connection: Connection, network: int, column: ColumnElement[str], wanted: Collection[str]
) -> Condition:
    if not wanted:
        return true()
    row = enterprises.c
    return column.in_(
        connection.scalars(select(row.id).where(row.network_id == network, row.key.in_(map(key_of, wanted)))).all()
    )


def spelling_of(network: int, resource: str) -> Select[Any]:
    row = names.c
    return select(row.name).where(row.network_id == network, row.key == key_of(resource), row.kind == "resource")


def during(column: ColumnElement[int], period: Period) -> Condition:
    return true() if period == Period() else (column >= period.start) & (column < period.end)


def one_of(column: ColumnElement[str], values: Collection[str]) -> Condition:
    return column.in_(values) if values else true()


def narrowed_to(column: ColumnElement[str], values: Collection[str]) -> Condition:
    """Beside an `among` condition. Where the values are too many for one statement, it lets every row pass."""
    return column.in_(values) if len(values) <= CHUNK else true()


def _by_key(
    connection: Connection,
    network: int,
    column: ColumnElement[Any],
    name: str | None,
    stored: Column[Any],
    *more: Condition,
) -> Condition:
    if name is None:
        return true()
    row = stored.table.c
    found = connection.scalar(select(stored).where(row.network_id == network, row.key == key_of(name), *more))
    return false() if found is None else column == found
