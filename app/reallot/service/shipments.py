"""Reading shipments, and the steps that they go through."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from reallot.domain.lifecycle import LIVE, UNSHIPPED, Booking, ShipmentStatus, Step
from reallot.domain.names import key_of
from reallot.domain.promises import AFTERMATH
from reallot.domain.reasons import worded
from reallot.domain.units import Micros, from_micros
from reallot.errors import Conflict, Fault, Forbidden, NotFound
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

Action = Literal["ship", "deliver", "reject", "release"]
# The statuses that an action starts from, the one it leads to, and the customer's event.
ACTIONS: dict[Action, tuple[tuple[ShipmentStatus, ...], ShipmentStatus, str]] = {
    "ship": (UNSHIPPED, "shipped", "request.shipped"),
    "deliver": (("shipped",), "delivered", "request.delivered"),
    "reject": (UNSHIPPED, "rejected", "request.rejected"),
    "release": (UNSHIPPED, "cancelled", "request.unassigned"),
}
RELEASED = worded("released", "An operator released the shipment", AFTERMATH)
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
    allowed, status, event = ACTIONS[action]
    with service.unit_of_work(caller.network) as work:
        stored = _find(work.connection, caller, name)
        if action == "release":
            caller.must_be_operator("release a shipment")
        elif action != "deliver" and not caller.sees(stored.booking.supplier):
            raise Forbidden(Fault("", f"only its supplier may {action} a shipment"))
        current = _forms(work.connection, caller, [stored])[0]
        if stored.booking.status not in allowed:
            cause = (
                f"shipment {current['id']} is {current['status']}; to {action} it, it must be {' or '.join(allowed)}"
            )
            raise Conflict(Fault("", cause), current=current)
        if action == "ship":
            _take_off_stock(work, stored.booking, current)

        [entry] = entries_by_serial(work.connection, caller.network, [stored.request_serial])
        booking = stored.booking._replace(status=status, owed=action == "reject")
        bookings = [booking if other.serial == booking.serial else other for other in entry.bookings]
        after = entry.having((b for b in bookings if b.status != "cancelled"), entry.reasons, work.now)
        work.record(entry, Step(after, event, RELEASED if action == "release" else None))
        if action != "deliver":
            work.calls_for_round(action)
    if status in LIVE:
        return {**current, **shipment_state(booking, stored.request, stored.customer)}
    return shipment_form(booking, stored.request, stored.customer, UNNUMBERED)


def _take_off_stock(work: UnitOfWork, booking: Booking, current: Shipment) -> None:
    supplier = booking.supplier
    stock = find_stock(work.connection, work.state.id, [(supplier, line.resource) for line in booking.lines])
    for resource, quantity in booking.lines:
        held = stock[supplier, resource]
        if held.quantity < quantity:
            cause = f"{supplier!r} holds {from_micros(held.quantity)} of {resource!r}, less than the shipment takes"
            raise Conflict(Fault("", cause), current=current)
        work.put([replace(held, quantity=Micros(held.quantity - quantity))])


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
