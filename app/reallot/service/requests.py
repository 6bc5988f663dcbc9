"""Reading, changing and cancelling requests."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import Any, get_args

from sqlalchemy import Connection, true

from reallot.domain.lifecycle import DEPARTED, UNSHIPPED, Booking, Entry, RequestStatus, Step
from reallot.domain.names import key_of
from reallot.domain.pricing import holds
from reallot.domain.promises import AFTERMATH, restated
from reallot.domain.reasons import Reason, worded
from reallot.errors import Conflict, Fault, NotFound
from reallot.schemas.views import View, request_view
from reallot.service.context import Caller, Service
from reallot.service.intake_checks import check_affordable
from reallot.service.patching import patched
from reallot.service.signals import Pulse
from reallot.service.unit_of_work import UnitOfWork
from reallot.service.views import entry_views, page_view
from reallot.store import supply
from reallot.store.filters import by_enterprise, one_of
from reallot.store.networks import read_network
from reallot.store.requests import entries_by_serial, entries_of, find_entries, reserved
from reallot.store.sql import PageQuery, page_of
from reallot.store.tables import requests

CHANGED = worded("changed", "The request was changed, and its shipment no longer fits it", AFTERMATH)


def get_request(service: Service, caller: Caller, name: str) -> View:
    with service.database.read() as connection:
        return _view(connection, caller, _find(connection, caller, name))


def current_views(service: Service, caller: Caller, entries: Collection[Entry]) -> list[View]:
    with service.database.read() as connection:
        current = {e.serial: e for e in entries_by_serial(connection, caller.network, [e.serial for e in entries])}
        in_order = [current[entry.serial] for entry in entries]
        return entry_views(connection, caller.network, in_order, discreet=not caller.is_operator)


def due_revision(service: Service, caller: Caller) -> int:
    """What the planner must have planned, to have seen every change so far."""
    with service.database.read() as connection:
        state = read_network(connection, caller.network)
    service.signals.publish(Pulse.of(state))
    return state.due_revision


def list_requests(
    service: Service,
    caller: Caller,
    page: PageQuery,
    status: Collection[str] = (),
    priority: Collection[str] = (),
    customer: str | None = None,
) -> View:
    columns = requests.c
    with service.database.read() as connection:
        whose = (caller.side(columns.customer), by_enterprise(connection, caller.network, columns.customer, customer))
        # A customer's requests are indexed by status, so they are read that way even where all are wanted.
        statuses = status or (() if caller.is_operator and customer is None else get_args(RequestStatus))
        ways = [columns.status == one for one in set(statuses)] or [true()]
        wanted = one_of(columns.priority, priority)
        rows, after = page_of(connection, requests, caller.network, page, *whose, wanted, any_of=ways)
        entries = entries_of(connection, caller.network, rows)
        return page_view(entry_views(connection, caller.network, entries, discreet=not caller.is_operator), after)


def cancel_request(service: Service, caller: Caller, name: str) -> View:
    """Withdraws all that has not left. Lines of a split request that have left go on to their delivery."""
    with service.unit_of_work(caller.network) as work:
        entry = _open(work, caller, name, "cancelled")
        kept = tuple(booking._replace(owed=False) for booking in entry.bookings if booking.status not in UNSHIPPED)
        after = work.record(
            entry, Step(replace(entry, status="cancelled", bookings=kept, reasons={}), "request.cancelled")
        )
        work.calls_for_round("cancel")
        return _view(work.connection, caller, after)


def change_request(service: Service, caller: Caller, name: str, patch: Any) -> Entry:
    """A shipment keeps its place and its promise if the changed request still fits there."""
    with service.unit_of_work(caller.network) as work:
        entry = _open(work, caller, name, "changed")
        scenario = patched(work, caller, "requests", request_view(entry.request), patch, ("id", "customer"))
        request = scenario.requests[0]
        if request == entry.request:
            return entry
        if request.costs != entry.request.costs:
            caller.must_be_operator("set costs", "costs")
        dearest = supply.dearest_lanes(work.connection, caller.network, [request.customer])
        check_affordable(work.connection, work.state, scenario, dearest)
        revised = replace(entry, request=request)
        for booking in entry.bookings:
            job = revised.jobs.get(booking.part)
            if booking.status in DEPARTED and (job is None or job.lines != booking.lines):
                cause = f"the line for {booking.part!r} has been shipped, and must stay as it is"
                raise Conflict(Fault("lines", cause), current=_view(work.connection, caller, entry))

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
    around = supply.network_around(connection, network, work.state.settings, [entry.request.customer])
    windows = supply.find_windows(connection, network, {key_of(b.window) for b in entry.promised.values() if b.window})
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
        raise Conflict(Fault("", cause), current=_view(work.connection, caller, entry))
    return entry


def _view(connection: Connection, caller: Caller, entry: Entry) -> View:
    return entry_views(connection, caller.network, [entry], discreet=not caller.is_operator)[0]
