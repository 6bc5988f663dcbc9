"""Requests with their shipments: rows to entries and back."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from sqlalchemy import Connection, bindparam, func, select

from reallot.domain.lifecycle import DEPARTED, LIVE, OPEN_STATUSES, UNSHIPPED, Booking, Entry
from reallot.domain.names import key_of
from reallot.domain.reasons import Reason
from reallot.domain.request import Line, Request
from reallot.domain.shipment import Taken
from reallot.domain.units import NEVER
from reallot.store.sql import AnyRow, Values, among, decode, each_of, encode, rows_of, unindexed
from reallot.store.tables import requests, shipments

CONTENT = ("duration", "deadline", "split", "supplier", "costs", "note")

_BY_KEY = rows_of(requests).where(among(requests.c.key))
_BY_SERIAL = rows_of(requests).where(among(requests.c.serial))
_BY_STATUS = rows_of(requests).where(among(requests.c.status))
_CHANGED = rows_of(requests).where(requests.c.revision > bindparam("since"))
_BOOKINGS = rows_of(shipments).where(among(shipments.c.request_serial))
_SHIPMENT = rows_of(shipments).where(shipments.c.serial == bindparam("serial"))
_ON_THE_ROAD = rows_of(shipments).where(among(unindexed(shipments.c.status)), shipments.c.arrive_at > bindparam("now"))
_UNSHIPPED = select(shipments.c.supplier, shipments.c.lines).where(
    shipments.c.network_id == bindparam("network"), among(shipments.c.status)
)
_ahead = shipments.alias("ahead").c
_POSITIONS = select(
    shipments.c.serial,
    select(func.count())
    .where(
        _ahead.network_id == shipments.c.network_id,
        _ahead.window_id == shipments.c.window_id,
        _ahead.ship_at <= shipments.c.ship_at,
        unindexed(_ahead.status).in_(LIVE),
    )
    .scalar_subquery(),
).where(shipments.c.network_id == bindparam("network"), among(shipments.c.serial))


def request_row(entry: Entry) -> Values:
    request = entry.request
    stated = {name: value for name in CONTENT if (value := getattr(request, name)) is not None}
    return {
        "serial": entry.serial,
        "key": key_of(request.id),
        "id": request.id,
        "customer": request.customer,
        "priority": request.priority,
        "status": entry.status,
        "content": encode({"lines": request.lines, **stated}),
        "reasons": encode(entry.reasons),
        "created_at": entry.created_at,
    }


def shipment_row(entry: Entry, booking: Booking) -> Values:
    row = booking._asdict()
    return row | {
        "window_id": row.pop("window"),
        "request_serial": entry.serial,
        "request": entry.request.id,
        "customer": entry.request.customer,
        "promised_by": None if booking.promised_by == NEVER else booking.promised_by,
        "lines": encode(booking.lines),
    }


def booking_of(row: AnyRow) -> Booking:
    _, serial, _, _, _, part, status, supplier, window, ship_at, arrive_at, cost, promised_by, lines, owed = row
    promise = NEVER if promised_by is None else promised_by
    return Booking(
        serial, part, status, supplier, window, ship_at, arrive_at, cost, promise, _lines(decode(lines)), owed
    )


def entries_of(connection: Connection, network: int, rows: Iterable[AnyRow]) -> list[Entry]:
    """The entries for rows of `requests`, in the same order."""
    rows = list(rows)
    bookings = defaultdict(list)
    for row in each_of(connection, _BOOKINGS, [row.serial for row in rows], network=network):
        if row.status != "cancelled":
            bookings[row.request_serial].append(booking_of(row))
    return [_entry(row, bookings.get(row.serial, ())) for row in rows]


def find_entries(connection: Connection, network: int, keys: Iterable[str]) -> dict[str, Entry]:
    found = entries_of(connection, network, each_of(connection, _BY_KEY, keys, network=network))
    return {key_of(entry.request.id): entry for entry in found}


def entries_by_serial(connection: Connection, network: int, serials: Iterable[int]) -> list[Entry]:
    return entries_of(connection, network, each_of(connection, _BY_SERIAL, serials, network=network))


def open_entries(connection: Connection, network: int) -> list[Entry]:
    rows = each_of(connection, _BY_STATUS, OPEN_STATUSES, network=network)
    return entries_of(connection, network, sorted(rows, key=lambda row: row.serial))


def entries_on_the_road(connection: Connection, network: int, now: int) -> list[Entry]:
    """Those with a shipment that has left and whose dock time is not over."""
    rows = each_of(connection, _ON_THE_ROAD, DEPARTED, network=network, now=now)
    return entries_by_serial(connection, network, {row.request_serial for row in rows})


def changed_entries(connection: Connection, network: int, since: int) -> list[Entry]:
    return entries_of(connection, network, connection.execute(_CHANGED, {"network": network, "since": since}).all())


def changed_keys(connection: Connection, network: int, since: int) -> Sequence[str]:
    statement = _CHANGED.with_only_columns(requests.c.key)
    return connection.execute(statement, {"network": network, "since": since}).scalars().all()


def find_shipment(connection: Connection, network: int, serial: int) -> AnyRow | None:
    return connection.execute(_SHIPMENT, {"network": network, "serial": serial}).first()


def positions(connection: Connection, network: int, serials: Collection[int]) -> dict[int, int]:
    """Each shipment's number in its window."""
    return {row[0]: row[1] for row in each_of(connection, _POSITIONS, serials, network=network)}


def reserved(connection: Connection, network: int) -> Taken:
    """Always worked out from the shipments, so that it cannot drift."""
    taken: Taken = Counter()
    for supplier, lines in each_of(connection, _UNSHIPPED, UNSHIPPED, network=network):
        for resource, quantity in decode(lines):
            taken[supplier, resource] += quantity
    return taken


def _lines(pairs: Sequence[Sequence[Any]]) -> tuple[Line, ...]:
    return tuple(map(Line._make, pairs))


def _entry(row: AnyRow, bookings: Iterable[Booking]) -> Entry:
    _, serial, _, name, customer, priority, status, content, reasons, created_at, _ = row
    stated = decode(content)
    request = Request(name, customer, _lines(stated.pop("lines")), priority=priority, **stated)
    by_part = {part: Reason(*reason) for part, reason in decode(reasons).items()}
    return Entry(serial, request, created_at, status, tuple(sorted(bookings)), by_part)
