"""A customer's receiving hours. Goods that reach a closed gate arrive when it next opens."""

from __future__ import annotations

from typing import NamedTuple

from reallot.domain.hours import ONE_DAY, WeeklyHours, day_of
from reallot.domain.units import LAST_MOMENT, NEVER, Moment


class Gate(NamedTuple):
    hours: tuple[WeeklyHours, ...] = ()  # with none, it is always open
    zone: str = "UTC"

    def arrival(self, reached: int) -> Moment:
        """NEVER where it does not open again. Its closing moment still counts as open."""
        if reached > LAST_MOMENT:
            return NEVER
        if not self.hours:
            return Moment(reached)
        since = day_of(reached, self.zone) - 2 * ONE_DAY
        openings = (
            next((spell.start for spell in hours.spells(self.zone, since) if spell.end >= reached), NEVER)
            for hours in self.hours
        )
        return Moment(max(reached, min(openings)))

    def last_reach(self, by: Moment) -> Moment:
        """The last moment at which goods may reach it and still arrive by then; 0 where there is none."""
        by = min(by, LAST_MOMENT)
        if not self.hours:
            return by
        until = day_of(by, self.zone) + ONE_DAY
        closings = (
            next((spell.end for spell in hours.spells(self.zone, until, backwards=True) if spell.start <= by), 0)
            for hours in self.hours
        )
        return Moment(min(by, max(closings)))
