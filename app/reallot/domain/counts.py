"""Counts of stock. One that was made a while ago has what has moved since applied on top."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from reallot.domain.movement import Cause, Movement, StockChange, within_limit
from reallot.domain.network import NOTHING, Stock
from reallot.domain.units import Moment, format_time

CLOCK_SKEW = 5  # seconds by which a caller's clock may be ahead
OPENING, COUNT = Cause("opening"), Cause("count")


def in_the_past(moment: Moment, now: Moment) -> Moment:
    """It raises ValueError for a time to come."""
    if moment > now + CLOCK_SKEW:
        raise ValueError(f"{format_time(moment)} is in the future; it is now {format_time(now)}")
    return min(moment, now)


def last_count(held: Stock | None, movements: Sequence[Movement]) -> Moment:
    """A write with no `as_of` is a count of its own moment, except for the first, whose moment nobody knows."""
    moments = [movement.at for movement in movements if movement.kind in ("count", "removed")]
    return max([*moments, (held and held.as_of) or Moment(0)])


def counted(count: Stock, held: Stock | None, movements: Sequence[Movement]) -> Stock:
    """The stock after the count. `movements` hold all since its `as_of`, and no count is among those."""
    if count.as_of is None:
        is_confirmed = held and held.as_of and held.quantity == count.quantity
        return replace(count, as_of=held.as_of) if held and is_confirmed else count
    since = sum(movement.change for movement in movements if movement.at > count.as_of)
    return replace(count, quantity=within_limit(max(0, count.quantity + since))) if since else count


def change_by_count(held: Stock | None, after: Stock) -> StockChange:
    cause = Cause("count", after.as_of) if after.as_of else COUNT if held else OPENING
    return StockChange(held.quantity if held else NOTHING, after, cause)
