"""Reading, changing and removing enterprises."""

from __future__ import annotations

from reallot.domain import network
from reallot.domain.calendar import LONGEST_MADE_WINDOW
from reallot.domain.names import key_of
from reallot.domain.units import Moment
from reallot.errors import Fault, NotFound
from reallot.schemas.enterprise import Enterprise, enterprise_form
from reallot.schemas.forms import Page, page_form
from reallot.service.context import Caller, Service
from reallot.service.patching import patched
from reallot.service.removing import refuse_if_needed
from reallot.store.database import Connection
from reallot.store.enterprises import find_enterprises, page_of_enterprises
from reallot.store.keys import remove_keys_of
from reallot.store.lanes import lanes_touching
from reallot.store.schedules import schedules_of
from reallot.store.sql import PageQuery
from reallot.store.stock import stock_of
from reallot.store.webhooks import remove_webhooks_of
from reallot.store.windows import windows_ahead


def list_enterprises(service: Service, caller: Caller, page: PageQuery, name: str | None = None) -> Page[Enterprise]:
    with service.database.read() as connection:
        found, after = page_of_enterprises(connection, caller.network, caller.enterprise, page, name)
    return page_form(map(enterprise_form, found), after)


def change_enterprise(service: Service, caller: Caller, name: str, patch: object) -> Enterprise:
    with service.unit_of_work(caller.network) as work:
        enterprise = _find(work.connection, caller, name)
        caller.must_be_operator("change enterprises")
        [changed] = patched(work, caller, "enterprises", enterprise_form(enterprise), patch).enterprises
        if changed != enterprise:
            work.put([changed])
            work.calls_for_round("enterprise")
    return enterprise_form(changed)


def remove_enterprise(service: Service, caller: Caller, name: str) -> None:
    """Its stock, lanes, windows, schedules, keys and webhooks go with it. Finished requests and shipments stay."""
    with service.unit_of_work(caller.network) as work:
        enterprise = _find(work.connection, caller, name)
        caller.must_be_operator("remove enterprises")
        refuse_if_needed(work, enterprise)
        where, name = (work.connection, caller.network), enterprise.id
        own_schedules = [schedule for schedule in schedules_of(*where, [name]) if schedule.supplier]
        work.remove([enterprise, *stock_of(*where, enterprise=name), *lanes_touching(*where, name), *own_schedules])
        work.put(windows_ahead(*where, Moment(work.now - LONGEST_MADE_WINDOW), [name]), withdrawn=True)
        remove_keys_of(*where, name)
        remove_webhooks_of(*where, name)
        work.calls_for_round("enterprise")


def _find(connection: Connection, caller: Caller, name: str) -> network.Enterprise:
    enterprise = find_enterprises(connection, caller.network, [key_of(name)]).get(key_of(name))
    if enterprise is None or not caller.sees(enterprise.id):
        raise NotFound(Fault("", f"there is no enterprise {name!r}"))
    return enterprise
