"""Reading, changing and removing schedules."""

from __future__ import annotations

from reallot.domain.names import key_of
from reallot.domain.window import Schedule
from reallot.errors import Fault, NotFound
from reallot.schemas import schedule as schema
from reallot.schemas.forms import Page, page_form
from reallot.schemas.schedule import schedule_form
from reallot.service.context import Caller, Service
from reallot.service.intake_checks import check_among_stored_schedules
from reallot.service.patching import patched
from reallot.store.database import Connection
from reallot.store.schedules import find_schedules, page_of_schedules
from reallot.store.sql import PageQuery


def list_schedules(
    service: Service, caller: Caller, page: PageQuery, supplier: str | None = None, dock: str | None = None
) -> Page[schema.Schedule]:
    with service.database.read() as connection:
        found, after = page_of_schedules(connection, caller.network, caller.enterprise, page, supplier, dock)
    return page_form(map(schedule_form, found), after)


def get_schedule(service: Service, caller: Caller, name: str) -> schema.Schedule:
    with service.database.read() as connection:
        return schedule_form(_find(connection, caller, name))


def change_schedule(service: Service, caller: Caller, name: str, patch: object) -> schema.Schedule:
    with service.unit_of_work(caller.network) as work:
        schedule = _find_own(work.connection, caller, name)
        [changed] = patched(work, caller, "schedules", schedule_form(schedule), patch).schedules
        if changed != schedule:
            check_among_stored_schedules(work.connection, caller.network, [changed])
            work.put([changed])
            work.calls_for_round("schedule")
    return schedule_form(changed)


def remove_schedule(service: Service, caller: Caller, name: str) -> None:
    """Those of its windows that were moved stay, as stated ones."""
    with service.unit_of_work(caller.network) as work:
        work.remove([_find_own(work.connection, caller, name)])
        work.calls_for_round("schedule")


def _find(connection: Connection, caller: Caller, name: str) -> Schedule:
    schedule = find_schedules(connection, caller.network, [key_of(name)]).get(key_of(name))
    if schedule is None or not (schedule.supplier is None or caller.sees(schedule.supplier)):
        raise NotFound(Fault("", f"there is no schedule {name!r}"))
    return schedule


def _find_own(connection: Connection, caller: Caller, name: str) -> Schedule:
    if (schedule := _find(connection, caller, name)).supplier is None:
        caller.must_be_operator("change a schedule that serves all enterprises")
    return schedule
