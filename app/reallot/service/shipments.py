"""Reading shipments, and the steps that they go through."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import Literal

from sqlalchemy import Connection, true

from reallot.domain.lifecycle import LIVE, UNSHIPPED, ShipmentStatus, Step
from reallot.domain.names import key_of
from reallot.domain.network import Stock
from reallot.domain.promises import AFTERMATH
from reallot.domain.reasons import worded
from reallot.domain.units import from_micros
from reallot.errors import Conflict, Fault, Forbidden, NotFound
from reallot.schemas.views import View
from reallot.service.context import Caller, Service
from reallot.service.unit_of_work import UnitOfWork
from reallot.service.views import SHIPMENT_PREFIX, booking_view, page_view, placings
from reallot.store.filters import by_enterprise, by_request
from reallot.store.requests import booking_of, entries_by_serial, find_shipment
from reallot.store.sql import AnyRow, PageQuery, page_of, unindexed
from reallot.store.supply import find_stock, find_windows
from reallot.store.tables import shipments

Action = Literal["ship", "deliver", "reject", "release"]
# The statuses that an action starts from, the one it leads to, and the customer's event.
ACTIONS: dict[Action, tuple[tuple[ShipmentStatus, ...], ShipmentStatus, str]] = {
    "ship": (UNSHIPPED, "shipped", "request.shipped"),
    "deliver": (("shipped",), "delivered", "request.delivered"),
    "reject": (UNSHIPPED, "rejected", "request.rejected"),
    "release": (UNSHIPPED, "cancelled", "request.unassigned"),
}
RELEASED = worded("released", "An operator released the shipment", AFTERMATH)
SHIPMENT_ID = re.compile(rf"{SHIPMENT_PREFIX}([0-9]{{1,18}})")


def get_shipment(service: Service, caller: Caller, name: str) -> View:
    with service.database.read() as connection:
        return _views(connection, caller, [_find(connection, caller, name)])[0]


def list_shipments(
    service: Service,
    caller: Caller,
    page: PageQuery,
    status: Collection[str] = (),
    supplier: str | None = None,
    customer: str | None = None,
    request: str | None = None,
    window: str | None = None,
) -> View:
    """Rejected and cancelled ones are listed only when `status` asks for them."""
    columns, statuses = shipments.c, set(status or LIVE)
    with service.database.read() as connection:
        conditions = [
            by_enterprise(connection, caller.network, columns.supplier, supplier),
            by_enterprise(connection, caller.network, columns.customer, customer),
            by_request(connection, caller.network, columns.request_serial, request),
        ]
        if window is not None:
            found = find_windows(connection, caller.network, [key_of(window)]).get(key_of(window))
            conditions.append(columns.window_id == (found.id if found else window))
        if request is None and window is None:
            sides = [true()] if caller.is_operator else [caller.side(columns.supplier), caller.side(columns.customer)]
            ways = [side & (columns.status == one) for side in sides for one in statuses]
        else:
            ways = [caller.side(columns.supplier, columns.customer) & unindexed(columns.status).in_(statuses)]
        rows, after = page_of(connection, shipments, caller.network, page, *conditions, any_of=ways)
        return page_view(_views(connection, caller, rows), after)


def act(service: Service, caller: Caller, name: str, action: Action) -> View:
    allowed, status, event = ACTIONS[action]
    with service.unit_of_work(caller.network) as work:
        row = _find(work.connection, caller, name)
        if action == "release":
            caller.must_be_operator("release a shipment")
        elif action != "deliver" and not caller.sees(row.supplier):
            raise Forbidden(Fault("", f"only its supplier may {action} a shipment"))
        current = _views(work.connection, caller, [row])[0]
        if row.status not in allowed:
            cause = f"shipment {current['id']} is {row.status}; to {action} it, it must be {' or '.join(allowed)}"
            raise Conflict(Fault("", cause), current=current)
        if action == "ship":
            _take_off_stock(work, row, current)

        [entry] = entries_by_serial(work.connection, caller.network, [row.request_serial])
        booking = booking_of(row)._replace(status=status, owed=action == "reject")
        bookings = [booking if other.serial == booking.serial else other for other in entry.bookings]
        after = entry.having((b for b in bookings if b.status != "cancelled"), entry.reasons, work.now)
        work.record(entry, Step(after, event, RELEASED if action == "release" else None))
        if action != "deliver":
            work.calls_for_round(action)
    placing = {} if status in LIVE else {"interval": None, "position": None}
    return current | booking_view(booking, row.request, row.customer) | placing


def _take_off_stock(work: UnitOfWork, row: AnyRow, current: View) -> None:
    held = {item.resource: item.quantity for item in find_stock(work.connection, work.state.id, [row.supplier])}
    for resource, quantity in booking_of(row).lines:
        if (left := held[resource] - quantity) < 0:
            cause = (
                f"{row.supplier!r} holds {from_micros(held[resource])} of {resource!r}, less than the shipment takes"
            )
            raise Conflict(Fault("", cause), current=current)
        work.put([Stock(row.supplier, resource, left)])


def _find(connection: Connection, caller: Caller, name: str) -> AnyRow:
    match = SHIPMENT_ID.fullmatch(key_of(name))
    row = find_shipment(connection, caller.network, int(match[1])) if match else None
    if row is None or not caller.sees(row.supplier, row.customer):
        raise NotFound(Fault("", f"there is no shipment {name!r}"))
    return row


def _views(connection: Connection, caller: Caller, rows: Sequence[AnyRow]) -> list[View]:
    bookings = [booking_of(row) for row in rows]
    placed = placings(connection, caller.network, bookings)
    return [
        booking_view(b, row.request, row.customer) | placed[b.serial] for row, b in zip(rows, bookings, strict=True)
    ]
