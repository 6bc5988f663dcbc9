"""Reading shipments, and the steps that they go through."""

from __future__ import annotations

import re
from collections.abc import Sequence

from reallot.domain.lifecycle import LIVE, Booking
from reallot.domain.names import key_of
from reallot.domain.shipment_steps import STEPS, Action, check_may_take, stock_after_shipping, take
from reallot.errors import Conflict, Fault, NotFound
from reallot.schemas.forms import Page, page_form
from reallot.schemas.shipment import ID_PREFIX, UNNUMBERED, Shipment, shipment_form, shipment_state
from reallot.service.context import Caller, Service
from reallot.service.numbering import numberings
from reallot.service.unit_of_work import UnitOfWork
from reallot.store.database import Connection
from reallot.store.requests import entries_by_serial
from reallot.store.shipments import ShipmentFilter, StoredShipment, find_shipment, page_of_shipments
from reallot.store.sql import PageQuery
from reallot.store.stock import find_stock

SHIPMENT_ID = re.compile(rf"{ID_PREFIX}([0-9]{{1,18}})")


def get_shipment(service: Service, caller: Caller, name: str) -> Shipment:
    with service.database.read() as connection:
        return _forms(connection, caller, [_find(connection, caller, name)])[0]


def list_shipments(
    service: Service, caller: Caller, page: PageQuery, wanted: ShipmentFilter = ShipmentFilter()
) -> Page[Shipment]:
    with service.database.read() as connection:
        found, after = page_of_shipments(connection, caller.network, caller.enterprise, page, wanted)
        return page_form(_forms(connection, caller, found), after)


def act(service: Service, caller: Caller, name: str, action: Action) -> Shipment:
    with service.unit_of_work(caller.network) as work:
        booking, serial, request, customer = stored = _find(work.connection, caller, name)
        check_may_take(action, caller.enterprise, booking.supplier, customer)
        [current] = _forms(work.connection, caller, [stored])
        [entry] = entries_by_serial(work.connection, caller.network, [serial])
        try:
            after, step = take(action, entry, booking, current["id"], work.now)
            if after.status == "shipped":
                _take_off_stock(work, booking)
        except Conflict as error:
            raise Conflict(*error.faults, current=current) from None
        work.record(entry, step)
        if STEPS[action].replans:
            work.calls_for_round(action)
    if after.status in LIVE:
        return {**current, **shipment_state(after, request, customer)}
    return shipment_form(after, request, customer, UNNUMBERED)


def _take_off_stock(work: UnitOfWork, booking: Booking) -> None:
    held = find_stock(work.connection, work.state.id, [(booking.supplier, line.resource) for line in booking.lines])
    work.put(stock_after_shipping(booking, {item.resource: item for item in held.values()}))


def _find(connection: Connection, caller: Caller, name: str) -> StoredShipment:
    match = SHIPMENT_ID.fullmatch(key_of(name))
    stored = find_shipment(connection, caller.network, int(match[1])) if match else None
    if stored is None or not caller.sees(stored.booking.supplier, stored.customer):
        raise NotFound(Fault("", f"there is no shipment {name!r}"))
    return stored


def _forms(connection: Connection, caller: Caller, found: Sequence[StoredShipment]) -> list[Shipment]:
    numbered = numberings(connection, caller.network, (stored.booking for stored in found))
    return [
        shipment_form(booking, request, customer, numbered[booking.serial]) for booking, _, request, customer in found
    ]
