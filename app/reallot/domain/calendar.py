"""Each dock's windows in time order. Those that schedules make are worked out when they are asked for."""

from __future__ import annotations

import heapq
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, repeat
from operator import attrgetter

from reallot.domain.hours import ONE_DAY, day_of
from reallot.domain.units import DAY, NEVER, Moment, Seconds
from reallot.domain.window import Schedule, Window, made_id, made_id_readings

# A schedule never runs out, so whatever the lookahead, no more of its dock's windows than these are in view.
MOST_SCHEDULED_AHEAD = 400
# A made window is shorter than this. A stated one that ended longer ago can replace none that is still to end.
LONGEST_MADE_WINDOW = Seconds(2 * DAY)


@dataclass(slots=True, eq=False)
class Dock:
    supplier: str
    name: str
    zone: str
    overridden: Callable[[str], bool]  # of a made window's id: whether it was moved or withdrawn
    stated: list[Window] = field(default_factory=list)  # in time order
    schedules: list[Schedule] = field(default_factory=list)

    def ahead(self, moment: int) -> Iterator[Window]:
        """The windows that end after the moment. With a schedule they may never run out."""
        stated = map(self.stated.__getitem__, range(self._first_stated(moment), len(self.stated)))
        return heapq.merge(stated, self.made(moment), key=attrgetter("start")) if self.schedules else stated

    def in_view(self, lookahead: int) -> int:
        return min(lookahead, MOST_SCHEDULED_AHEAD) if self.schedules else lookahead

    def rank(self, window: Window, moment: int) -> int:
        """How many of the windows that end after the moment come before this one."""
        if not self.schedules:
            return max(0, self._first_stated(window.start) - self._first_stated(moment))
        ahead = enumerate(islice(self.ahead(moment), MOST_SCHEDULED_AHEAD))
        return next((rank for rank, other in ahead if other.start >= window.start), MOST_SCHEDULED_AHEAD)

    def made(self, moment: int) -> Iterator[Window]:
        """Those that its schedules make and that end after the moment, less those that others have replaced."""
        since, free_from = day_of(moment, self.zone) - 2 * ONE_DAY, Moment(0)
        spells = (zip(schedule.spells(self.zone, since), repeat(schedule.id)) for schedule in self.schedules)
        for (start, end, day), schedule in heapq.merge(*spells):
            # A clock change can push the end of one shift past the start of the next.
            start, free_from = max(start, free_from), max(end, free_from)
            if end > max(start, moment) and not self._is_stated_over(start, end):  # noqa: SIM102
                if not self.overridden(name := made_id(schedule, self.supplier, day)):
                    yield Window(name, self.supplier, start, end, self.name)

    def _is_stated_over(self, start: Moment, end: Moment) -> bool:
        return (first := self._first_stated(start)) < len(self.stated) and self.stated[first].start < end

    def _first_stated(self, moment: int) -> int:
        return bisect_right(self.stated, moment, key=attrgetter("end"))


class Calendar:
    """Of records that no longer change: it keeps what it has worked out."""

    def __init__(
        self,
        windows: Mapping[str, Window],
        schedules: Iterable[Schedule],
        overridden: Collection[str],
        suppliers: Collection[str],
        zone_of: Callable[[str], str],
    ) -> None:
        self._windows, self._overridden, self._suppliers, self._zone_of = windows, overridden, suppliers, zone_of
        self._stated: dict[str, list[Window]] = defaultdict(list)
        for window in windows.values():
            self._stated[window.supplier].append(window)
        self._schedules: dict[str | None, list[Schedule]] = defaultdict(list)
        for schedule in schedules:
            self._schedules[schedule.supplier].append(schedule)
        self._docks: dict[str, dict[str, Dock]] = {}
        self._made: dict[tuple[str, str], Window | None] = {}

    def docks(self, supplier: str) -> dict[str, Dock]:
        """By name."""
        if supplier not in self._docks:
            stated, schedules = self._stated.get(supplier, []), self._schedules_of(supplier)
            names = dict.fromkeys([*(window.dock for window in stated), *(schedule.dock for schedule in schedules)])
            docks = {name: Dock(supplier, name, self._zone_of(supplier), self._is_overridden) for name in names}
            for window in sorted(stated, key=attrgetter("start")):
                docks[window.dock].stated.append(window)
            for schedule in schedules:
                docks[schedule.dock].schedules.append(schedule)
            self._docks[supplier] = docks
        return self._docks[supplier]

    def dock_of(self, window: Window) -> Dock:
        return self.docks(window.supplier)[window.dock]

    def window(self, supplier: str, name: str) -> Window | None:
        """The supplier's window of this id, stated or made, as it stands."""
        if (stated := self._windows.get(name)) is not None:
            return stated if stated.supplier == supplier else None
        if (supplier, name) not in self._made:
            self._made[supplier, name] = self._find_made(supplier, name)
        return self._made[supplier, name]

    def next_end(self, moment: int) -> Moment:
        """When a window next ends, and so brings another into view; NEVER where none does."""
        stated = self._stated_ends[(first := bisect_right(self._stated_ends, moment)) : first + 1]
        made = (
            next((s.end for s in schedule.spells(zone, day_of(moment, zone) - 2 * ONE_DAY) if s.end > moment), NEVER)
            for schedule, zone in self._schedules_in_use
        )
        return min([NEVER, *stated, *made])

    @cached_property
    def _stated_ends(self) -> list[Moment]:
        return sorted(window.end for window in self._windows.values())

    @cached_property
    def _schedules_in_use(self) -> list[tuple[Schedule, str]]:
        suppliers = self._suppliers if self._schedules else ()
        in_use = {(s.id, self._zone_of(supplier)): s for supplier in suppliers for s in self._schedules_of(supplier)}
        return [(schedule, zone) for (_, zone), schedule in in_use.items()]

    def _schedules_of(self, supplier: str) -> list[Schedule]:
        return self._schedules.get(supplier) or self._schedules.get(None, [])

    def _is_overridden(self, name: str) -> bool:
        return name in self._windows or name in self._overridden

    def _find_made(self, supplier: str, name: str) -> Window | None:
        schedules = {schedule.id: schedule for schedule in self._schedules_of(supplier)}
        for schedule_id, owner, day in made_id_readings(name):
            if owner == supplier and (schedule := schedules.get(schedule_id)):
                dock = self.docks(supplier)[schedule.dock]
                if spell := next(schedule.spells(dock.zone, day), None):
                    return next((w for w in islice(dock.made(spell.end - 1), 1) if w.id == name), None)
        return None


def docks(windows: Iterable[Window]) -> list[list[Window]]:
    """Each dock's stated windows in time order."""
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
