"""Gives the jobs of one slot their times."""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from typing import NamedTuple


class Task(NamedTuple):
    rank: tuple[int, int]  # urgency, then age: the lower goes first. No two are equal.
    duration: int
    due: int
    told: int | None = None  # the time that its customer already has


def fits(opens: int, tasks: Sequence[Task]) -> bool:
    """Whether some order meets every due time; if any does, the order of due times does."""
    clock = opens
    for task in sorted(tasks, key=lambda task: task.due):
        clock += task.duration
        if clock > task.due:
            return False
    return True


def timetable(opens: int, end: int, tasks: Sequence[Task]) -> dict[Task, int]:
    """Start times for tasks that fit. Times already told are kept where the others can be placed around them."""
    queue = sorted(tasks, key=lambda task: (task.due, -task.duration, task.rank))
    told = {n: t.told for n, t in enumerate(queue) if t.told is not None and opens <= t.told <= t.due - t.duration}
    kept: dict[int, int] = {}  # start times, by place in the queue

    def keep(group: list[int]) -> None:
        # Halving finds the few that must move with few trials.
        trial = kept | {index: told[index] for index in group}
        if _around(opens, end, queue, trial) is not None:
            kept.update(trial)
        elif len(group) > 1:
            keep(group[: len(group) // 2])
            keep(group[len(group) // 2 :])

    if not told:
        return _pack(opens, tasks)
    keep(sorted(told, key=lambda index: queue[index].rank))
    times = {queue[index]: start for index, start in kept.items()}
    for gap_opens, row in (_around(opens, end, queue, kept) or {}).items():
        times |= _pack(gap_opens, row)
    return times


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
            if (finish := gap[1] + task.duration) <= gap[2] and finish <= task.due:
                gap[1] = finish
                rows.setdefault(gap[0], []).append(task)
                break
        else:
            return None
    return rows


def _pack(opens: int, tasks: Sequence[Task]) -> dict[Task, int]:
    """No gaps, in order of rank as far as due times allow.

    Filled from the back with the last-ranked task that may end there (Smith's rule), so a task goes ahead of a
    better-ranked one only if it would be late in that one's place.
    """
    clock = opens + sum(task.duration for task in tasks)
    by_due = sorted(tasks, key=lambda task: task.due)
    may_end: list[tuple[int, int, Task]] = []
    times = {}
    for _ in tasks:
        while by_due and (by_due[-1].due >= clock or not may_end):
            task = by_due.pop()
            heapq.heappush(may_end, (-task.rank[0], -task.rank[1], task))
        task = heapq.heappop(may_end)[2]
        clock -= task.duration
        times[task] = clock
    return times
