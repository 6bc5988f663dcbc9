"""Reading enterprises, stock, lanes, windows and settings; moving and withdrawing windows; changing settings."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sqlalchemy import Connection

from reallot.domain.names import key_of
from reallot.domain.network import Stock
from reallot.domain.settings import Settings
from reallot.domain.units import from_micros
from reallot.domain.window import Window
from reallot.errors import Fault, NotFound
from reallot.schemas import views
from reallot.schemas.inputs import SettingsIn
from reallot.schemas.resolve import check_overlaps, resolve_settings
from reallot.schemas.validate import validate
from reallot.schemas.views import View
from reallot.service.context import Caller, Service
from reallot.service.patching import overlay, patched
from reallot.service.views import page_view
from reallot.store import supply
from reallot.store.filters import by_enterprise, by_name
from reallot.store.networks import read_network
from reallot.store.requests import reserved
from reallot.store.sql import PageQuery, page_of
from reallot.store.tables import enterprises, lanes, stock, windows


def list_enterprises(service: Service, caller: Caller, page: PageQuery, name: str | None = None) -> View:
    with service.database.read() as connection:
        wanted = by_enterprise(connection, caller.network, enterprises.c.id, name)
        rows, after = page_of(connection, enterprises, caller.network, page, caller.side(enterprises.c.id), wanted)
    return page_view((views.enterprise_view(supply.enterprise_of(row)) for row in rows), after)


def list_stock(
    service: Service, caller: Caller, page: PageQuery, enterprise: str | None = None, resource: str | None = None
) -> View:
    with service.database.read() as connection:
        whose = (
            caller.side(stock.c.enterprise),
            by_enterprise(connection, caller.network, stock.c.enterprise, enterprise),
        )
        wanted = by_name(connection, caller.network, stock.c.resource, resource)
        rows, after = page_of(connection, stock, caller.network, page, *whose, wanted)
        return page_view(_stock_views(connection, caller, map(supply.stock_of, rows)), after)


def stock_views(service: Service, caller: Caller, items: Iterable[Stock]) -> list[View]:
    with service.database.read() as connection:
        return _stock_views(connection, caller, items)


def list_lanes(
    service: Service, caller: Caller, page: PageQuery, supplier: str | None = None, customer: str | None = None
) -> View:
    with service.database.read() as connection:
        conditions = (
            caller.side(lanes.c.supplier, lanes.c.customer),
            by_enterprise(connection, caller.network, lanes.c.supplier, supplier),
            by_enterprise(connection, caller.network, lanes.c.customer, customer),
        )
        rows, after = page_of(connection, lanes, caller.network, page, *conditions)
    return page_view((views.lane_view(supply.lane_of(row)) for row in rows), after)


def list_windows(
    service: Service,
    caller: Caller,
    page: PageQuery,
    supplier: str | None = None,
    dock: str | None = None,
    ends_after: int | None = None,
    starts_before: int | None = None,
) -> View:
    with service.database.read() as connection:
        conditions = [
            caller.side(windows.c.supplier),
            ~windows.c.withdrawn,
            by_enterprise(connection, caller.network, windows.c.supplier, supplier),
            by_name(connection, caller.network, windows.c.dock, dock),
        ]
        if ends_after is not None:
            conditions.append(windows.c.ends > ends_after)
        if starts_before is not None:
            conditions.append(windows.c.starts < starts_before)
        rows, after = page_of(connection, windows, caller.network, page, *conditions)
    return page_view((views.window_view(supply.window_of(row)) for row in rows), after)


def get_window(service: Service, caller: Caller, name: str) -> View:
    with service.database.read() as connection:
        return views.window_view(_find_window(connection, caller, name))


def move_window(service: Service, caller: Caller, name: str, patch: Any) -> View:
    with service.unit_of_work(caller.network) as work:
        current = views.window_view(_find_window(work.connection, caller, name))
        moved = patched(work, caller, "windows", current, patch, ("id", "supplier")).windows
        check_overlaps(moved, supply.windows_around(work.connection, caller.network, moved))
        work.put(moved)
        work.calls_for_round("window")
    return views.window_view(moved[0])


def withdraw_window(service: Service, caller: Caller, name: str) -> None:
    with service.unit_of_work(caller.network) as work:
        work.put([_find_window(work.connection, caller, name)], withdrawn=True)
        work.calls_for_round("window")


def get_settings(service: Service, caller: Caller) -> View:
    with service.database.read() as connection:
        return views.settings_view(read_network(connection, caller.network).settings)


def change_settings(service: Service, caller: Caller, patch: Any) -> View:
    caller.must_be_operator("change settings")
    with service.unit_of_work(caller.network) as work:
        written = validate(SettingsIn, overlay(views.settings_view(work.state.settings), patch))
        work.state.settings = resolve_settings(written, Settings())
        work.calls_for_round("settings")
    return views.settings_view(work.state.settings)


def _find_window(connection: Connection, caller: Caller, name: str) -> Window:
    window = supply.find_windows(connection, caller.network, [key_of(name)]).get(key_of(name))
    if window is None or not caller.sees(window.supplier):
        raise NotFound(Fault("", f"there is no window {name!r}"))
    return window


def _stock_views(connection: Connection, caller: Caller, items: Iterable[Stock]) -> list[View]:
    taken = reserved(connection, caller.network)

    def view(item: Stock) -> View:
        promised = taken[item.enterprise, item.resource]
        available = max(0, item.quantity - promised)
        return views.stock_view(item) | {"reserved": from_micros(promised), "available": from_micros(available)}

    return [view(item) for item in items]
