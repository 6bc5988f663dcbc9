"""A problem with its numbered `Constraints`, as kernels take it, and the loads that a choice puts on them."""

from __future__ import annotations

from typing import NamedTuple, TypeVar, cast

import numpy as np

from reallot.solver.compiled import Flags, Floats, entry, inline
from reallot.solver.constraints import Constraints
from reallot.solver.problem import NO_SLOT, Ints, Problem

Array = TypeVar("Array", Ints, Floats)


class Analysis(NamedTuple):
    fits: Flags  # by option: it is within its constraints when it is alone
    binds: Flags  # by constraint: some choice of such options would break it
    unit: Floats  # by constraint: what a typical job takes of it


class ConstraintModel(NamedTuple):
    first_option: Ints
    option_job: Ints
    first_use: Ints
    use_row: Ints
    use_amount: Ints
    time: Ints  # by option
    due_constraint: Ints  # these three are as in Constraints
    capacity: Ints
    slot_end: Ints

    @classmethod
    def of(cls, problem: Problem) -> ConstraintModel:
        constraints = Constraints.of(problem)
        arrays = (
            problem.first_option,
            problem.option_job,
            problem.first_use,
            problem.use_row,
            problem.use_amount,
            problem.time,
            constraints.due_constraint,
            constraints.capacity,
            constraints.slot_end,
        )
        # Another layout, or a read-only array, would be another signature to compile.
        return cls(*(np.require(array, np.int64, ("C", "W")) for array in arrays))

    def excess(self, choice: Ints) -> Ints:
        """Load less capacity, by constraint. A choice is feasible where none is positive."""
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

    def analyse(self) -> Analysis:
        fits = np.ones(len(self.time), np.bool_)
        most, jobs, share = np.zeros((3, len(self.capacity)), np.int64)
        _analyse(self, fits, most, jobs, share, np.full_like(most, -1))
        return Analysis(fits, most > self.capacity, np.maximum(1.0, most / np.maximum(1, jobs)))


@inline
def add_load(model: ConstraintModel, option: int, load: Ints | Floats) -> None:
    """An option's time goes to the constraint of its own due time only, until `carry_loads`."""
    for use in range(model.first_use[option], model.first_use[option + 1]):
        load[model.use_row[use]] += model.use_amount[use]
    if model.due_constraint[option] != NO_SLOT:
        load[model.due_constraint[option]] += model.time[option]


@inline
def carry_loads(model: ConstraintModel, load: Ints | Floats) -> None:
    """What is due by one time is also due by each later time of its slot."""
    for constraint in range(len(load) - 1):
        if constraint + 1 < model.slot_end[constraint]:
            load[constraint + 1] += load[constraint]


@entry
def _add_loads(model: ConstraintModel, choice: Ints, load: Ints) -> None:
    for option in choice:
        add_load(model, option, load)
    carry_loads(model, load)


@entry
def _analyse(model: ConstraintModel, fits: Flags, most: Ints, jobs: Ints, share: Ints, last_job: Ints) -> None:
    """A job takes one option, so it adds to a constraint only the largest of its amounts there: its `share`."""
    for job in range(len(model.first_option) - 1):
        for option in range(model.first_option[job], model.first_option[job + 1]):
            first, end, due = model.first_use[option], model.first_use[option + 1], model.due_constraint[option]
            for use in range(first, end):
                fits[option] &= model.use_amount[use] <= model.capacity[model.use_row[use]]
            fits[option] &= due == NO_SLOT or model.time[option] <= model.capacity[due]
            if not fits[option]:
                continue
            dues = 0 if due == NO_SLOT else model.slot_end[due] - due
            for use in range(first, end + dues):
                constraint = model.use_row[use] if use < end else due + use - end
                amount = model.use_amount[use] if use < end else model.time[option]
                if last_job[constraint] != job:
                    last_job[constraint], share[constraint] = job, 0
                    jobs[constraint] += 1
                if amount > share[constraint]:
                    most[constraint] += amount - share[constraint]
                    share[constraint] = amount
