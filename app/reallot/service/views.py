"""Stored requests and shipments as users read them."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from sqlalchemy import Connection

from reallot.domain.lifecycle import LIVE, Booking, Entry
from reallot.domain.units import NEVER, format_time, from_cents
from reallot.schemas.views import View, lines_view, reason_view, request_view
from reallot.store.requests import positions
from reallot.store.supply import intervals

SHIPMENT_PREFIX = "s-"


def booking_view(booking: Booking, request: str, customer: str) -> View:
    return {
        "id": f"{SHIPMENT_PREFIX}{booking.serial}",
        "status": booking.status,
        "overdue": booking.status == "overdue",
        "request": request,
        "customer": customer,
        "supplier": booking.supplier,
        "window": booking.window,
        "cost": from_cents(booking.cost),
        "ship_at": format_time(booking.ship_at),
        "arrive_at": format_time(booking.arrive_at),
        "promised_by": None if booking.promised_by == NEVER else format_time(booking.promised_by),
        "lines": lines_view(booking.lines),
    }


def state_view(entry: Entry, *, discreet: bool) -> View:
    request = entry.request
    return {
        "status": entry.status,
        "shipments": [booking_view(booking, request.id, request.customer) for booking in entry.live],
        "reasons": [reason_view(part, reason, discreet=discreet) for part, reason in entry.reasons.items()],
    }


def placings(connection: Connection, network: int, bookings: Iterable[Booking]) -> dict[int, View]:
    """Each booking's `interval` and `position`. They shift as neighbours come and go, so they are not stored."""
    bookings = list(bookings)
    placed = {booking.serial: booking.window for booking in bookings if booking.window and booking.status in LIVE}
    interval, position = intervals(connection, network, set(placed.values())), positions(connection, network, placed)
    return {
        booking.serial: {"interval": interval.get(booking.window or ""), "position": position.get(booking.serial)}
        for booking in bookings
    }


def pending_view(entry: Entry) -> View:
    """A pending request has no shipment to number, so its view needs no query."""
    return _entry_view(entry, state_view(entry, discreet=True))


def _entry_view(entry: Entry, state: View) -> View:
    return request_view(entry.request) | {"created_at": format_time(entry.created_at)} | state


def entry_views(connection: Connection, network: int, entries: Collection[Entry], *, discreet: bool) -> list[View]:
    placed = placings(connection, network, (booking for entry in entries for booking in entry.live))
    views = []
    for entry in entries:
        state = state_view(entry, discreet=discreet)
        for shipment, booking in zip(state["shipments"], entry.live, strict=True):
            shipment |= placed[booking.serial]
        views.append(_entry_view(entry, state))
    return views


def page_view(items: Iterable[object], after: int | None = None) -> View:
    return {"items": list(items), "next": None if after is None else str(after)}
