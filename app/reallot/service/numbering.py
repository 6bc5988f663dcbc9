"""Where stored shipments stand: their window's number at its dock, and their own in that window."""

from __future__ import annotations

from collections.abc import Iterable

from reallot.domain.lifecycle import LIVE, Booking
from reallot.schemas.shipment import Numbering
from reallot.store.database import Connection
from reallot.store.ranks import intervals, positions


def numberings(connection: Connection, network: int, bookings: Iterable[Booking]) -> dict[int, Numbering]:
    """By each booking's serial."""
    bookings = list(bookings)
    interval = intervals(connection, network, {one.window: one.supplier for one in bookings if one.window})
    position = positions(
        connection, network, {one.serial: one.window for one in bookings if one.window and one.status in LIVE}
    )
    return {
        booking.serial: {"interval": interval.get(booking.window or ""), "position": position.get(booking.serial)}
        for booking in bookings
    }
