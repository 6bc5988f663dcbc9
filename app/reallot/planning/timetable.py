"""Gives the jobs of one slot their times."""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Sequence
from itertools import accumulate
from operator import attrgetter
from typing import NamedTuple

from reallot.domain.shipment import Shipment
from reallot.domain.units import Seconds
from reallot.domain.window import Window

# With release times, finding a timetable is NP-hard. Up to this many tasks, none is found only where none exists.
EXACT_TASKS = 10


class Task(NamedTuple):
    rank: tuple[int, int]  # urgency, then age: the lower goes first. No two are equal.
    duration: Seconds
    due: int
    told: int | None = None  # the time that its customer already has
    release: int = 0  # it starts no earlier


Times = dict[Task, int]


def told_time(earlier: Shipment, window: Window) -> int | None:
    return earlier.ship_at if (earlier.supplier, earlier.dock) == (window.supplier, window.dock) else None


def timetable(opens: int, end: int, tasks: Sequence[Task]) -> Times | None:
    """Start times, or None if they do not fit. Times already told are kept where the others can go around them."""
    if all(task.told is None for task in tasks):
        return _pack(opens, tasks)
    queue = sorted(tasks, key=_by_due)
    told = {
        index: task.told
        for index, task in enumerate(queue)
        if task.told is not None and max(opens, task.release) <= task.told <= task.due - task.duration
    }
    kept: dict[int, int] = {}  # start times, by place in the queue

    def keep(group: list[int]) -> None:
        # Halving finds the few that must move with few trials.
        trial = kept | {index: told[index] for index in group}
        if _around(opens, end, queue, trial) is not None:
            kept.update(trial)
        elif len(group) > 1:
            keep(group[: len(group) // 2])
            keep(group[len(group) // 2 :])

    keep(sorted(told, key=lambda index: queue[index].rank))
    if not kept:
        return _pack(opens, tasks)
    times = {queue[index]: start for index, start in kept.items()}
    for gap_opens, row in (_around(opens, end, queue, kept) or {}).items():
        times |= _pack(gap_opens, row) or {}
    return times


def _by_due(task: Task) -> tuple[int, int, int, tuple[int, int]]:
    return task.due, task.release, -task.duration, task.rank


def _around(opens: int, end: int, queue: Sequence[Task], kept: dict[int, int]) -> dict[int, list[Task]] | None:
    """The other tasks by the gap that takes them, in the queue's order; None if one finds no gap."""
    free, clock = [], opens  # each gap as [opens, how far it is filled, ends]
    for index in sorted(kept, key=kept.__getitem__):
        if (start := kept[index]) < clock:
            return None  # kept tasks overlap, since one has grown longer
        if start > clock:
            free.append([clock, clock, start])
        clock = start + queue[index].duration
    free.append([clock, clock, end])
    rows: dict[int, list[Task]] = {}
    for index, task in enumerate(queue):
        if index in kept:
            continue
        for gap in free:
            if (finish := max(gap[1], task.release) + task.duration) <= gap[2] and finish <= task.due:
                gap[1] = finish
                rows.setdefault(gap[0], []).append(task)
                break
        else:
            return None
    return rows


def _pack(opens: int, tasks: Sequence[Task]) -> Times | None:
    if all(task.release <= opens for task in tasks):
        return _without_gaps(opens, tasks)
    by_rank, by_due = sorted(tasks, key=lambda task: task.rank), sorted(tasks, key=_by_due)
    found = _without_waiting(opens, by_rank) or _without_waiting(opens, by_due) or _in_order(opens, by_due)
    return found or (_in_any_order(opens, by_rank) if len(tasks) <= EXACT_TASKS else None)


def _in_order(opens: int, order: Iterable[Task]) -> Times | None:
    times, clock = {}, opens
    for task in order:
        times[task] = max(clock, task.release)
        if (clock := times[task] + task.duration) > task.due:
            return None
    return times


def _without_waiting(opens: int, preferred: Sequence[Task]) -> Times | None:
    """Whenever the dock is free, it takes the first preferred task that is released."""
    coming = sorted(range(len(preferred)), key=lambda index: -preferred[index].release)
    released: list[int] = []
    order, clock = [], opens
    while coming or released:
        clock = clock if released else max(clock, preferred[coming[-1]].release)
        while coming and preferred[coming[-1]].release <= clock:
            heapq.heappush(released, coming.pop())
        order.append(preferred[heapq.heappop(released)])
        clock += order[-1].duration
    return _in_order(opens, order)


def _in_any_order(opens: int, tasks: Sequence[Task]) -> Times | None:
    """Dynamic programming over subsets: each keeps the order of its tasks that ends soonest."""
    best: dict[int, tuple[int, tuple[Task, ...]]] = {0: (opens, ())}
    for _ in tasks:
        shorter, best = best, {}
        for subset, (clock, order) in shorter.items():
            rest = [(1 << index, task) for index, task in enumerate(tasks) if not subset >> index & 1]
            finishes = [max(clock, task.release) + task.duration for _, task in rest]
            if all(finish <= task.due for finish, (_, task) in zip(finishes, rest, strict=True)):
                for finish, (bit, task) in zip(finishes, rest, strict=True):
                    if subset | bit not in best or finish < best[subset | bit][0]:
                        best[subset | bit] = finish, (*order, task)
    return next((_in_order(opens, order) for _, order in best.values()), None)


def _without_gaps(opens: int, tasks: Sequence[Task]) -> Times | None:
    """In order of rank as far as due times allow.

    Filled from the back with the last-ranked task that may end there (Smith's rule), so a task goes ahead of a
    better-ranked one only if it would be late in that one's place.
    """
    clock = opens + sum(task.duration for task in tasks)
    by_due = sorted(tasks, key=attrgetter("due"))
    if not tasks or by_due[0].due >= clock:
        order = sorted(tasks)
        return dict(zip(order, accumulate((task.duration for task in order), initial=opens), strict=False))
    may_end: list[tuple[int, int, Task]] = []
    times = {}
    for _ in tasks:
        while by_due and by_due[-1].due >= clock:
            task = by_due.pop()
            heapq.heappush(may_end, (-task.rank[0], -task.rank[1], task))
        if not may_end:
            return None
        task = heapq.heappop(may_end)[2]
        clock -= task.duration
        times[task] = clock
    return times
