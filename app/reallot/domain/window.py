"""When a dock works: a window that is stated, or a schedule that makes one each working day."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from reallot.domain.hours import WeeklyHours
from reallot.domain.units import Moment


@dataclass(frozen=True, slots=True)
class Window:
    id: str
    supplier: str
    start: Moment
    end: Moment
    dock: str = "main"


@dataclass(frozen=True, slots=True, kw_only=True)
class Schedule(WeeklyHours):
    id: str
    supplier: str | None = None  # with none, it serves each enterprise that has no schedule of its own
    dock: str = "main"


def made_id(schedule: str, supplier: str, day: date) -> str:
    return f"{schedule}/{supplier}/{day}"


def made_id_readings(name: str) -> Iterator[tuple[str, str, date]]:
    """Each schedule, supplier and day that would make this id. There are several where an id holds a slash."""
    *words, last = name.split("/")
    with suppress(ValueError):
        if str(day := date.fromisoformat(last)) == last:
            yield from (("/".join(words[:cut]), "/".join(words[cut:]), day) for cut in range(1, len(words)))
