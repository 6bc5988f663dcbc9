"""The time that docks can still give. Busy time belongs to the dock, whatever becomes of the window that it was in."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import NamedTuple

from reallot.domain.shipment import Shipment
from reallot.domain.units import Moment
from reallot.domain.window import Window


class Slot(NamedTuple):
    """A stretch of a window that is free for planning."""

    window: Window
    opens: Moment
    end: Moment


class BusyDocks:
    """The time of the shipments that cannot move."""

    def __init__(self, fixed: Iterable[Shipment]) -> None:
        self._spans: dict[tuple[str, str | None], list[tuple[Moment, Moment]]] = defaultdict(list)
        for shipment in fixed:
            self._spans[shipment.supplier, shipment.dock].append((shipment.ship_at, shipment.dock_until))
        self._merged: dict[tuple[str, str], list[tuple[Moment, Moment]]] = {}

    def slots(self, window: Window, since: Moment) -> Iterator[Slot]:
        opens, busy = max(window.start, since), self._of_dock(window.supplier, window.dock)
        for index in range(bisect_right(busy, opens, key=itemgetter(1)), len(busy)):
            start, finish = busy[index]
            if start >= window.end:
                break
            if opens < start:
                yield Slot(window, opens, start)
            opens = finish
        if opens < window.end:
            yield Slot(window, opens, window.end)

    def is_free(self, supplier: str, dock: str, start: Moment, end: Moment) -> bool:
        busy = self._of_dock(supplier, dock)
        return (first := bisect_right(busy, start, key=itemgetter(1))) == len(busy) or busy[first][0] >= end

    def _of_dock(self, supplier: str, dock: str) -> list[tuple[Moment, Moment]]:
        if (supplier, dock) not in self._merged:
            merged = self._merged[supplier, dock] = []
            for start, finish in sorted(self._spans.get((supplier, dock), ())):
                if merged and start <= merged[-1][1]:
                    merged[-1] = merged[-1][0], max(finish, merged[-1][1])
                else:
                    merged.append((start, finish))
        return self._merged[supplier, dock]
