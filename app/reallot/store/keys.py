"""Operators' and terminals' keys. Only a key's digest is stored."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, delete, insert, select, update

from reallot.domain.units import Moment
from reallot.store.filters import by_enterprise
from reallot.store.search import searched
from reallot.store.sql import PageQuery, among, each_of, page_of, side
from reallot.store.tables import keys

_BY_DIGEST = select(keys).where(among(keys.c.digest))


class Key(NamedTuple):
    network_id: int
    id: str
    serial: int
    digest: str
    enterprise: str | None  # None for the operator's
    name: str | None
    created_at: Moment
    last_seen: Moment | None = None


def find_key(connection: Connection, network: int, key_id: str) -> Key | None:
    row = connection.execute(select(keys).where(*_named(network, key_id))).first()
    return None if row is None else Key(**row._asdict())


def keys_by_digest(connection: Connection, digests: Iterable[str]) -> dict[str, Key]:
    """Of all networks."""
    return {row.digest: Key(**row._asdict()) for row in each_of(connection, _BY_DIGEST, digests)}


def page_of_terminals(
    connection: Connection, network: int, page: PageQuery, viewer: str | None, enterprise: str | None
) -> tuple[list[Key], int | None]:
    owner = keys.c.enterprise
    conditions = (owner.is_not(None), side(viewer, owner), by_enterprise(connection, network, owner, enterprise))
    found = searched(
        connection, network, page.search, lambda word: [word.is_in(keys.c.name), word.names_enterprise(owner)]
    )
    rows, after = page_of(connection, keys, network, page, *conditions, found)
    return [Key(**row._asdict()) for row in rows], after


def add_key(connection: Connection, key: Key) -> None:
    connection.execute(insert(keys), key._asdict())


def remove_key(connection: Connection, network: int, key_id: str) -> None:
    connection.execute(delete(keys).where(*_named(network, key_id)))


def remove_keys_of(connection: Connection, network: int, enterprise: str) -> None:
    connection.execute(delete(keys).where(keys.c.network_id == network, keys.c.enterprise == enterprise))


def save_last_seen(connection: Connection, network: int, key_id: str, now: Moment) -> None:
    connection.execute(update(keys).where(*_named(network, key_id)).values(last_seen=now))


def _named(network: int, key_id: str) -> tuple[ColumnElement[bool], ...]:
    return keys.c.network_id == network, keys.c.id == key_id
