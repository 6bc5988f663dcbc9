"""Stored windows. A withdrawn one keeps its row."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, func, select

from reallot.domain.names import key_of
from reallot.domain.units import Moment
from reallot.domain.window import Window
from reallot.store.filters import by_enterprise, by_name
from reallot.store.mapping import Rows
from reallot.store.sql import PageQuery, among, each_of, side
from reallot.store.tables import windows

ROWS = Rows(Window, windows, lambda window: {"key": key_of(window.id), "withdrawn": False})
_window, _earlier = windows.c, windows.alias("earlier").c
_STANDING = ROWS.all.where(~_window.withdrawn)
_BY_KEY = _STANDING.where(among(_window.key))
_WITHDRAWN = ROWS.all.where(_window.withdrawn, among(_window.key))
_AHEAD = _STANDING.where(_window.ends > bindparam("now"))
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


class WindowFilter(NamedTuple):
    supplier: str | None = None
    dock: str | None = None
    ends_after: Moment | None = None
    starts_before: Moment | None = None


def find_windows(connection: Connection, network: int, keys: Iterable[str]) -> dict[str, Window]:
    return {key_of(window.id): window for window in ROWS.find(connection, network, _BY_KEY, keys)}


def find_withdrawn(connection: Connection, network: int, keys: Iterable[str]) -> dict[str, Window]:
    return {key_of(window.id): window for window in ROWS.find(connection, network, _WITHDRAWN, keys)}


def windows_ahead(connection: Connection, network: int, now: Moment) -> list[Window]:
    return ROWS.read(connection, network, _AHEAD, now=now)


def count_windows_ahead(connection: Connection, network: int, supplier: str, now: Moment) -> int:
    statement = _AHEAD.with_only_columns(func.count()).where(_window.supplier == supplier)
    return connection.execute(statement, {"network": network, "now": now}).scalar_one()


def windows_around(connection: Connection, network: int, new: Collection[Window]) -> list[Window]:
    """The other stored windows that the new ones might overlap."""
    first, last = min(window.start for window in new), max(window.end for window in new)
    near = _STANDING.where(among(_window.supplier), _window.ends > first, _window.starts < last)
    found, keys = ROWS.find(connection, network, near, {w.supplier for w in new}), {key_of(w.id) for w in new}
    return [window for window in found if key_of(window.id) not in keys]


def intervals(connection: Connection, network: int, names: Iterable[str]) -> dict[str, int]:
    """Each window's number among its dock's windows."""
    return {row[0]: row[1] for row in each_of(connection, _INTERVALS, map(key_of, names), network=network)}


def page_of_windows(
    connection: Connection, network: int, viewer: str | None, page: PageQuery, wanted: WindowFilter
) -> tuple[list[Window], int | None]:
    conditions = [
        side(viewer, _window.supplier),
        ~_window.withdrawn,
        by_enterprise(connection, network, _window.supplier, wanted.supplier),
        by_name(connection, network, _window.dock, wanted.dock),
    ]
    if wanted.ends_after is not None:
        conditions.append(_window.ends > wanted.ends_after)
    if wanted.starts_before is not None:
        conditions.append(_window.starts < wanted.starts_before)
    return ROWS.page(connection, network, page, *conditions)
