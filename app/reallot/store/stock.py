"""Stored stock."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable

from sqlalchemy import Connection, bindparam, select, update

from reallot.domain.network import Stock
from reallot.store.filters import by_enterprise, by_name, one_of
from reallot.store.mapping import Rows
from reallot.store.search import searched
from reallot.store.sql import CHUNK, PageQuery, among, each_of, side
from reallot.store.tables import stock

ROWS = Rows(Stock, stock)
_DATE = (
    update(stock)
    .where(stock.c.network_id == bindparam("network"), stock.c.enterprise == bindparam("holder"))
    .where(among(stock.c.resource))
    .values(as_of=bindparam("moment"))
)


def find_stock(
    connection: Connection, network: int, pairs: Collection[tuple[str, str]]
) -> dict[tuple[str, str], Stock]:
    """By enterprise and resource."""
    found = ROWS.find_pairs(connection, network, ("enterprise", "resource"), pairs)
    return {(item.enterprise, item.resource): item for item in found}


def stock_below_keep(connection: Connection, network: int, viewer: str | None) -> list[Stock]:
    short = ROWS.all.where(stock.c.quantity < stock.c.keep, side(viewer, stock.c.enterprise))
    return ROWS.read(connection, network, short.order_by(stock.c.serial))


def date_counts(connection: Connection, network: int, confirmed: Iterable[Stock]) -> None:
    """Notes the `as_of` of counts that found what was stored. It is no change, so the rows keep their revision."""
    groups = defaultdict(list)
    for item in confirmed:
        groups[item.enterprise, item.as_of].append(item.resource)
    for (enterprise, moment), resources in groups.items():
        for start in range(0, len(resources), CHUNK):
            values = resources[start : start + CHUNK]
            connection.execute(_DATE, {"network": network, "holder": enterprise, "moment": moment, "values": values})


def holdings_above_zero(connection: Connection, network: int, enterprises: Iterable[str]) -> list[tuple[str, str]]:
    """Each as its enterprise and its resource."""
    statement = select(stock.c.enterprise, stock.c.resource).where(
        stock.c.network_id == network, among(stock.c.enterprise), stock.c.quantity > 0
    )
    return [(enterprise, resource) for enterprise, resource in each_of(connection, statement, enterprises)]


def stock_of(
    connection: Connection, network: int, *, enterprise: str | None = None, resource: str | None = None
) -> list[Stock]:
    wanted = side(enterprise, stock.c.enterprise), one_of(stock.c.resource, [resource] if resource else [])
    return ROWS.read(connection, network, ROWS.all.where(*wanted).order_by(stock.c.serial))


def stock_by_resource(connection: Connection, network: int, resources: Iterable[str]) -> list[Stock]:
    return ROWS.find(connection, network, ROWS.all.where(among(stock.c.resource)), resources)


def count_stock(connection: Connection, network: int, enterprise: str | None) -> int:
    return ROWS.count(connection, network, side(enterprise, stock.c.enterprise))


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
        searched(
            connection,
            network,
            page.search,
            lambda word: [word.names_enterprise(stock.c.enterprise), stock.c.resource.in_(word.resources())],
        ),
    )
    return ROWS.page(connection, network, page, *conditions)
