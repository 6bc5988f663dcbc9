"""Counts what customers would have seen, from one state of a request to the next."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from reallot.domain.lifecycle import Entry
from reallot.domain.units import Moment


@dataclass
class ChangesTold:
    moves: int = 0  # to another window
    retimed: int = 0  # inside one
    broken: int = 0

    def count(self, before: Entry, after: Entry) -> None:
        now = {booking.serial: booking for booking in after.live}
        for old in before.live:
            if not _promised(before, old.promised_by) <= _promised(after, old.promised_by):
                self.broken += 1
            elif (new := now.get(old.serial)) is None or (new.supplier, new.window) != (old.supplier, old.window):
                self.moves += 1
            elif new.ship_at != old.ship_at:
                self.retimed += 1


def _promised(entry: Entry, by: Moment) -> Counter[str]:
    amounts = Counter[str]()
    for booking in entry.live:
        if booking.arrive_at <= booking.promised_by <= by:
            amounts.update(dict(booking.lines))
    return amounts
