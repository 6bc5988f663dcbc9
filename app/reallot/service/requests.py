"""Reading, changing and cancelling requests."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace

from reallot.domain import amendment
from reallot.domain.lifecycle import Entry
from reallot.domain.names import key_of
from reallot.errors import BadInput, Conflict, Fault, NotFound
from reallot.schemas.forms import Page, page_form
from reallot.schemas.request import Request, request_form, stated_request
from reallot.service.context import Caller, Service
from reallot.service.intake_checks import check_affordable
from reallot.service.numbering import numberings
from reallot.service.parties import introduce_parties
from reallot.service.patching import patched
from reallot.service.permissions import check_terminal_bounds
from reallot.service.quota import Quota
from reallot.service.unit_of_work import UnitOfWork
from reallot.store.database import Connection
from reallot.store.requests import RequestFilter, entries_by_serial, find_entries, page_of_requests
from reallot.store.shipments import reserved
from reallot.store.sql import PageQuery
from reallot.store.surroundings import between


def get_request(service: Service, caller: Caller, name: str) -> Request:
    with service.database.read() as connection:
        return _form(connection, caller, _find(connection, caller, name))


def current_forms(service: Service, caller: Caller, entries: Collection[Entry]) -> list[Request]:
    """The same requests as they stand now."""
    with service.database.read() as connection:
        current = {e.serial: e for e in entries_by_serial(connection, caller.network, [e.serial for e in entries])}
        return request_forms(connection, caller, [current[entry.serial] for entry in entries])


def request_forms(connection: Connection, caller: Caller, entries: Collection[Entry]) -> list[Request]:
    numbered = numberings(connection, caller.network, (booking for entry in entries for booking in entry.live))
    forms = [request_form(entry, numbered, discreet=not caller.is_operator) for entry in entries]
    shipments = (shipment for form in forms for shipment in form["shipments"])
    introduce_parties(connection, caller.network, shipments, (entry.request for entry in entries))
    return forms


def list_requests(
    service: Service, caller: Caller, page: PageQuery, wanted: RequestFilter = RequestFilter()
) -> Page[Request]:
    with service.database.read() as connection:
        entries, after = page_of_requests(connection, caller.network, caller.enterprise, page, wanted)
        return page_form(request_forms(connection, caller, entries), after)


def cancel_request(service: Service, caller: Caller, name: str) -> Request:
    with service.unit_of_work(caller.network) as work:
        entry = _find(work.connection, caller, name)
        with _shown_in_conflicts(work, caller, entry):
            after = work.record(entry, amendment.cancel(entry))
        work.calls_for_round("cancel")
        return _form(work.connection, caller, after)


def change_request(service: Service, caller: Caller, name: str, patch: object) -> None:
    with service.unit_of_work(caller.network) as work:
        connection, state = work.connection, work.state
        entry = _find(connection, caller, name)
        with _shown_in_conflicts(work, caller, entry):
            amendment.check_open(entry, "changed")
        scenario = patched(work, caller, "requests", stated_request(entry.request), patch)
        if scenario.requests[0].created_at not in (None, entry.created_at):
            raise BadInput(Fault("created_at", "this cannot be changed"))
        if (request := replace(scenario.requests[0], created_at=entry.request.created_at)) == entry.request:
            return
        check_terminal_bounds(caller, state.settings, [(0, request)], entry.request)
        check_affordable(connection, state, scenario)
        if request.job_count > entry.request.job_count:
            Quota(service, connection, state, work.now).check_growth(caller, entry.request, request)
            work.new_serial()  # by which later quotas know that there may be more jobs

        suppliers = {booking.supplier for booking in entry.promised.values()}
        since = min([work.now, *(booking.ship_at for booking in entry.promised.values())])
        around = between(connection, state, request, suppliers, since)
        taken = reserved(connection, state.id, suppliers)
        with _shown_in_conflicts(work, caller, entry):
            for step in amendment.amend(entry, request, around, taken, work.now, work.new_serial):
                entry = work.record(entry, step)
        work.calls_for_round("change")


def _find(connection: Connection, caller: Caller, name: str) -> Entry:
    entry = find_entries(connection, caller.network, [key_of(name)]).get(key_of(name))
    if entry is None or not caller.sees(entry.request.customer):
        raise NotFound(Fault("", f"there is no request {name!r}"))
    return entry


@contextmanager
def _shown_in_conflicts(work: UnitOfWork, caller: Caller, entry: Entry) -> Iterator[None]:
    try:
        yield
    except Conflict as error:
        raise Conflict(*error.faults, current=_form(work.connection, caller, entry)) from None


def _form(connection: Connection, caller: Caller, entry: Entry) -> Request:
    return request_forms(connection, caller, [entry])[0]
