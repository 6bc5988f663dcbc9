"""A shipment's number in its window, and a window's at its dock.

Counting the rows ahead is quickest for a few of a group. For more, that would take the square of the group's size, so
the whole group is numbered at once.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from sqlalchemy import Connection, Executable, bindparam, func, select

from reallot.domain.lifecycle import LIVE
from reallot.domain.names import key_of
from reallot.store.sql import among, each_of, unindexed
from reallot.store.tables import shipments, windows

FEW = 10
Item = TypeVar("Item")

_shipment, _ahead = shipments.c, shipments.alias("ahead").c
_window, _earlier = windows.c, windows.alias("earlier").c
_SHIPMENTS_AHEAD = select(func.count()).where(
    _ahead.network_id == _shipment.network_id,
    _ahead.window_id == _shipment.window_id,
    _ahead.ship_at <= _shipment.ship_at,
    unindexed(_ahead.status).in_(LIVE),
)
_SOME_POSITIONS = select(_shipment.serial, _SHIPMENTS_AHEAD.scalar_subquery()).where(
    _shipment.network_id == bindparam("network"), among(_shipment.serial)
)
_ALL_POSITIONS = select(
    _shipment.serial, func.count().over(partition_by=_shipment.window_id, order_by=_shipment.ship_at)
).where(_shipment.network_id == bindparam("network"), among(_shipment.window_id), unindexed(_shipment.status).in_(LIVE))
_WINDOWS_BEFORE = select(func.count()).where(
    _earlier.network_id == _window.network_id,
    _earlier.supplier == _window.supplier,
    _earlier.dock == _window.dock,
    _earlier.starts <= _window.starts,
    ~_earlier.withdrawn,
)
_SOME_INTERVALS = select(_window.id, _WINDOWS_BEFORE.scalar_subquery()).where(
    _window.network_id == bindparam("network"), among(_window.key), ~_window.withdrawn
)
_ALL_INTERVALS = select(
    _window.id, func.count().over(partition_by=(_window.supplier, _window.dock), order_by=_window.starts)
).where(_window.network_id == bindparam("network"), among(_window.supplier), ~_window.withdrawn)


def positions(connection: Connection, network: int, window_by_serial: Mapping[int, str]) -> dict[int, int]:
    return _ranks(connection, network, window_by_serial, int, _SOME_POSITIONS, _ALL_POSITIONS)


def intervals(connection: Connection, network: int, supplier_by_window: Mapping[str, str]) -> dict[str, int]:
    return _ranks(connection, network, supplier_by_window, key_of, _SOME_INTERVALS, _ALL_INTERVALS)


def _ranks(
    connection: Connection,
    network: int,
    groups: Mapping[Item, str],
    key: Callable[[Item], Any],
    of_some: Executable,
    of_all: Executable,
) -> dict[Item, int]:
    crowded = {group for group, size in Counter(groups.values()).items() if size > FEW}
    others = (key(item) for item, group in groups.items() if group not in crowded)
    rows = (
        *each_of(connection, of_all, crowded, network=network),
        *each_of(connection, of_some, others, network=network),
    )
    return {row[0]: row[1] for row in rows}
