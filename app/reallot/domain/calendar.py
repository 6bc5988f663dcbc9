"""The time that docks can still give."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from reallot.domain.network import Network
from reallot.domain.shipment import Shipment
from reallot.domain.window import Window


class Slot(NamedTuple):
    """A stretch of a window that is free for planning."""

    window: Window
    opens: int
    end: int
    delay: int
    usable: bool  # False past the lookahead, where only shipments promised in this window may stay


def docks(windows: Iterable[Window]) -> list[list[Window]]:
    """Each dock's windows in time order."""
    by_dock = defaultdict(list)
    for window in windows:
        by_dock[window.supplier, window.dock].append(window)
    return [sorted(row, key=lambda window: window.start) for row in by_dock.values()]


def overlaps(windows: Iterable[Window]) -> Iterator[tuple[Window, Window]]:
    for row in docks(windows):
        furthest = row[0]
        for window in row[1:]:
            if window.start < furthest.end:
                yield furthest, window
            furthest = max(furthest, window, key=lambda w: w.end)


def live_windows(network: Network, now: int) -> dict[str, Slot]:
    """What remains of each window that has not ended."""
    settings, slots = network.settings, {}
    for row in docks(window for window in network.windows.values() if window.end > now):
        for rank, window in enumerate(row):
            opens = max(now, window.start)
            delay = rank + (opens - now) // settings.patience
            slots[window.id] = Slot(window, opens, window.end, delay, rank < settings.lookahead)
    return slots


def _gaps(opens: int, end: int, busy: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    for start, finish in sorted(busy):
        if opens < min(start, end):
            yield opens, min(start, end)
        opens = max(opens, finish)
    if opens < end:
        yield opens, end


def free_slots(windows: Iterable[Slot], fixed: Iterable[Shipment]) -> list[Slot]:
    """The windows, less the time of the shipments that cannot move."""
    busy = defaultdict(list)
    for shipment in fixed:
        busy[shipment.window].append((shipment.ship_at, shipment.arrive_at))
    return [
        Slot(window, *gap, delay, usable)
        for window, opens, end, delay, usable in windows
        for gap in _gaps(opens, end, busy.get(window.id, ()))
    ]
