"""Finding and listing the windows that schedules make. None of them is stored until it is moved or withdrawn."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, takewhile

from reallot.domain.calendar import MOST_SCHEDULED_AHEAD, Dock
from reallot.domain.names import key_of
from reallot.domain.units import DAY, LAST_MOMENT, Moment
from reallot.domain.validation import MOST_SCHEDULES
from reallot.domain.window import Window, made_id, made_id_readings
from reallot.service.context import Caller
from reallot.store.database import Connection
from reallot.store.enterprises import find_enterprises
from reallot.store.networks import read_network
from reallot.store.schedules import find_schedules, schedules_of
from reallot.store.sql import PageQuery
from reallot.store.surroundings import calendar_of
from reallot.store.windows import WindowFilter, start_of_day

# A list is paged by serial. A made window has none, so it gets a number past all serials, from its supplier, its dock
# and its start. That number stays the same while earlier windows end.
FIRST_NUMBER = 10**17
MINUTES = LAST_MOMENT // 60 + 1


def find_made_window(connection: Connection, network: int, name: str) -> Window | None:
    for schedule_name, supplier_name, day in made_id_readings(name):
        schedule = find_schedules(connection, network, [key_of(schedule_name)]).get(key_of(schedule_name))
        supplier = find_enterprises(connection, network, [key_of(supplier_name)]).get(key_of(supplier_name))
        if schedule and supplier:
            since = Moment(start_of_day(day) - DAY)  # the day has not begun yet in any zone
            calendar = calendar_of(connection, read_network(connection, network), since, [supplier.id]).calendar
            if window := calendar.window(supplier.id, made_id(schedule.id, supplier.id, day)):
                return window
    return None


def numbered_made_windows(
    connection: Connection, caller: Caller, page: PageQuery, wanted: WindowFilter, now: Moment
) -> Iterator[tuple[int, Window]]:
    """In the page's order, from its cursor on."""
    suppliers = _suppliers(connection, caller, wanted)
    if not schedules_of(connection, caller.network, suppliers):
        return
    since = now if wanted.ends_after is None else max(Moment(0), wanted.ends_after)
    records = calendar_of(connection, read_network(connection, caller.network), since, suppliers)
    step = -1 if page.newest_first else 1
    after = (page.after or (10 * FIRST_NUMBER if page.newest_first else 0)) - FIRST_NUMBER
    for rank, supplier in list(enumerate(records.enterprises))[::step]:
        if (rank - after // MINUTES // MOST_SCHEDULES) * step < 0:
            continue
        docks = sorted((d for d in records.calendar.docks(supplier).values() if d.schedules), key=lambda d: d.name)
        for number, dock in list(enumerate(docks, rank * MOST_SCHEDULES))[::step]:
            if wanted.dock is None or key_of(wanted.dock) == key_of(dock.name):
                for window in _listed(dock, since, wanted.starts_before, records.settings.lookahead)[::step]:
                    if ((place := number * MINUTES + window.start // 60) - after) * step > 0:
                        yield FIRST_NUMBER + place, window


def _suppliers(connection: Connection, caller: Caller, wanted: WindowFilter) -> list[str] | None:
    """None is all of them."""
    asked = (
        [wanted.supplier] if wanted.supplier else [],
        wanted.suppliers,
        [caller.enterprise] if caller.enterprise else [],
    )
    if not (keys := [set(map(key_of, names)) for names in asked if names]):
        return None
    found = find_enterprises(connection, caller.network, set.intersection(*keys))
    return [enterprise.id for enterprise in found.values()]


def _listed(dock: Dock, since: Moment, before: Moment | None, lookahead: int) -> list[Window]:
    if before is None:
        return list(islice(dock.made(since), dock.in_view(lookahead)))
    return list(islice(takewhile(lambda window: window.start < before, dock.made(since)), MOST_SCHEDULED_AHEAD))
