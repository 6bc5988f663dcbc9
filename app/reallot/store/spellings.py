"""How each resource and dock was spelt when it was first stored."""

from __future__ import annotations

from collections.abc import Iterable

from sqlalchemy import Connection, select

from reallot.store.sql import among, each_of, rows_of
from reallot.store.tables import names
from reallot.store.upsert import upsert

Spellings = dict[tuple[str, str], str]  # by "resource" or "dock", and key

_BY_KEY = rows_of(names).where(among(names.c.key))


def find_spellings(connection: Connection, network: int, keys: Iterable[str]) -> Spellings:
    return {(row.kind, row.key): row.name for row in each_of(connection, _BY_KEY, keys, network=network)}


def spellings_of(connection: Connection, network: int, kind: str) -> list[str]:
    return list(connection.scalars(select(names.c.name).where(names.c.network_id == network, names.c.kind == kind)))


def add_spellings(connection: Connection, network: int, new: Spellings) -> None:
    rows = [{"network_id": network, "kind": kind, "key": key, "name": name} for (kind, key), name in new.items()]
    upsert(connection, names, rows)
