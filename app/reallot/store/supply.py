"""Enterprises, stock, lanes and windows: rows to records and back."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Any

from sqlalchemy import Connection, Table, bindparam, func, select

from reallot.domain.names import key_of
from reallot.domain.network import Enterprise, Lane, Network, Stock
from reallot.domain.settings import Settings
from reallot.domain.window import Window
from reallot.store import tables
from reallot.store.sql import AnyRow, Values, among, decode, each_of, encode, rows_of
from reallot.store.upsert import upsert

Record = Enterprise | Stock | Lane | Window

_ENTERPRISES = rows_of(tables.enterprises).where(among(tables.enterprises.c.key))
_NAMES = rows_of(tables.names).where(among(tables.names.c.key))
_WINDOWS = rows_of(tables.windows).where(among(tables.windows.c.key))
_DEAREST = select(func.max(tables.lanes.c.cost), func.max(tables.lanes.c.dearest_unit)).where(
    tables.lanes.c.network_id == bindparam("network"), among(tables.lanes.c.customer)
)


def enterprise_of(row: AnyRow) -> Enterprise:
    return Enterprise(row.id, row.name, row.lat, row.lon, row.timezone)


def stock_of(row: AnyRow) -> Stock:
    return Stock(row.enterprise, row.resource, row.quantity)


def lane_of(row: AnyRow) -> Lane:
    _, customer, supplier, cost, unit_cost, unit_costs, _, duration, closed, *_ = row
    return Lane(supplier, customer, cost, unit_cost, decode(unit_costs), duration, closed)


def window_of(row: AnyRow) -> Window:
    return Window(row.id, row.supplier, row.starts, row.ends, row.dock)


def row_of(record: Record) -> tuple[Table, Values]:
    def columns(*names: str) -> Values:
        return {name: getattr(record, name) for name in names}

    match record:
        case Enterprise():
            return tables.enterprises, columns("id", "name", "lat", "lon", "timezone") | {"key": key_of(record.id)}
        case Stock():
            return tables.stock, columns("enterprise", "resource", "quantity")
        case Lane(unit_costs=prices):
            dearest = max([record.unit_cost, *(prices or {}).values()])
            rest = {"unit_costs": encode(prices) if prices else None, "dearest_unit": dearest}
            return tables.lanes, columns("supplier", "customer", "cost", "unit_cost", "duration", "closed") | rest
        case Window():
            rest = {"key": key_of(record.id), "starts": record.start, "ends": record.end, "withdrawn": False}
            return tables.windows, columns("id", "supplier", "dock") | rest


def has_changed(connection: Connection, network: int, table: Table, since: int) -> bool:
    newer = rows_of(table).where(table.c.revision > since).limit(1)
    return connection.execute(newer, {"network": network}).first() is not None


def find_enterprises(connection: Connection, network: int, keys: Iterable[str]) -> dict[str, Enterprise]:
    return {row.key: enterprise_of(row) for row in each_of(connection, _ENTERPRISES, keys, network=network)}


def all_enterprises(connection: Connection, network: int) -> dict[str, Enterprise]:
    return {
        row.key: enterprise_of(row) for row in connection.execute(rows_of(tables.enterprises), {"network": network})
    }


def find_names(connection: Connection, network: int, keys: Iterable[str]) -> dict[tuple[str, str], str]:
    return {(row.kind, row.key): row.name for row in each_of(connection, _NAMES, keys, network=network)}


def add_names(connection: Connection, network: int, names: dict[tuple[str, str], str]) -> None:
    rows = [{"network_id": network, "kind": kind, "key": key, "name": name} for (kind, key), name in names.items()]
    upsert(connection, tables.names, rows)


def find_windows(connection: Connection, network: int, keys: Iterable[str]) -> dict[str, Window]:
    rows = each_of(connection, _WINDOWS, keys, network=network)
    return {row.key: window_of(row) for row in rows if not row.withdrawn}


def windows_around(connection: Connection, network: int, new: Collection[Window]) -> list[Window]:
    """The stored windows that the new ones might overlap."""
    columns = tables.windows.c
    first, last = min(window.start for window in new), max(window.end for window in new)
    near = rows_of(tables.windows).where(among(columns.supplier), columns.ends > first, columns.starts < last)
    rows = each_of(connection, near, {window.supplier for window in new}, network=network)
    return [window_of(row) for row in rows if not row.withdrawn]


def intervals(connection: Connection, network: int, windows: Iterable[str]) -> dict[str, int]:
    """Each window's number among its dock's windows."""
    return {row[0]: row[1] for row in each_of(connection, _INTERVALS, map(key_of, windows), network=network)}


def dearest_lanes(connection: Connection, network: int, customers: Iterable[str]) -> list[Lane]:
    """Made-up lanes, at least as dear as any that leads to these customers."""
    return [
        Lane("", "", cost or 0, unit or 0) for cost, unit in each_of(connection, _DEAREST, customers, network=network)
    ]


def find_stock(connection: Connection, network: int, enterprises: Iterable[str]) -> list[Stock]:
    statement = rows_of(tables.stock).where(among(tables.stock.c.enterprise))
    return [stock_of(row) for row in each_of(connection, statement, enterprises, network=network)]


def network_around(connection: Connection, network: int, settings: Settings, customers: Collection[str]) -> Network:
    """All enterprises and stock, with the lanes that lead to these customers; no windows."""

    def everything(table: Table) -> Any:
        return connection.execute(rows_of(table), {"network": network})

    lanes = each_of(connection, rows_of(tables.lanes).where(among(tables.lanes.c.customer)), customers, network=network)
    around = Network(settings)
    around.put(
        map(enterprise_of, everything(tables.enterprises)), map(stock_of, everything(tables.stock)), map(lane_of, lanes)
    )
    return around


_earlier, _window = tables.windows.alias("earlier").c, tables.windows.c
_INTERVALS = select(
    _window.id,
    select(func.count())
    .where(
        _earlier.network_id == _window.network_id,
        _earlier.supplier == _window.supplier,
        _earlier.dock == _window.dock,
        _earlier.starts <= _window.starts,
        ~_earlier.withdrawn,
    )
    .scalar_subquery(),
).where(_window.network_id == bindparam("network"), among(_window.key), ~_window.withdrawn)
