"""Stored windows. A withdrawn one keeps its row."""

from __future__ import annotations

from calendar import timegm
from collections.abc import Collection, Iterable
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, func, select

from reallot.domain.names import key_of
from reallot.domain.units import DAY, Moment
from reallot.domain.window import Window, made_id_readings
from reallot.store.filters import by_enterprise, by_enterprises, by_name, narrowed_to
from reallot.store.mapping import Rows
from reallot.store.sql import PageQuery, Values, among, each_of, page_of, side
from reallot.store.tables import windows


def start_of_day(day: date) -> Moment:
    """In UTC."""
    return Moment(timegm(day.timetuple()))


def _other_columns(window: Window) -> Values:
    days = (start_of_day(day) for _, supplier, day in made_id_readings(window.id) if supplier == window.supplier)
    return {"key": key_of(window.id), "withdrawn": False, "made_for": next(days, None)}


ROWS = Rows(Window, windows, _other_columns)
_window = windows.c
_STANDING = ROWS.all.where(~_window.withdrawn)
_BY_KEY = _STANDING.where(among(_window.key))
_WITHDRAWN = ROWS.all.where(_window.withdrawn, among(_window.key))
_AHEAD = _STANDING.where(_window.ends > bindparam("now"))


class WindowFilter(NamedTuple):
    supplier: str | None = None
    dock: str | None = None
    ends_after: Moment | None = None
    starts_before: Moment | None = None
    suppliers: Collection[str] = ()
    stored_only: bool = False  # without those that schedules make


def find_windows(connection: Connection, network: int, keys: Iterable[str]) -> dict[str, Window]:
    return {key_of(window.id): window for window in ROWS.find(connection, network, _BY_KEY, keys)}


def find_withdrawn(connection: Connection, network: int, keys: Iterable[str]) -> dict[str, Window]:
    return {key_of(window.id): window for window in ROWS.find(connection, network, _WITHDRAWN, keys)}


def windows_ahead(connection: Connection, network: int, now: Moment, suppliers: Collection[str] | None) -> list[Window]:
    statement = _AHEAD if suppliers is None else _AHEAD.where(_window.supplier.in_(suppliers))
    return ROWS.read(connection, network, statement, now=now)


def overridden_since(
    connection: Connection, network: int, since: Moment, suppliers: Collection[str] | None
) -> set[str]:
    """The ids of the made windows that were moved or withdrawn, for the days that may not have ended by then."""
    statement = select(_window.id).where(_window.network_id == network, _window.made_for > since - 2 * DAY)
    return set(connection.scalars(statement if suppliers is None else statement.where(_window.supplier.in_(suppliers))))


def windows_named_like_made_ones(connection: Connection, network: int) -> list[Window]:
    """Withdrawn ones too."""
    return ROWS.read(connection, network, ROWS.all.where(_window.key.like("%/%/____-__-__")))


def count_windows_ahead(connection: Connection, network: int, supplier: str | None, now: Moment) -> int:
    statement = _AHEAD.with_only_columns(func.count()).where(side(supplier, _window.supplier))
    return connection.execute(statement, {"network": network, "now": now}).scalar_one()


def docks_in_use(connection: Connection, network: int, suppliers: Iterable[str], now: Moment) -> set[tuple[str, str]]:
    """Those with a stored window ahead, each as its supplier and its name."""
    statement = _AHEAD.with_only_columns(_window.supplier, _window.dock).where(among(_window.supplier)).distinct()
    return {(row.supplier, row.dock) for row in each_of(connection, statement, suppliers, network=network, now=now)}


def windows_around(connection: Connection, network: int, new: Collection[Window]) -> list[Window]:
    """The other stored windows that the new ones might overlap."""
    first, last = min(window.start for window in new), max(window.end for window in new)
    near = _STANDING.where(among(_window.supplier), _window.ends > first, _window.starts < last)
    near = near.where(narrowed_to(_window.dock, {window.dock for window in new}))
    found, keys = ROWS.find(connection, network, near, {w.supplier for w in new}), {key_of(w.id) for w in new}
    return [window for window in found if key_of(window.id) not in keys]


def page_of_windows(
    connection: Connection, network: int, viewer: str | None, page: PageQuery, wanted: WindowFilter
) -> tuple[list[tuple[int, Window]], bool]:
    """The windows with their serials, and whether there are more."""
    conditions = [
        side(viewer, _window.supplier),
        ~_window.withdrawn,
        by_enterprise(connection, network, _window.supplier, wanted.supplier),
        by_enterprises(connection, network, _window.supplier, wanted.suppliers),
        by_name(connection, network, _window.dock, wanted.dock),
    ]
    if wanted.ends_after is not None:
        conditions.append(_window.ends > wanted.ends_after)
    if wanted.starts_before is not None:
        conditions.append(_window.starts < wanted.starts_before)
    rows, after = page_of(connection, windows, network, page, *conditions)
    return [(row.serial, ROWS.record(row)) for row in rows], after is not None
