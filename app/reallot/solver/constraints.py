"""A problem's slots, dues and rows as plain `<=` constraints with non-negative coefficients.

A slot has a constraint for each distinct due d: the jobs that are due by d take at most d together.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from reallot.solver.problem import NO_SLOT, Ints, Problem


@dataclass(frozen=True, eq=False)
class Constraints:
    """The problem's rows come first, and then each slot's dues in rising order.

    An option's time counts in the constraint of its own due, and in every later one of its slot.
    """

    due_constraint: Ints  # by option: the first constraint that its time counts in, or NO_SLOT
    capacity: Ints  # by constraint
    slot_end: Ints  # by constraint: one past the last of its slot; for a row, the next constraint

    @classmethod
    def of(cls, problem: Problem) -> Constraints:
        rows = len(problem.row_capacity)
        timed = np.flatnonzero(problem.slot != NO_SLOT)
        dues = np.unique(problem.due[timed])
        key = problem.slot[timed] * len(dues) + np.searchsorted(dues, problem.due[timed])
        keys = np.unique(key)
        slot, rank = np.divmod(keys, max(1, len(dues)))
        due_constraint = np.full(problem.options, NO_SLOT)
        due_constraint[timed] = rows + np.searchsorted(keys, key)
        slot_end = np.concatenate([np.arange(rows) + 1, rows + np.searchsorted(slot, slot, side="right")])
        return cls(due_constraint, np.concatenate([problem.row_capacity, dues[rank]]), slot_end)


@dataclass(frozen=True, eq=False)
class Rows:
    """Row r holds the entries begin[r] : end[r], and its chosen options' amounts add up to at most capacity[r].

    These are the `Constraints`, written out as a matrix. A slot's rows are prefixes of one run of entries, so memory
    stays linear however many dues there are. Rows that no choice can overload are left out.
    """

    option: Ints  # by entry
    amount: Ints  # by entry
    begin: Ints
    end: Ints
    capacity: Ints
    options: int

    @classmethod
    def of(cls, problem: Problem) -> Rows:
        """The slots' constraints come first here, and the problem's own rows after them."""
        constraints, rows = Constraints.of(problem), len(problem.row_capacity)
        timed = np.flatnonzero(problem.slot != NO_SLOT)
        use_option = np.repeat(np.arange(problem.options), np.diff(problem.first_use))
        dues = len(constraints.capacity) - rows
        row = np.concatenate([constraints.due_constraint[timed] - rows, dues + problem.use_row])
        order = np.argsort(row, kind="stable")
        option = np.concatenate([timed, use_option])[order]
        amount = np.concatenate([problem.time[timed], problem.use_amount])[order]

        starts = np.searchsorted(row[order], np.arange(dues + rows + 1))
        first_of_slot = np.searchsorted(constraints.slot_end[rows:], constraints.slot_end[rows:])
        begin, end = np.concatenate([starts[first_of_slot], starts[dues:-1]]), starts[1:]
        capacity = np.roll(constraints.capacity, -rows)
        binds = _sums(amount, begin, end) > capacity
        return cls(option, amount, begin[binds], end[binds], capacity[binds], problem.options)

    def __len__(self) -> int:
        return len(self.capacity)

    def entries(self, row: int) -> tuple[Ints, Ints]:
        """The row's options and their amounts."""
        span = slice(self.begin[row], self.end[row])
        return self.option[span], self.amount[span]

    def overloads(self, choice: Ints) -> Ints:
        """Each row's load less its capacity: positive where the choice breaks it."""
        chosen = np.zeros(self.options, np.bool_)
        chosen[choice] = True
        return _sums(self.amount * chosen[self.option], self.begin, self.end) - self.capacity


def _sums(amount: Ints, begin: Ints, end: Ints) -> Ints:
    # The running total may wrap around. The difference is still exact, since one row's total fits.
    running = np.zeros(len(amount) + 1, np.int64)
    np.cumsum(amount, out=running[1:])
    return running[end] - running[begin]
