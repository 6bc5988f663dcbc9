"""Where stored shipments stand: their window's number at its dock, and their own in that window."""

from __future__ import annotations

from collections.abc import Iterable

from reallot.domain.lifecycle import LIVE, Booking
from reallot.schemas.shipment import Numbering
from reallot.store.database import Connection
from reallot.store.shipments import positions
from reallot.store.windows import intervals


def numberings(connection: Connection, network: int, bookings: Iterable[Booking]) -> dict[int, Numbering]:
    """By each booking's serial."""
    bookings = list(bookings)
    placed = {booking.serial: booking.window for booking in bookings if booking.window and booking.status in LIVE}
    interval, position = intervals(connection, network, set(placed.values())), positions(connection, network, placed)
    return {
        booking.serial: {
            "interval": interval.get(booking.window or ""),
            "position": position.get(booking.serial),
        }
        for booking in bookings
    }
