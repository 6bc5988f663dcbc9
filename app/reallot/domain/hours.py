"""Weekly hours, and the moments that they come to in a time zone."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple, NewType, get_args
from zoneinfo import ZoneInfo

from reallot.domain.units import LAST_MOMENT, Moment

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEK: tuple[Weekday, ...] = get_args(Weekday)
ClockTime = NewType("ClockTime", int)  # seconds after midnight, as the wall clock shows them

ONE_DAY = timedelta(days=1)
FIRST_DAY, LAST_DAY = date(1971, 1, 1), date(9998, 12, 29)  # a night shift on the last still ends by LAST_MOMENT


class Spell(NamedTuple):
    """One day's hours."""

    start: Moment
    end: Moment
    day: date


@dataclass(frozen=True, slots=True, kw_only=True)
class WeeklyHours:
    days: tuple[Weekday, ...]  # those on which a spell starts; never empty
    from_: ClockTime
    to: ClockTime  # on the next day, if it is at or before `from_`
    first: date | None = None
    last: date | None = None
    closed: tuple[date, ...] = ()

    @property
    def clock_span(self) -> tuple[timedelta, timedelta]:
        """A spell's start and end, from the midnight that begins its day."""
        return timedelta(seconds=self.from_), timedelta(days=self.to <= self.from_, seconds=self.to)

    def working_days(self, since: date, *, backwards: bool = False) -> Iterator[date]:
        first, last = max(self.first or FIRST_DAY, FIRST_DAY), min(self.last or LAST_DAY, LAST_DAY)
        day, step = (min(since, last), -ONE_DAY) if backwards else (max(since, first), ONE_DAY)
        closed = set(self.closed)
        while first <= day <= last:
            if WEEK[day.weekday()] in self.days and day not in closed:
                yield day
            day += step

    def spells(self, zone: str, since: date, *, backwards: bool = False) -> Iterator[Spell]:
        """A spell that lies wholly in the time that a clock change skips does not take place."""
        opens, closes = self.clock_span
        for day in self.working_days(since, backwards=backwards):
            if (start := _moment(zone, day, opens)) < (end := _moment(zone, day, closes)):
                yield Spell(start, end, day)

    def first_clash(self, other: WeeklyHours) -> date | None:
        """The first day on which one of its spells overlaps one of the other's, by the wall clock."""
        (opens, closes), (other_opens, other_closes) = self.clock_span, other.clock_span
        shifts = [s for s in (-ONE_DAY, timedelta(), ONE_DAY) if opens < s + other_closes and s + other_opens < closes]
        # The pattern repeats each week, and each holiday can hide one clash at the most.
        days_to_try = len(WEEK) * (2 + len(self.closed) + len(other.closed))
        closed = set(other.closed)
        for _, day in zip(range(days_to_try), self.working_days((other.first or FIRST_DAY) - ONE_DAY), strict=False):
            for near in (day + shift for shift in shifts):
                in_force = (other.first or FIRST_DAY) <= near <= (other.last or LAST_DAY)
                if in_force and WEEK[near.weekday()] in other.days and near not in closed:
                    return day
        return None


def day_of(moment: int, zone: str) -> date:
    return datetime.fromtimestamp(min(moment, LAST_MOMENT), ZoneInfo(zone)).date()


@lru_cache(2**16)
def _moment(zone: str, day: date, clock: timedelta) -> Moment:
    """`zoneinfo` moves a skipped time forward, and takes the first of a repeated one."""
    return Moment(int((datetime(day.year, day.month, day.day, tzinfo=ZoneInfo(zone)) + clock).timestamp()))
