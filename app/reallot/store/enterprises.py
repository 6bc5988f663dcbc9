"""Stored enterprises."""

from __future__ import annotations

from collections.abc import Iterable

from sqlalchemy import Connection

from reallot.domain.names import key_of
from reallot.domain.network import Enterprise
from reallot.store.filters import by_enterprise
from reallot.store.mapping import Rows
from reallot.store.search import searched
from reallot.store.sql import PageQuery, among, side
from reallot.store.tables import enterprises

ROWS = Rows(Enterprise, enterprises, lambda enterprise: {"key": key_of(enterprise.id)})
_BY_KEY = ROWS.all.where(among(enterprises.c.key))


def find_enterprises(connection: Connection, network: int, keys: Iterable[str]) -> dict[str, Enterprise]:
    return {key_of(found.id): found for found in ROWS.find(connection, network, _BY_KEY, keys)}


def all_enterprises(connection: Connection, network: int) -> dict[str, Enterprise]:
    return {
        key_of(found.id): found for found in ROWS.read(connection, network, ROWS.all.order_by(enterprises.c.serial))
    }


def page_of_enterprises(
    connection: Connection, network: int, viewer: str | None, page: PageQuery, name: str | None
) -> tuple[list[Enterprise], int | None]:
    wanted = by_enterprise(connection, network, enterprises.c.id, name)
    found = searched(connection, network, page.search, lambda word: [word.names_enterprise(enterprises.c.id)])
    return ROWS.page(connection, network, page, side(viewer, enterprises.c.id), wanted, found)
