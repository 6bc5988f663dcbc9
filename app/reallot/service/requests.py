"""Reading, changing and cancelling requests."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from reallot.domain.lifecycle import DEPARTED, UNSHIPPED, Booking, Entry, Step
from reallot.domain.names import key_of
from reallot.domain.pricing import holds
from reallot.domain.promises import AFTERMATH, restated
from reallot.domain.reasons import Reason, worded
from reallot.errors import Conflict, Fault, NotFound
from reallot.schemas.forms import Page, page_form
from reallot.schemas.request import Request, request_form, stated_request
from reallot.service.context import Caller, Service
from reallot.service.intake_checks import check_affordable
from reallot.service.numbering import numberings
from reallot.service.patching import patched
from reallot.service.unit_of_work import UnitOfWork
from reallot.store.database import Connection
from reallot.store.lanes import dearest_lanes
from reallot.store.open_state import network_around
from reallot.store.requests import RequestFilter, entries_by_serial, find_entries, page_of_requests
from reallot.store.shipments import reserved
from reallot.store.sql import PageQuery
from reallot.store.windows import find_windows

CHANGED = worded("changed", "The request was changed, and its shipment no longer fits it", AFTERMATH)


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
    return [request_form(entry, numbered, discreet=not caller.is_operator) for entry in entries]


def list_requests(
    service: Service, caller: Caller, page: PageQuery, wanted: RequestFilter = RequestFilter()
) -> Page[Request]:
    with service.database.read() as connection:
        entries, after = page_of_requests(connection, caller.network, caller.enterprise, page, wanted)
        return page_form(request_forms(connection, caller, entries), after)


def cancel_request(service: Service, caller: Caller, name: str) -> Request:
    """Withdraws all that has not left. Lines of a split request that have left go on to their delivery."""
    with service.unit_of_work(caller.network) as work:
        entry = _open(work, caller, name, "cancelled")
        kept = tuple(booking._replace(owed=False) for booking in entry.bookings if booking.status not in UNSHIPPED)
        after = work.record(
            entry, Step(replace(entry, status="cancelled", bookings=kept, reasons={}), "request.cancelled")
        )
        work.calls_for_round("cancel")
        return _form(work.connection, caller, after)


def change_request(service: Service, caller: Caller, name: str, patch: object) -> Entry:
    """A shipment keeps its place and its promise if the changed request still fits there."""
    with service.unit_of_work(caller.network) as work:
        entry = _open(work, caller, name, "changed")
        scenario = patched(work, caller, "requests", stated_request(entry.request), patch)
        request = scenario.requests[0]
        if request == entry.request:
            return entry
        if request.costs != entry.request.costs:
            caller.must_be_operator("set costs", "costs")
        dearest = dearest_lanes(work.connection, caller.network, [request.customer])
        check_affordable(work.connection, work.state, scenario, dearest)
        revised = replace(entry, request=request)
        for booking in entry.bookings:
            job = revised.jobs.get(booking.part)
            if booking.status in DEPARTED and (job is None or job.lines != booking.lines):
                cause = f"the line for {booking.part!r} has been shipped, and must stay as it is"
                raise Conflict(Fault("lines", cause), current=_form(work.connection, caller, entry))

        same_terms = request == replace(entry.request, note=request.note, priority=request.priority)
        bookings = entry.bookings if same_terms else _still_fitting(work, revised)
        if len(bookings) < len(entry.bookings):
            fitting = {booking.serial for booking in bookings}
            without = entry.having((b for b in entry.bookings if b.serial in fitting), {}, work.now)
            entry = work.record(entry, Step(without, "request.unassigned", CHANGED))
        work.calls_for_round("change")
        return work.record(entry, Step(revised.having(bookings, {}, work.now), "request.changed"))


def _still_fitting(work: UnitOfWork, entry: Entry) -> tuple[Booking, ...]:
    """The entry's bookings on the terms of its changed request, less those that cannot stay."""
    connection, network = work.connection, work.state.id
    if not entry.promised:
        return entry.bookings
    around = network_around(connection, network, work.state.settings, [entry.request.customer])
    windows = find_windows(connection, network, {key_of(b.window) for b in entry.promised.values() if b.window})
    around.put(windows=windows.values())
    taken = reserved(connection, network)
    bookings = []
    for booking in entry.bookings:
        job = entry.jobs.get(booking.part)
        if booking.status not in UNSHIPPED:
            bookings.append(booking._replace(owed=booking.owed and job is not None and job.lines == booking.lines))
        elif job is not None:
            taken.subtract({(booking.supplier, line.resource): line.quantity for line in booking.lines})
            shipment = restated(around, booking.shipment(job), job)
            if not isinstance(shipment, Reason) and holds(around, job, booking.supplier, taken):
                bookings.append(Booking.of(booking.serial, shipment, work.now))
    return tuple(bookings)


def _find(connection: Connection, caller: Caller, name: str) -> Entry:
    entry = find_entries(connection, caller.network, [key_of(name)]).get(key_of(name))
    if entry is None or not caller.sees(entry.request.customer):
        raise NotFound(Fault("", f"there is no request {name!r}"))
    return entry


def _open(work: UnitOfWork, caller: Caller, name: str, verb: str) -> Entry:
    entry = _find(work.connection, caller, name)
    if not entry.is_open:
        cause = f"request {entry.request.id!r} is {entry.status}, and only an open request can be {verb}"
        raise Conflict(Fault("", cause), current=_form(work.connection, caller, entry))
    return entry


def _form(connection: Connection, caller: Caller, entry: Entry) -> Request:
    return request_forms(connection, caller, [entry])[0]
