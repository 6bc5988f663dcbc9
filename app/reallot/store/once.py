"""The keys of calls that take effect once, and that leave no record of their own by which a repeat could be told."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from sqlalchemy import Connection

from reallot.store.sql import among, each_of, rows_of
from reallot.store.tables import once
from reallot.store.upsert import upsert

_BY_KEY = rows_of(once).where(among(once.c.key))


def find_done(connection: Connection, network: int, keys: Iterable[str]) -> dict[str, int]:
    return {row.key: row.subject for row in each_of(connection, _BY_KEY, keys, network=network)}


def note_done(connection: Connection, network: int, serials: Mapping[str, int]) -> None:
    upsert(connection, once, [{"network_id": network, "key": key, "subject": one} for key, one in serials.items()])
