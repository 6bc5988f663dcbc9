"""Gives the jobs of one slot their times."""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from typing import NamedTuple

from app.dispatch.windows import gaps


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
    hopeful = [(t.told, t) for t in tasks if t.told is not None and opens <= t.told <= t.due - t.duration]
    kept: dict[Task, int] = {}

    def keep(group: list[tuple[int, Task]]) -> None:
        # Halving finds the few that must move with few trials.
        trial = kept | {task: told for told, task in group}
        if _around(opens, end, tasks, trial) is not None:
            kept.update(trial)
        elif len(group) > 1:
            keep(group[: len(group) // 2])
            keep(group[len(group) // 2 :])

    if not hopeful:
        return _pack(opens, tasks)
    keep(sorted(hopeful, key=lambda pair: pair[1].rank))
    times = dict(kept)
    for gap_opens, row in (_around(opens, end, tasks, kept) or {}).items():
        times |= _pack(gap_opens, row)
    return times


def _around(opens: int, end: int, tasks: Sequence[Task], kept: dict[Task, int]) -> dict[int, list[Task]] | None:
    """The other tasks by the gap that takes them, earliest due time first; None if one finds no gap."""
    busy = [(start, start + task.duration) for task, start in kept.items()]
    free = list(gaps(opens, end, busy))
    if sum(stop - start for start, stop in [*free, *busy]) != end - opens:
        return None  # kept tasks overlap, since one has grown longer
    clocks = [start for start, _ in free]
    rows: dict[int, list[Task]] = {}
    for task in sorted((t for t in tasks if t not in kept), key=lambda t: (t.due, -t.duration, t.rank)):
        for index, (start, stop) in enumerate(free):
            if clocks[index] + task.duration <= min(stop, task.due):
                clocks[index] += task.duration
                rows.setdefault(start, []).append(task)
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
