"""Where goods are spare, where they are wanted, and between which sites they are on their way."""

from __future__ import annotations

from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, func, select, true

from reallot.domain.lifecycle import UNSHIPPED, WAITING
from reallot.domain.units import MICRO, Cents, Micros
from reallot.store.json_columns import field_of, has_line_of
from reallot.store.sql import exact_sum, summed, unindexed
from reallot.store.tables import enterprises, requests, shipments, stock


class Site(NamedTuple):
    id: str
    lat: float | None
    lon: float | None
    spare: Micros
    short: int


class Flow(NamedTuple):
    supplier: str
    customer: str
    shipments: int
    cost: Cents


def sites(connection: Connection, network: int, resource: str | None) -> list[Site]:
    """With no resource, `spare` is a number of resources."""
    item, request, site = stock.c, requests.c, enterprises.c
    spared = item.network_id == network, item.quantity > item.keep
    if resource is None:
        amounts = select(item.enterprise, func.count() * MICRO).where(*spared).group_by(item.enterprise)
    else:
        amounts = select(item.enterprise, item.quantity - item.keep).where(*spared, item.resource == resource)
    asking = _carry(connection, field_of(connection, request.content, "lines"), resource)
    # With `customer` alone SQLite would read all of its index, finished requests included.
    waiting = select(request.customer, func.count(request.priority)).where(
        request.network_id == network, request.status.in_(WAITING)
    )
    spare, short = (
        {row[0]: row[1] for row in connection.execute(statement)}
        for statement in (amounts, waiting.where(asking).group_by(unindexed(request.customer), request.customer))
    )
    found = connection.execute(
        select(site.id, site.lat, site.lon).where(site.network_id == network).order_by(site.serial)
    )
    return [Site(name, lat, lon, Micros(spare.get(name, 0)), short.get(name, 0)) for name, lat, lon in found]


def largest_flows(connection: Connection, network: int, resource: str | None, most: int) -> tuple[list[Flow], int]:
    """Of the undelivered shipments, and how many pairs there are in all."""
    row = shipments.c
    pair = unindexed(row.supplier).label("sender"), unindexed(row.customer).label("receiver")
    statement = (
        select(*pair, func.count(), func.count().over(), *exact_sum(row.cost))
        .where(row.network_id == network, row.status.in_((*UNSHIPPED, "shipped")), row.supplier != row.customer)
        .where(_carry(connection, row.lines, resource))
        .group_by(*pair)
        .order_by(func.count().desc(), func.max(row.cost).desc(), *pair)
    )
    found = connection.execute(statement.limit(most)).all()
    return [Flow(one[0], one[1], one[2], Cents(summed(*one[4:]))) for one in found], found[0][3] if found else 0


def _carry(connection: Connection, lines: ColumnElement[str], resource: str | None) -> ColumnElement[bool]:
    return true() if resource is None else has_line_of(connection, lines, [resource])
