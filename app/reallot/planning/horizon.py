"""Which windows go into a model. Most jobs need only the first few of the many that the lookahead allows."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise

import numpy as np
from numpy.typing import NDArray

from reallot.domain.calendar import Dock
from reallot.domain.docks import BusyDocks
from reallot.domain.situation import Situation
from reallot.domain.units import LAST_MOMENT, NEVER
from reallot.domain.window import Window
from reallot.planning.arrays import ints, starts
from reallot.planning.offers import Offers
from reallot.solver import Ints

FEW_WINDOWS = 5  # a dock with no more than these in view has all of them in the model
FEW_OPTIONS = 20_000  # and so has every dock, in a model that even then is this small
MOST_DOCK_PAIRS = 400_000  # of an offer and a dock; past that, a supplier's docks are shared out among its offers
MOST_OPTIONS = 1_500_000  # past that, every dock gives fewer windows; an option takes about 300 bytes
_SPAN = LAST_MOMENT + 2  # an index times this, plus a moment, sorts by index and then by moment


@dataclass
class Horizon:
    """The pairs of an offer and a window that a model considers."""

    windows: list[Window]
    offer: Ints
    window: Ints
    rank: Ints  # the window's among its dock's, from the job's start
    first_hidden: Ints  # by job: the least rank of a usable window that is left out, or NEVER
    index: dict[str, int] = field(init=False)  # of the windows, by id

    def __post_init__(self) -> None:
        self.index = {window.id: index for index, window in enumerate(self.windows)}

    def extend(self, pairs: list[tuple[int, Window, int]]) -> None:
        """With more of (offer, window, rank)."""
        for _, window, _ in pairs:
            if self.index.setdefault(window.id, len(self.windows)) == len(self.windows):
                self.windows.append(window)
        self.offer = np.append(self.offer, ints(offer for offer, _, _ in pairs))
        self.window = np.append(self.window, ints(self.index[window.id] for _, window, _ in pairs))
        self.rank = np.append(self.rank, ints(rank for _, _, rank in pairs))


def find_horizon(
    situation: Situation, offers: Offers, start: Ints, latest: Ints, busy: BusyDocks, spare: int
) -> Horizon:
    """Each dock gives the windows that the expected load would fill, and `spare` more.

    `start` is by job, and `latest` is by offer: the last moment at which it may leave.
    """
    timed = np.flatnonzero(offers.duration > 0)
    supplier, since = offers.supplier[timed], np.minimum(start[offers.job[timed]], LAST_MOMENT)
    names, calendar = list(offers.enterprises), situation.network.calendar
    moments = dict(_moments_by_supplier(supplier, since))
    docks = {owner: list(calendar.docks(names[owner]).values()) for owner in moments}
    filled = _windows_filled(situation, offers, timed, docks, moments, busy)

    windows: list[Window] = []
    counts, depths, in_view = [], [], []
    for owner, row in docks.items():
        for dock in row:
            most = dock.in_view(situation.network.settings.lookahead)
            depth = most if filled is None or _has_few(dock, most, moments[owner][0]) else filled[owner] + spare
            found = _first_windows(dock, moments[owner], min(most, depth + 1))  # one more tells whether any is hidden
            windows += found
            counts.append(len(found))
            depths.append(min(most, depth))
            in_view.append(most)

    dock_counts = np.zeros(len(names), np.int64)
    dock_counts[list(docks)] = [len(row) for row in docks.values()]
    pair, dock_index, sees_all = _docks_seen(dock_counts, supplier)
    ends = np.repeat(np.arange(len(counts)), counts) * _SPAN + ints(min(w.end, LAST_MOMENT) for w in windows)
    first = np.searchsorted(ends, dock_index * _SPAN + since[pair], "right")
    ahead = np.minimum(starts(ints(counts))[dock_index + 1] - first, ints(in_view)[dock_index])
    shown = np.minimum(ahead, ints(depths)[dock_index])
    if shown.sum() > MOST_OPTIONS:
        shown = np.minimum(shown, max(1, MOST_OPTIONS // len(shown)))

    hiding = np.flatnonzero(shown < ahead)
    hiding = hiding[ints(w.start for w in windows)[first[hiding] + shown[hiding]] <= latest[timed[pair[hiding]]]]
    first_hidden = np.full(len(start), NEVER, np.int64)
    np.minimum.at(first_hidden, offers.job[timed[pair[hiding]]], shown[hiding])
    first_hidden[offers.job[timed[~sees_all]]] = 0

    owner_of = np.repeat(np.arange(len(pair)), shown)
    rank = np.arange(len(owner_of)) - starts(shown)[owner_of]
    return Horizon(windows, timed[pair[owner_of]], first[owner_of] + rank, rank, first_hidden)


def _docks_seen(dock_counts: Ints, supplier: Ints) -> tuple[Ints, Ints, NDArray[np.bool_]]:
    """Pairs of an offer and a dock; and by offer, whether it has all of its supplier's."""
    count = seen = dock_counts[supplier]
    if count.sum() > MOST_DOCK_PAIRS:
        seen = np.minimum(count, max(1, MOST_DOCK_PAIRS // len(count)))
    pair = np.repeat(np.arange(len(seen)), seen)
    nth = np.arange(len(pair)) - starts(seen)[pair]
    if (seen < count).any():  # a supplier's offers take its docks in turn
        nth = (nth + (np.argsort(np.argsort(supplier, kind="stable")) * seen)[pair]) % count[pair]
    return pair, starts(dock_counts)[supplier[pair]] + nth, seen == count


def _moments_by_supplier(supplier: Ints, since: Ints) -> Iterator[tuple[int, list[int]]]:
    """The distinct starts of the jobs that each supplier could send, in order."""
    if len(since) and since.min() == since.max():
        yield from ((owner, [int(since[0])]) for owner in np.flatnonzero(np.bincount(supplier)).tolist())
        return
    owners, moments = np.divmod(np.unique(supplier * _SPAN + since), _SPAN)
    for begin, end in pairwise([*np.flatnonzero(np.diff(owners, prepend=-1)).tolist(), len(owners)]):
        yield int(owners[begin]), moments[begin:end].tolist()


def _has_few(dock: Dock, in_view: int, moment: int) -> bool:
    return in_view <= FEW_WINDOWS or not (dock.schedules or any(islice(dock.ahead(moment), FEW_WINDOWS, None)))


def _windows_filled(
    situation: Situation,
    offers: Offers,
    timed: Ints,
    docks: dict[int, list[Dock]],
    moments: dict[int, list[int]],
    busy: BusyDocks,
) -> Ints | None:
    """By supplier: how many of each dock's windows are expected to fill. None where the model can hold them all.

    A job's work is spread over its offers. Jobs spill over from a crowded supplier to their others, so those
    count as crowded too.
    """
    lookahead, supplier, job = situation.network.settings.lookahead, offers.supplier[timed], offers.job[timed]
    offered = np.bincount(supplier, minlength=len(offers.enterprises))
    if sum(int(offered[o]) * dock.in_view(lookahead) for o, row in docks.items() for dock in row) <= FEW_OPTIONS:
        return None
    chance = 1 / np.bincount(offers.job)[job] if offers.chance is None else offers.chance[timed]
    load = np.bincount(supplier, offers.duration[timed] * chance, len(offered))
    filled = np.zeros(len(offered), np.int64)
    for owner, row in docks.items():
        ahead = [islice(dock.ahead(moments[owner][0]), dock.in_view(lookahead)) for dock in row]
        left = load[owner]
        while left > 0 and (windows := [window for rest in ahead for window in islice(rest, 1)]):
            left -= sum(slot.end - slot.opens for w in windows for slot in busy.slots(w, situation.earliest))
            filled[owner] += 1
    by_job = np.zeros(job.max() + 1, np.int64)
    np.maximum.at(by_job, job, filled[supplier])
    np.maximum.at(filled, supplier, by_job[job])
    return filled


def _first_windows(dock: Dock, moments: list[int], count: int) -> list[Window]:
    """In time order, the dock's first `count` windows from each of the moments."""
    found: list[Window] = []
    passed = 0
    for moment in moments:
        while passed < len(found) and found[passed].end <= moment:
            passed += 1
        if missing := count - (len(found) - passed):
            found += (more := list(islice(dock.ahead(max(moment, found[-1].end) if found else moment), missing)))
            if len(more) < missing:
                break
    return found
