"""A problem as one list of limits, each a sum of amounts that must stay within a capacity.

The rows come first. Then each slot has a limit for each of its distinct dues, in rising order: the jobs due by then
must fit before then. So an option's time counts in the limit of its own due and in every later one of its slot.
"""

from __future__ import annotations

from typing import NamedTuple, TypeVar, cast

import numpy as np

from reallot.solver.compiled import Flags, Floats, entry, inline
from reallot.solver.problem import NO_SLOT, Ints, Problem

Array = TypeVar("Array", Ints, Floats)


class Survey(NamedTuple):
    fits: Flags  # by option: it is within its limits when it is alone
    binds: Flags  # by limit: some choice of such options would break it
    unit: Floats  # by limit: what a typical job takes of it


class Model(NamedTuple):
    first_option: Ints
    option_job: Ints
    first_use: Ints
    use_row: Ints
    use_amount: Ints
    time: Ints  # by option
    due_limit: Ints  # by option: the first limit that its time counts in, or NO_SLOT
    capacity: Ints  # by limit
    slot_end: Ints  # by limit: one past the last limit of its slot; for a row, the next limit

    @classmethod
    def of(cls, problem: Problem) -> Model:
        rows = len(problem.row_capacity)
        timed = np.flatnonzero(problem.slot != NO_SLOT)
        dues = np.unique(problem.due[timed])
        key = problem.slot[timed] * len(dues) + np.searchsorted(dues, problem.due[timed])
        keys = np.unique(key)
        slot, rank = np.divmod(keys, max(1, len(dues)))
        due_limit = np.full(problem.options, NO_SLOT)
        due_limit[timed] = rows + np.searchsorted(keys, key)
        arrays = (
            problem.first_option,
            problem.option_job,
            problem.first_use,
            problem.use_row,
            problem.use_amount,
            problem.time,
            due_limit,
            np.concatenate([problem.row_capacity, dues[rank]]),
            np.concatenate([np.arange(rows) + 1, rows + np.searchsorted(slot, slot, side="right")]),
        )
        # Another layout, or a read-only array, would be another signature to compile.
        return cls(*(np.require(array, np.int64, ("C", "W")) for array in arrays))

    def excess(self, choice: Ints) -> Ints:
        """Load less capacity, by limit. A choice is feasible where none is positive."""
        load = np.zeros_like(self.capacity)
        _add_loads(self, choice, load)
        return load - self.capacity

    def least(self, values: Array) -> Array:
        """For each job, the least of its options' values."""
        return cast(Array, np.minimum.reduceat(values, self.first_option[:-1]))

    def cheapest(self, cost: Floats) -> Ints:
        """The choice of each job's first option of least cost."""
        options = np.flatnonzero(cost == self.least(cost)[self.option_job])
        return options[np.searchsorted(options, self.first_option[:-1])]

    def survey(self) -> Survey:
        fits = np.ones(len(self.time), np.bool_)
        most, jobs, share = np.zeros((3, len(self.capacity)), np.int64)
        _survey(self, fits, most, jobs, share, np.full_like(most, -1))
        return Survey(fits, most > self.capacity, np.maximum(1.0, most / np.maximum(1, jobs)))


@inline
def add_load(model: Model, option: int, load: Ints | Floats) -> None:
    """An option's time goes to the limit of its own due time only, until `carry_loads`."""
    for use in range(model.first_use[option], model.first_use[option + 1]):
        load[model.use_row[use]] += model.use_amount[use]
    if model.due_limit[option] != NO_SLOT:
        load[model.due_limit[option]] += model.time[option]


@inline
def carry_loads(model: Model, load: Ints | Floats) -> None:
    """What is due by one time is also due by each later time of its slot."""
    for limit in range(len(load) - 1):
        if limit + 1 < model.slot_end[limit]:
            load[limit + 1] += load[limit]


@entry
def _add_loads(model: Model, choice: Ints, load: Ints) -> None:
    for option in choice:
        add_load(model, option, load)
    carry_loads(model, load)


@entry
def _survey(model: Model, fits: Flags, most: Ints, jobs: Ints, share: Ints, last_job: Ints) -> None:
    """A job takes one option, so it adds to a limit only the largest of its amounts there: its `share`."""
    for job in range(len(model.first_option) - 1):
        for option in range(model.first_option[job], model.first_option[job + 1]):
            first, end, due = model.first_use[option], model.first_use[option + 1], model.due_limit[option]
            for use in range(first, end):
                fits[option] &= model.use_amount[use] <= model.capacity[model.use_row[use]]
            fits[option] &= due == NO_SLOT or model.time[option] <= model.capacity[due]
            if not fits[option]:
                continue
            dues = 0 if due == NO_SLOT else model.slot_end[due] - due
            for use in range(first, end + dues):
                limit = model.use_row[use] if use < end else due + use - end
                amount = model.use_amount[use] if use < end else model.time[option]
                if last_job[limit] != job:
                    last_job[limit], share[limit] = job, 0
                    jobs[limit] += 1
                if amount > share[limit]:
                    most[limit] += amount - share[limit]
                    share[limit] = amount
