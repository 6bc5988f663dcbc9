"""What a report reads: a period's requests and departures, some thousands at a time, and its closing stock."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, groupby
from operator import itemgetter

import msgspec
from sqlalchemy import Connection, func, select

from reallot.domain.lifecycle import DEPARTED, LIVE
from reallot.domain.period import Period
from reallot.domain.report import Placed
from reallot.domain.request import Line
from reallot.domain.units import Moment
from reallot.store.filters import during
from reallot.store.shipments import StoredShipment, shipments_by_serial
from reallot.store.sql import CHUNK, AnyRow, AnySelect, chunks_of, side, unindexed
from reallot.store.tables import movements, requests, shipments, stock


class _Content(msgspec.Struct):
    lines: tuple[Line, ...]


_REQUEST, _SHIPMENT = itemgetter(slice(5)), itemgetter(slice(5, None))
_LINES = msgspec.json.Decoder(tuple[Line, ...]).decode
_ASKED = msgspec.json.Decoder(_Content).decode


def requests_placed(connection: Connection, network: int, viewer: str | None, period: Period) -> Iterator[Placed]:
    row, shipment = requests.c, shipments.c
    live = unindexed(shipment.status).in_(LIVE) & ~shipment.owed
    its_own = (shipment.network_id == row.network_id) & (shipment.request_serial == row.serial)
    of_request = row.serial, row.created_at, row.customer, row.status, row.content
    statement = (
        select(*of_request, shipment.status, func.coalesce(shipment.received, shipment.lines))
        .select_from(requests.outerjoin(shipments, its_own & live))
        .where(row.network_id == network, during(row.created_at, period), side(viewer, unindexed(row.customer)))
        .order_by(row.created_at, row.serial)
    )
    for (_, created_at, customer, status, content), rows in groupby(_streamed(connection, statement), _REQUEST):
        filled: list[Line] = []
        promised: list[Line] = []
        for state, lines in map(_SHIPMENT, rows):
            if state:
                (filled if state in DEPARTED else promised).extend(_LINES(lines))
        yield Placed(created_at, customer, status == "cancelled", _ASKED(content).lines, filled, promised)


def departures(connection: Connection, network: int, viewer: str | None, period: Period) -> Iterator[StoredShipment]:
    row = shipments.c
    own = row.network_id == network, side(viewer, unindexed(row.supplier), unindexed(row.customer))
    unrecorded = row.status.in_(DEPARTED) & during(row.ship_at, period) & (row.shipped_at + 0).is_(None)
    for way in (during(row.shipped_at, period), unrecorded):
        for serials in chunks_of(connection.scalars(select(row.serial).where(*own, way))):
            yield from shipments_by_serial(connection, network, serials)


def closing_stock(
    connection: Connection, network: int, viewer: str | None, period: Period, now: Moment
) -> Iterator[tuple[str, str, int]]:
    """What each of today's records had spare at the period's end, by the ledger. That adds up to today's quantity."""
    item, movement = stock.c, movements.c
    of_item = movement.network_id == network, movement.enterprise == item.enterprise, movement.resource == item.resource
    last = select(movement.quantity).where(*of_item, movement.booked_at < period.end)
    then = last.order_by(movement.booked_at.desc(), movement.serial.desc()).limit(1).scalar_subquery()
    statement = select(item.enterprise, item.resource, (item.quantity if period.end > now else then) - item.keep)
    statement = statement.where(item.network_id == network, side(viewer, item.enterprise))
    for enterprise, resource, spare in _streamed(connection, statement):
        if spare is not None and spare > 0:
            yield enterprise, resource, spare


def _streamed(connection: Connection, statement: AnySelect) -> Iterator[AnyRow]:
    return chain.from_iterable(connection.execute(statement.execution_options(yield_per=CHUNK)).partitions())
