"""The one problem that every engine solves."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int64]

NO_SLOT = -1
# No level's total and no row's total demand reaches this, so sums and their differences fit in int64.
MAX_TOTAL = 2**62


@dataclass(frozen=True, eq=False)
class Problem:
    """Choose one option for each job, and minimise the levels of cost in order.

    An option may take time in one slot. A slot works on one job at a time from moment 0, and each job must end by its
    option's `due`; that holds exactly when it holds in order of `due`. An option may also draw on rows, each with a
    capacity. Leaving a job out is an option like any other: it takes nothing, and costs 1 in an early level.

    All numbers are non-negative. A *choice* is an array with each job's option, as an index into all options.
    """

    first_option: Ints  # job j has the options first_option[j] : first_option[j + 1]
    costs: Ints  # [level, option]
    slot: Ints  # by option; NO_SLOT where it takes no time
    time: Ints  # by option
    due: Ints  # by option; at most its slot's length
    slot_length: Ints
    first_use: Ints  # option o has the uses first_use[o] : first_use[o + 1], each on another row
    use_row: Ints
    use_amount: Ints
    row_capacity: Ints

    @classmethod
    def from_matrices(cls, cost: ArrayLike, time: ArrayLike, capacity: ArrayLike) -> Problem:
        """A generalized assignment problem from [supplier, request] matrices. A supplier is a slot."""
        cost, time, capacity = (np.asarray(array, np.int64) for array in (cost, time, capacity))
        suppliers, jobs = cost.shape
        slot = np.tile(np.arange(suppliers, dtype=np.int64), jobs)
        nothing = np.zeros(0, np.int64)
        return cls(
            first_option=np.arange(jobs + 1, dtype=np.int64) * suppliers,
            costs=np.ascontiguousarray(cost.T).reshape(1, -1),
            slot=slot,
            time=time.T.ravel(),
            due=capacity[slot],
            slot_length=capacity,
            first_use=np.zeros(len(slot) + 1, np.int64),
            use_row=nothing,
            use_amount=nothing,
            row_capacity=nothing,
        )

    @property
    def jobs(self) -> int:
        return len(self.first_option) - 1

    @property
    def options(self) -> int:
        return len(self.slot)

    @property
    def levels(self) -> int:
        return len(self.costs)

    @cached_property
    def option_job(self) -> Ints:
        return np.repeat(np.arange(self.jobs, dtype=np.int64), np.diff(self.first_option))

    def objective(self, choice: Ints) -> tuple[int, ...]:
        return tuple(self.costs[:, choice].sum(axis=1).tolist())
