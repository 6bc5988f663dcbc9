"""Reading, moving and withdrawing windows."""

from __future__ import annotations

from itertools import islice

from reallot.domain.names import key_of
from reallot.domain.validation import check_overlaps
from reallot.domain.window import Window
from reallot.errors import Fault, NotFound
from reallot.schemas import window as schema
from reallot.schemas.forms import Page, page_form
from reallot.schemas.window import window_form
from reallot.service.context import Caller, Service
from reallot.service.made_windows import find_made_window, numbered_made_windows
from reallot.service.patching import patched
from reallot.service.quota import Quota
from reallot.store.database import Connection
from reallot.store.sql import PageQuery
from reallot.store.windows import WindowFilter, find_windows, page_of_windows, windows_around


def list_windows(
    service: Service, caller: Caller, page: PageQuery, wanted: WindowFilter = WindowFilter()
) -> Page[schema.Window]:
    """The stored ones, and after them those that schedules make."""
    with service.database.read() as connection:
        found, more = page_of_windows(connection, caller.network, caller.enterprise, page, wanted)
        if not wanted.stored_only and (page.newest_first or not more):
            made = list(islice(numbered_made_windows(connection, caller, page, wanted, service.now()), page.limit + 1))
            found = made + found if page.newest_first else found + made
    after = found[page.limit - 1][0] if more or len(found) > page.limit else None
    return page_form((window_form(window) for _, window in found[: page.limit]), after)


def get_window(service: Service, caller: Caller, name: str) -> schema.Window:
    with service.database.read() as connection:
        return window_form(_find(connection, caller, name))


def move_window(service: Service, caller: Caller, name: str, patch: object) -> schema.Window:
    with service.unit_of_work(caller.network) as work:
        window = _find(work.connection, caller, name)
        [moved] = patched(work, caller, "windows", window_form(window), patch).windows
        if moved != window:
            check_overlaps([moved], windows_around(work.connection, caller.network, [moved]))
            Quota(service, work.connection, work.state, work.now).check_docks(caller, [moved])
            work.put([moved])
            work.calls_for_round("window")
    return window_form(moved)


def withdraw_window(service: Service, caller: Caller, name: str) -> None:
    with service.unit_of_work(caller.network) as work:
        work.put([_find(work.connection, caller, name)], withdrawn=True)
        work.calls_for_round("window")


def _find(connection: Connection, caller: Caller, name: str) -> Window:
    window = find_windows(connection, caller.network, [key_of(name)]).get(key_of(name))
    window = window or find_made_window(connection, caller.network, name)
    if window is None or not caller.sees(window.supplier):
        raise NotFound(Fault("", f"there is no window {name!r}"))
    return window
