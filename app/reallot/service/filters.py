"""Conditions for the filters of lists. A name matches however it is spelt, and an unknown one matches nothing."""

from __future__ import annotations

from collections.abc import Collection

from sqlalchemy import ColumnElement, Connection, false, true

from reallot.domain.names import key_of
from reallot.service.context import Caller
from reallot.store.requests import find_entries
from reallot.store.supply import find_enterprises, find_names

Condition = ColumnElement[bool]


def by_enterprise(connection: Connection, caller: Caller, column: ColumnElement[str], name: str | None) -> Condition:
    if name is None:
        return true()
    found = find_enterprises(connection, caller.network, [key_of(name)]).get(key_of(name))
    return column == found.id if found else false()


def by_name(connection: Connection, caller: Caller, column: ColumnElement[str], name: str | None) -> Condition:
    """For a `resource` or a `dock` column."""
    if name is None:
        return true()
    found = find_names(connection, caller.network, [key_of(name)]).get((str(column.key), key_of(name)))
    return column == found if found else false()


def by_request(connection: Connection, caller: Caller, column: ColumnElement[int], name: str | None) -> Condition:
    if name is None:
        return true()
    found = find_entries(connection, caller.network, [key_of(name)]).get(key_of(name))
    return column == found.serial if found else false()


def one_of(column: ColumnElement[str], values: Collection[str]) -> Condition:
    return column.in_(values) if values else true()
