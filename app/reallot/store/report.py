"""What a report reads: a period's requests and departures, some thousands at a time, and its closing stock."""

from __future__ import annotations

from collections.abc import Iterator

from sqlalchemy import Connection, select

from reallot.domain.lifecycle import DEPARTED, Entry
from reallot.domain.network import Stock
from reallot.domain.period import Period
from reallot.store.filters import during
from reallot.store.requests import entries_by_serial
from reallot.store.shipments import StoredShipment, shipments_by_serial
from reallot.store.sql import chunks_of, side, unindexed
from reallot.store.tables import movements, requests, shipments, stock


def requests_placed(connection: Connection, network: int, viewer: str | None, period: Period) -> Iterator[Entry]:
    row = requests.c
    wanted = row.network_id == network, during(row.created_at, period), side(viewer, unindexed(row.customer))
    for serials in chunks_of(connection.scalars(select(row.serial).where(*wanted))):
        yield from entries_by_serial(connection, network, serials)


def departures(connection: Connection, network: int, viewer: str | None, period: Period) -> Iterator[StoredShipment]:
    row = shipments.c
    own = row.network_id == network, side(viewer, unindexed(row.supplier), unindexed(row.customer))
    unrecorded = row.status.in_(DEPARTED) & during(row.ship_at, period) & (row.shipped_at + 0).is_(None)
    for way in (during(row.shipped_at, period), unrecorded):
        for serials in chunks_of(connection.scalars(select(row.serial).where(*own, way))):
            yield from shipments_by_serial(connection, network, serials)


def closing_stock(connection: Connection, network: int, viewer: str | None, period: Period) -> Iterator[Stock]:
    """Today's records, each with the quantity that the ledger showed at the period's end."""
    item, movement = stock.c, movements.c
    of_item = movement.network_id == network, movement.enterprise == item.enterprise, movement.resource == item.resource
    last = select(movement.quantity).where(*of_item, movement.booked_at < period.end)
    quantity = last.order_by(movement.booked_at.desc(), movement.serial.desc()).limit(1).scalar_subquery()
    statement = select(item.enterprise, item.resource, quantity, item.keep)
    for enterprise, resource, held, keep in connection.execute(
        statement.where(item.network_id == network, side(viewer, item.enterprise))
    ):
        if held:
            yield Stock(enterprise, resource, held, keep)
