"""When a record may be removed: not while an open request, or a shipment that has not arrived, needs it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from reallot.domain.lifecycle import UNSHIPPED, Booking, Entry
from reallot.domain.network import Enterprise, Lane, Stock
from reallot.domain.request import Request
from reallot.domain.resource import Resource
from reallot.errors import Conflict, Fault

Removable = Enterprise | Resource | Lane | Stock
MOST_NAMED = 20


def check_unneeded(record: Removable, entries: Iterable[Entry], shipment_id: Callable[[Booking], str]) -> None:
    """`entries` are the requests that are open, or whose goods are on the way."""
    if faults := [Fault("", cause) for entry in entries for cause in _needs(record, entry, shipment_id)]:
        raise Conflict(*faults[:MOST_NAMED])


def _needs(record: Removable, entry: Entry, shipment_id: Callable[[Booking], str]) -> Iterator[str]:
    request = entry.request
    if entry.is_open and _request_needs(record, request):
        yield f"request {request.id!r} is open and needs it; change or cancel that first"
        return
    for booking in entry.bookings:
        if _shipment_needs(record, booking, request):
            remedy = "deliver" if booking.status == "shipped" else "ship or reject"
            yield f"shipment {shipment_id(booking)} of request {request.id!r} needs it; {remedy} that first"


def _request_needs(record: Removable, request: Request) -> bool:
    match record:
        case Enterprise(id=name):
            return name in (request.customer, request.supplier, *(request.costs or ()))
        case Resource(id=name):
            return name in request.asked
    return False


def _shipment_needs(record: Removable, booking: Booking, request: Request) -> bool:
    """One that has left no longer needs its lane or its supplier's stock."""
    unshipped, goods = booking.status in UNSHIPPED, dict(booking.lines)
    under_way = unshipped or booking.owed or booking.status == "shipped"
    match record:
        case Enterprise(id=name):
            return under_way and name in (booking.supplier, request.customer)
        case Resource(id=name):
            return under_way and name in goods
        case Lane():
            return unshipped and (record.supplier, record.customer) == (booking.supplier, request.customer)
        case Stock():
            return unshipped and record.enterprise == booking.supplier and record.resource in goods
