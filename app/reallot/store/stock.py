"""Stored stock."""

from __future__ import annotations

from collections.abc import Collection

from sqlalchemy import Connection, func, select

from reallot.domain.network import Stock
from reallot.store.filters import by_enterprise, by_name, narrowed_to
from reallot.store.mapping import Rows
from reallot.store.sql import PageQuery, among, side
from reallot.store.tables import stock

ROWS = Rows(Stock, stock)


def find_stock(
    connection: Connection, network: int, pairs: Collection[tuple[str, str]]
) -> dict[tuple[str, str], Stock]:
    """By enterprise and resource. It may hold more than the pairs."""
    statement = ROWS.all.where(among(stock.c.enterprise), narrowed_to(stock.c.resource, {pair[1] for pair in pairs}))
    found = ROWS.find(connection, network, statement, {pair[0] for pair in pairs})
    return {(item.enterprise, item.resource): item for item in found}


def stock_below_keep(connection: Connection, network: int, viewer: str | None) -> list[Stock]:
    short = ROWS.all.where(stock.c.quantity < stock.c.keep, side(viewer, stock.c.enterprise))
    return ROWS.read(connection, network, short.order_by(stock.c.serial))


def count_stock(connection: Connection, network: int, enterprise: str) -> int:
    statement = select(func.count()).where(stock.c.network_id == network, stock.c.enterprise == enterprise)
    return connection.execute(statement).scalar_one()


def page_of_stock(
    connection: Connection,
    network: int,
    viewer: str | None,
    page: PageQuery,
    enterprise: str | None,
    resource: str | None,
) -> tuple[list[Stock], int | None]:
    conditions = (
        side(viewer, stock.c.enterprise),
        by_enterprise(connection, network, stock.c.enterprise, enterprise),
        by_name(connection, network, stock.c.resource, resource),
    )
    return ROWS.page(connection, network, page, *conditions)
