"""Reading, changing and removing lanes."""

from __future__ import annotations

from reallot.domain import network
from reallot.errors import Fault, NotFound
from reallot.schemas.forms import Page, page_form
from reallot.schemas.lane import Lane, lane_form
from reallot.service.context import Caller, Service
from reallot.service.patching import patched
from reallot.service.removing import refuse_if_needed
from reallot.store.database import Connection
from reallot.store.lanes import page_of_lanes
from reallot.store.sql import PageQuery


def list_lanes(
    service: Service, caller: Caller, page: PageQuery, supplier: str | None = None, customer: str | None = None
) -> Page[Lane]:
    with service.database.read() as connection:
        found, after = page_of_lanes(connection, caller.network, caller.enterprise, page, supplier, customer)
    return page_form(map(lane_form, found), after)


def change_lane(service: Service, caller: Caller, supplier: str, customer: str, patch: object) -> Lane:
    with service.unit_of_work(caller.network) as work:
        lane = _find(work.connection, caller, supplier, customer)
        caller.must_be_operator("change lanes")
        [changed] = patched(work, caller, "lanes", lane_form(lane), patch).lanes
        if changed != lane:
            work.put([changed])
            work.calls_for_round("lane")
    return lane_form(changed)


def remove_lane(service: Service, caller: Caller, supplier: str, customer: str) -> None:
    with service.unit_of_work(caller.network) as work:
        lane = _find(work.connection, caller, supplier, customer)
        caller.must_be_operator("remove lanes")
        refuse_if_needed(work, lane)
        work.remove([lane])
        work.calls_for_round("lane")


def _find(connection: Connection, caller: Caller, supplier: str, customer: str) -> network.Lane:
    found, _ = page_of_lanes(connection, caller.network, caller.enterprise, PageQuery(1), supplier, customer)
    if not found:
        raise NotFound(Fault("", f"there is no lane from {supplier!r} to {customer!r}"))
    return found[0]
