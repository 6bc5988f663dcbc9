"""Finds the open requests that bear on a newcomer, without going through all of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from reallot.domain.lifecycle import Entry


class EntryIndex:
    """It holds serials."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self.jobs = 0
        self.unplanned: set[int] = set()
        self.held_back: set[int] = set()  # by a reserve
        self._by_supplier: dict[str, set[int]] = defaultdict(set)
        for entry in entries:
            self.add(entry)

    def booked_at(self, suppliers: Iterable[str]) -> set[int]:
        return set().union(*(self._by_supplier.get(supplier, ()) for supplier in suppliers))

    def add(self, entry: Entry) -> None:
        self.jobs += len(entry.open_jobs)
        for group in self._groups_of(entry):
            group.add(entry.serial)

    def remove(self, entry: Entry) -> None:
        self.jobs -= len(entry.open_jobs)
        for group in self._groups_of(entry):
            group.discard(entry.serial)

    def _groups_of(self, entry: Entry) -> list[set[int]]:
        groups = [self._by_supplier[booking.supplier] for booking in entry.bookings]
        if entry.unplanned:
            groups.append(self.unplanned)
        if any(reason.code == "held_back" for reason in entry.reasons.values()):
            groups.append(self.held_back)
        return groups
