"""First come, first served. Plain Python, so it is exact at any size of number and waits for no compiler."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from reallot.solver.problem import NO_SLOT, Ints, Problem

OPEN = -1  # in a partial choice: this job has no option yet


class Loads:
    """What the options taken so far use."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        # A memoryview gives plain ints, several times as fast as indexing an array.
        self.slot, self.time, self.due = problem.slot.data, problem.time.data, problem.due.data
        self.first_use, self.use_row = problem.first_use.data, problem.use_row.data
        self.use_amount, self.slot_length = problem.use_amount.data, problem.slot_length.data
        self.row_left: list[int] = problem.row_capacity.tolist()
        self.slot_left: list[int] = problem.slot_length.tolist()
        self.time_by_due: list[dict[int, int]] = [{} for _ in self.slot_left]

    def fits(self, option: int) -> bool:
        slot, time = self.slot[option], self.time[option]
        if slot != NO_SLOT and time > self.slot_left[slot]:
            return False
        for use in range(self.first_use[option], self.first_use[option + 1]):
            if self.use_amount[use] > self.row_left[self.use_row[use]]:
                return False
        if slot == NO_SLOT or self.due[option] == self.slot_length[slot]:  # it goes last, and delays no other
            return True
        clock = 0
        for due, work in sorted([*self.time_by_due[slot].items(), (self.due[option], time)]):
            clock += work
            if clock > due:
                return False
        return True

    def take(self, option: int) -> None:
        for use in range(self.first_use[option], self.first_use[option + 1]):
            self.row_left[self.use_row[use]] -= self.use_amount[use]
        if (slot := self.slot[option]) != NO_SLOT:
            queue, due = self.time_by_due[slot], self.due[option]
            queue[due] = queue.get(due, 0) + self.time[option]
            self.slot_left[slot] -= self.time[option]

    def take_all(self, options: Ints) -> None:
        """Of options that fit together."""
        problem, taken = self.problem, np.zeros(self.problem.options, np.bool_)
        taken[options] = True
        uses, row_left = np.repeat(taken, np.diff(problem.first_use)), np.array(self.row_left, np.int64)
        np.subtract.at(row_left, problem.use_row[uses], problem.use_amount[uses])
        self.row_left = row_left.tolist()
        timed = options[problem.slot[options] != NO_SLOT]
        for slot, due, time in zip(
            *(c[timed].tolist() for c in (problem.slot, problem.due, problem.time)), strict=True
        ):
            queue = self.time_by_due[slot]
            queue[due] = queue.get(due, 0) + time
            self.slot_left[slot] -= time

    def release(self, option: int) -> None:
        """Undo `take`."""
        for use in range(self.first_use[option], self.first_use[option + 1]):
            self.row_left[self.use_row[use]] += self.use_amount[use]
        if (slot := self.slot[option]) != NO_SLOT:
            queue, due = self.time_by_due[slot], self.due[option]
            if left := queue.pop(due, 0) - self.time[option]:
                queue[due] = left
            self.slot_left[slot] += self.time[option]


def first_come(problem: Problem, partial: Ints, order: Iterable[int] | None = None, loads: Loads | None = None) -> Ints:
    """Give each OPEN job, in `order`, its best option that still fits. A job with none stays OPEN.

    `loads` is empty, and may have rules of its own for what fits.
    """
    choice, is_open = partial.copy(), partial == OPEN
    if not is_open.any():
        return choice
    loads = loads or Loads(problem)
    loads.take_all(partial[~is_open])
    options = np.flatnonzero(is_open[problem.option_job])
    job = problem.option_job[options]
    levels = [level for level in problem.costs[::-1, options] if level.any()]
    ranked = options[np.lexsort((*levels, job))].tolist()
    first = np.searchsorted(job, np.arange(problem.jobs + 1)).tolist()
    for index in np.flatnonzero(is_open).tolist() if order is None else order:
        for option in ranked[first[index] : first[index + 1]]:
            if loads.fits(option):
                loads.take(option)
                choice[index] = option
                break
    return choice


def fitting_part(problem: Problem, partial: Ints, order: Iterable[int]) -> Ints:
    """Keep each job's option, in `order`, as long as it fits; the other jobs become OPEN."""
    choice, loads = np.full(problem.jobs, OPEN, np.int64), Loads(problem)
    for job in order:
        if (option := int(partial[job])) != OPEN and loads.fits(option):
            loads.take(option)
            choice[job] = option
    return choice
