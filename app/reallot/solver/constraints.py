"""A problem's slots, dues and rows as plain `<=` rows with non-negative coefficients."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from reallot.solver.problem import NO_SLOT, Ints, Problem


@dataclass(frozen=True, eq=False)
class Rows:
    """Row r holds the entries begin[r] : end[r], and its chosen options' amounts add up to at most capacity[r].

    A slot has a row for each distinct due d: what is due by d takes at most d. Those rows are prefixes of one run of
    entries, so memory stays linear however many dues there are. Rows that no choice can overload are left out.
    """

    option: Ints  # by entry
    amount: Ints  # by entry
    begin: Ints
    end: Ints
    capacity: Ints
    options: int

    @classmethod
    def of(cls, problem: Problem) -> Rows:
        timed = np.flatnonzero(problem.slot != NO_SLOT)
        use_option = np.repeat(np.arange(problem.options), np.diff(problem.first_use))
        group = np.concatenate([problem.slot[timed], len(problem.slot_length) + problem.use_row])
        limit = np.concatenate([problem.due[timed], problem.row_capacity[problem.use_row]])
        order = np.lexsort((limit, group))
        group, limit = group[order], limit[order]
        option = np.concatenate([timed, use_option])[order]
        amount = np.concatenate([problem.time[timed], problem.use_amount])[order]

        last = np.flatnonzero(np.diff(group, append=-1) | np.diff(limit, append=-1))
        begin, end, capacity = np.searchsorted(group, group[last]), last + 1, limit[last]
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
