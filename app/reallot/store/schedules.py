"""Stored schedules."""

from __future__ import annotations

from collections.abc import Iterable

from sqlalchemy import Connection

from reallot.domain.names import key_of
from reallot.domain.window import Schedule
from reallot.store.filters import by_enterprise, by_name
from reallot.store.mapping import Rows
from reallot.store.search import searched
from reallot.store.sql import PageQuery, among, side
from reallot.store.tables import schedules

ROWS = Rows(Schedule, schedules, lambda schedule: {"key": key_of(schedule.id)})
_schedule = schedules.c
_IN_ORDER = ROWS.all.order_by(_schedule.serial)
_BY_KEY = ROWS.all.where(among(_schedule.key))
_OF_SUPPLIERS = _IN_ORDER.where(among(_schedule.supplier))
_FOR_ALL = _IN_ORDER.where(_schedule.supplier.is_(None))


def find_schedules(connection: Connection, network: int, keys: Iterable[str]) -> dict[str, Schedule]:
    return {key_of(schedule.id): schedule for schedule in ROWS.find(connection, network, _BY_KEY, keys)}


def schedules_of(connection: Connection, network: int, suppliers: Iterable[str] | None = None) -> list[Schedule]:
    """The suppliers' own and those for all; with None, every one."""
    if suppliers is None:
        return ROWS.read(connection, network, _IN_ORDER)
    return ROWS.read(connection, network, _FOR_ALL) + ROWS.find(connection, network, _OF_SUPPLIERS, suppliers)


def page_of_schedules(
    connection: Connection, network: int, viewer: str | None, page: PageQuery, supplier: str | None, dock: str | None
) -> tuple[list[Schedule], int | None]:
    conditions = (
        side(viewer, _schedule.supplier) | _schedule.supplier.is_(None),
        by_enterprise(connection, network, _schedule.supplier, supplier),
        by_name(connection, network, _schedule.dock, dock),
        searched(
            connection,
            network,
            page.search,
            lambda word: [
                word.is_in(_schedule.id),
                word.is_in(_schedule.dock),
                word.names_enterprise(_schedule.supplier),
            ],
        ),
    )
    return ROWS.page(connection, network, page, *conditions)
