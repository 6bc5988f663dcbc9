"""An operator overrules the planner on one shipment."""

from __future__ import annotations

from reallot.domain.lifecycle import UNSHIPPED
from reallot.domain.names import key_of
from reallot.domain.outcome import Outcome, steps
from reallot.domain.units import from_cents
from reallot.domain.window import Window
from reallot.errors import BadInput, Conflict, Fault
from reallot.planning.pinning import pin
from reallot.schemas.pin import Pin, PinIn
from reallot.schemas.shipment import UNNUMBERED, Shipment, shipment_form
from reallot.service.context import Caller, Service
from reallot.service.made_windows import find_made_window
from reallot.service.shipments import get_shipment, visible_shipment
from reallot.service.unit_of_work import UnitOfWork
from reallot.store.enterprises import find_enterprises
from reallot.store.requests import entries_by_serial
from reallot.store.shipments import StoredShipment
from reallot.store.windows import find_windows


def pin_shipment(service: Service, caller: Caller, name: str, wanted: PinIn, *, dry_run: bool) -> Pin:
    with service.unit_of_work(caller.network) as work:
        booking, _, request, customer = _unshipped(service, work, caller, name, "pin")
        supplier, window = _place(work, wanted)
        with service.open_state(caller.network) as (_, open_state):
            situation, entries = open_state.situation(work.now), list(open_state.entries.values())
        found = pin(situation, (request, booking.part), supplier, window)
        outcome = Outcome(found.changes)
        for entry in (entry for entry in entries if entry.request.id in outcome.requests):
            for step in steps(entry, outcome, work.now, work.new_serial):
                entry = step.entry if dry_run else work.record(entry, step)
            booking = next((after for after in entry.bookings if after.serial == booking.serial), booking)
        if work.touched:
            work.calls_for_round("pin")
    form = shipment_form(booking, request, customer, UNNUMBERED) if dry_run else get_shipment(service, caller, name)
    return {
        **form,
        "extra_cost": from_cents(found.extra_cost),
        "extra_delay": found.extra_delay,
        "retimed": len(found.changes) - 1,
        "dry_run": dry_run,
    }


def unpin_shipment(service: Service, caller: Caller, name: str) -> Shipment:
    with service.unit_of_work(caller.network) as work:
        booking, serial, request, _ = _unshipped(service, work, caller, name, "unpin")
        [entry] = entries_by_serial(work.connection, caller.network, [serial])
        key = request, booking.part
        for step in steps(entry, Outcome({key: entry.standing[key]._replace(pinned=False)}), work.now, work.new_serial):
            entry = work.record(entry, step)
            work.calls_for_round("pin")
    return get_shipment(service, caller, name)


def _unshipped(service: Service, work: UnitOfWork, caller: Caller, name: str, verb: str) -> StoredShipment:
    stored = visible_shipment(work.connection, caller, name)
    caller.must_be_operator(f"{verb} a shipment")
    if stored.booking.status not in UNSHIPPED or stored.booking.owed:
        state = "being planned again" if stored.booking.status in UNSHIPPED else stored.booking.status
        current = get_shipment(service, caller, name)
        cause = f"shipment {current['id']} is {state}; to {verb} it, it must be {' or '.join(UNSHIPPED)}"
        raise Conflict(Fault("", cause), current=current)
    return stored


def _place(work: UnitOfWork, wanted: PinIn) -> tuple[str | None, Window | None]:
    where, supplier, window = (work.connection, work.state.id), None, None
    if wanted.supplier is not None:
        if not (found := find_enterprises(*where, [key_of(wanted.supplier)])):
            raise BadInput(Fault("supplier", f"unknown enterprise {wanted.supplier!r}"))
        supplier = found[key_of(wanted.supplier)].id
    if (name := wanted.window) is not None:
        window = find_windows(*where, [key_of(name)]).get(key_of(name)) or find_made_window(*where, name.strip())
        if window is None:
            raise BadInput(Fault("window", f"there is no window {name!r}"))
    return supplier, window
