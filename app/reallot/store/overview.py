"""Counts and sums over what is open, for pages that cannot read every record."""

from __future__ import annotations

from typing import NamedTuple

from sqlalchemy import Connection, Table, func, select, union

from reallot.domain.lifecycle import UNSHIPPED, WAITING
from reallot.domain.units import Cents, Moment
from reallot.store.filters import Condition
from reallot.store.sql import exact_sum, side, summed
from reallot.store.tables import enterprises, lanes, requests, schedules, shipments, stock, windows

MOST_COUNTED = 1_000  # of the records that pile up over the years


class RequestCounts(NamedTuple):
    total: int
    waiting: int
    urgent: int


class ShipmentCounts(NamedTuple):
    planned: int
    overdue: int
    shipped: int
    late: int
    cost: Cents
    next_at: Moment | None


class NetworkCounts(NamedTuple):
    enterprises: int
    located: int
    stock: int
    lanes: int
    windows: int
    schedules: int


def count_requests(connection: Connection, network: int, viewer: str | None) -> RequestCounts:
    row = requests.c
    own = side(viewer, row.customer)
    counts = select(func.count(), func.count().filter(row.priority == "urgent"))
    waiting, urgent = connection.execute(counts.where(row.network_id == network, own, row.status.in_(WAITING))).one()
    return RequestCounts(_some(connection, network, requests, own), waiting, urgent)


def count_shipments(connection: Connection, network: int, viewer: str | None) -> ShipmentCounts:
    row = shipments.c
    own = row.network_id == network, side(viewer, row.supplier, row.customer)
    first = func.min(row.ship_at).filter(row.status == "assigned")
    unshipped = select(func.count(), func.count().filter(row.status == "overdue"), first, *exact_sum(row.cost))
    planned, overdue, next_at, *cost = connection.execute(unshipped.where(*own, row.status.in_(UNSHIPPED))).one()
    on_the_road = select(func.count(), func.count().filter(row.late)).where(*own, row.status == "shipped")
    shipped, late = connection.execute(on_the_road.where(row.late.in_((False, True)))).one()  # for `ix_shipments_late`
    return ShipmentCounts(planned, overdue, shipped, late, Cents(summed(*cost)), next_at)


def count_records(connection: Connection, network: int, viewer: str | None) -> NetworkCounts:
    site = enterprises.c
    counts = select(func.count(), func.count(site.lat)).where(site.network_id == network, side(viewer, site.id))
    sites, located = connection.execute(counts).one()
    return NetworkCounts(
        sites,
        located,
        _some(connection, network, stock, side(viewer, stock.c.enterprise)),
        _some(connection, network, lanes, side(viewer, lanes.c.supplier, lanes.c.customer)),
        _some(connection, network, windows, side(viewer, windows.c.supplier) & ~windows.c.withdrawn),
        _some(connection, network, schedules, side(viewer, schedules.c.supplier) | schedules.c.supplier.is_(None)),
    )


def suppliers_with_docks(connection: Connection, network: int, viewer: str | None, since: Moment) -> list[str]:
    """Those with a window that ends after `since`, a schedule, or an undelivered shipment at a dock."""
    site, window, schedule, shipment = enterprises.c, windows.c, schedules.c, shipments.c
    for_all = connection.scalar(
        select(schedule.id).where(schedule.network_id == network, schedule.supplier.is_(None)).limit(1)
    )
    holds = select(stock.c.resource).where(stock.c.network_id == network, stock.c.enterprise == site.id).exists()
    recent = window.network_id == network, window.supplier == site.id, window.ends > since, ~window.withdrawn
    has_window = select(window.id).where(*recent).exists()
    undelivered = shipment.status.in_((*UNSHIPPED, "shipped")), shipment.window_id.is_not(None)
    found = union(
        select(schedule.supplier).where(schedule.network_id == network, schedule.supplier.is_not(None)),
        select(shipment.supplier).where(shipment.network_id == network, *undelivered),
        select(site.id).where(site.network_id == network, has_window | holds if for_all else has_window),
    ).subquery()
    return sorted(connection.scalars(select(found).where(side(viewer, found.c[0]))))


def _some(connection: Connection, network: int, table: Table, condition: Condition) -> int:
    rows = select(table.c.network_id).where(table.c.network_id == network, condition).limit(MOST_COUNTED)
    return connection.execute(select(func.count()).select_from(rows.subquery())).scalar_one()
