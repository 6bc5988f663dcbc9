"""Stored shipments."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from functools import partial
from typing import NamedTuple

from sqlalchemy import Connection, Text, bindparam, cast, exists, false, select, true

from reallot.domain.lifecycle import DEPARTED, LIVE, UNSHIPPED, Booking, Entry
from reallot.domain.names import key_of
from reallot.domain.period import Period
from reallot.domain.shipment import Taken
from reallot.domain.units import Moment
from reallot.schemas.shipment import ID_PREFIX
from reallot.store.filters import Condition, by_enterprise, by_enterprises, by_request, during
from reallot.store.json_columns import field_of, has_line_of
from reallot.store.mapping import Rows
from reallot.store.search import Word, searched
from reallot.store.sql import AnyRow, Order, PageQuery, Values, among, decode, each_of, page_of, side, unindexed
from reallot.store.tables import requests, shipments
from reallot.store.windows import find_windows

ROWS = Rows(Booking, shipments)
_shipment = shipments.c
_OF_REQUESTS = ROWS.all.where(among(_shipment.request_serial))
_ONE = ROWS.all.where(_shipment.serial == bindparam("serial"))
_BY_SERIAL = ROWS.all.where(among(_shipment.serial))
_BY_SHIP_AT = Order(_shipment.ship_at, 3 * 10**6)  # the last moment times that still has a cursor's 18 digits
_ON_THE_ROAD = ROWS.all.with_only_columns(_shipment.request_serial).where(
    among(unindexed(_shipment.status)), _shipment.dock_until > bindparam("now")
)
_LINES = ROWS.all.with_only_columns(_shipment.supplier, _shipment.lines).where(_shipment.status.in_(UNSHIPPED))


class StoredShipment(NamedTuple):
    booking: Booking
    request_serial: int
    request: str
    customer: str


class ShipmentFilter(NamedTuple):
    status: Collection[str] = ()  # the live ones, if empty
    supplier: str | None = None
    customer: str | None = None
    request: str | None = None
    window: str | None = None
    suppliers: Collection[str] = ()
    leaving: Period = Period()
    ends_after: Moment | None = None
    late: bool | None = None
    by_ship_at: bool = False


def shipment_row(entry: Entry, booking: Booking) -> Values:
    request = entry.request
    return ROWS.row(booking) | {"request_serial": entry.serial, "request": request.id, "customer": request.customer}


def find_shipment(connection: Connection, network: int, serial: int) -> StoredShipment | None:
    row = connection.execute(_ONE, {"network": network, "serial": serial}).first()
    return None if row is None else _stored(row)


def shipments_by_serial(connection: Connection, network: int, serials: Iterable[int]) -> list[StoredShipment]:
    return list(map(_stored, each_of(connection, _BY_SERIAL, serials, network=network)))


def bookings_of(connection: Connection, network: int, requests: Iterable[int]) -> dict[int, list[Booking]]:
    """By the request's serial. Cancelled ones are left out."""
    bookings = defaultdict(list)
    for row in each_of(connection, _OF_REQUESTS, requests, network=network):
        if (booking := ROWS.record(row)).status != "cancelled":
            bookings[row.request_serial].append(booking)
    return bookings


def requests_on_the_road(connection: Connection, network: int, now: Moment) -> set[int]:
    """The serials of those with a shipment that has left and whose dock time is not over."""
    return {serial for (serial,) in each_of(connection, _ON_THE_ROAD, DEPARTED, network=network, now=now)}


def requests_awaiting_delivery(connection: Connection, network: int) -> set[int]:
    """The serials of those with a shipment that has left and has not arrived."""
    statement = ROWS.all.with_only_columns(_shipment.request_serial).where(_shipment.status == "shipped")
    return set(connection.scalars(statement, {"network": network}))


def next_to_be_late(connection: Connection, network: int, limit: int) -> list[tuple[Moment, int]]:
    """When each turns late, and its request's serial; the first comes first."""
    statement = (
        ROWS.all.with_only_columns(_shipment.promised_by + 1, _shipment.request_serial)
        .where(_shipment.late == false(), _shipment.status == "shipped", _shipment.promised_by.is_not(None))
        .order_by(_shipment.promised_by)
    )
    return [(row[0], row[1]) for row in connection.execute(statement.limit(limit), {"network": network})]


def reserved(connection: Connection, network: int, suppliers: Collection[str] | None = None) -> Taken:
    """Always worked out from the shipments, so that it cannot drift."""
    taken: Taken = Counter()
    if suppliers is None:
        rows: Iterable[AnyRow] = connection.execute(_LINES, {"network": network})
    else:
        rows = each_of(connection, _LINES.where(among(_shipment.supplier)), suppliers, network=network)
    for supplier, lines in rows:
        for resource, quantity in decode(lines):
            taken[supplier, resource] += quantity
    return taken


def page_of_shipments(
    connection: Connection, network: int, viewer: str | None, page: PageQuery, wanted: ShipmentFilter
) -> tuple[list[StoredShipment], int | None]:
    statuses, parties = set(wanted.status or LIVE), (_shipment.supplier, _shipment.customer)
    conditions = [
        by_enterprise(connection, network, _shipment.supplier, wanted.supplier),
        by_enterprise(connection, network, _shipment.customer, wanted.customer),
        by_request(connection, network, _shipment.request_serial, wanted.request),
        by_enterprises(connection, network, _shipment.supplier, wanted.suppliers),
        during(_shipment.ship_at, wanted.leaving),
        searched(connection, network, page.search, partial(_places, connection)),
    ]
    if wanted.ends_after is not None:
        conditions.append((_shipment.dock_until > wanted.ends_after) | (_shipment.arrive_at > wanted.ends_after))
    if wanted.late is not None:
        conditions.append(_shipment.late == wanted.late)
    if (window := wanted.window) is not None:
        found = find_windows(connection, network, [key_of(window)]).get(key_of(window))
        in_it = _shipment.network_id == network, _shipment.window_id == (found.id if found else window)
        # As a plain condition, SQLite would walk all shipments in the order of their serials.
        conditions.append(_shipment.serial.in_(select(_shipment.serial).where(*in_it).correlate(None)))
    if wanted.request is None and window is None:
        sides = [true()] if viewer is None else [party == viewer for party in parties]
        ways = [one_side & (_shipment.status == status) for one_side in sides for status in statuses]
    else:
        ways = [side(viewer, *parties) & unindexed(_shipment.status).in_(statuses)]
    rows, after = page_of(
        connection, shipments, network, page, *conditions, any_of=ways, order=_BY_SHIP_AT if wanted.by_ship_at else None
    )
    return list(map(_stored, rows)), after


def _places(connection: Connection, word: Word) -> list[Condition]:
    request = requests.c
    its_request = request.network_id == _shipment.network_id, request.serial == _shipment.request_serial
    return [
        word.is_in(ID_PREFIX + cast(_shipment.serial, Text)),
        word.names_request(_shipment.request),
        word.names_enterprise(_shipment.supplier, _shipment.customer),
        has_line_of(connection, _shipment.lines, word.resources()),
        exists().where(*its_request, word.is_in(field_of(connection, request.content, "note"))),
    ]


def _stored(row: AnyRow) -> StoredShipment:
    return StoredShipment(ROWS.record(row), row.request_serial, row.request, row.customer)
