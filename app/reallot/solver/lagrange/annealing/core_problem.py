"""The core problem: the part that is in play at one temperature, packed for the annealer.

An option far dearer at the current prices than the one its job has would never be taken, and a job with one option
left cannot move. Late in a search that is most of them.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reallot.solver.compiled import Flags, Floats, entry, inline
from reallot.solver.lagrange.constraint_model import ConstraintModel
from reallot.solver.problem import NO_SLOT, Ints


class CoreProblem(NamedTuple):
    """Jobs, options and constraints are numbered afresh. An option's time is one more use for each due watched."""

    jobs: Ints  # these three give the model's numbers
    options: Ints
    constraints: Ints
    first_option: Ints
    cost: Floats
    first_use: Ints
    use_constraint: Ints
    use_amount: Ints
    use_job: Ints

    def groups(self) -> Ints:
        """For each job, the first job of its group. Jobs of different groups share no constraint."""
        leader = np.arange(len(self.jobs))
        _join(self.use_job, self.use_constraint, np.full(len(self.constraints), -1), leader)
        return leader


def extract_core(model: ConstraintModel, options: Ints, cost: Floats, watched: Flags) -> CoreProblem:
    """The core of these options, which come in order, on the watched constraints. A job with only one is left out."""
    job = model.option_job[options]
    has_another = (np.diff(job, prepend=-1) == 0) | (np.diff(job, append=-1) == 0)
    options, job = options[has_another], job[has_another]
    opens = np.flatnonzero(np.diff(job, prepend=-1, append=-1)) if len(job) else np.zeros(1, np.int64)
    first_use = np.zeros(len(options) + 1, np.int64)
    nothing = first_use[:0]
    _copy_uses(model, options, watched, first_use, nothing, nothing)
    constraint, amount = np.empty((2, first_use[-1]), np.int64)
    _copy_uses(model, options, watched, first_use, constraint, amount)
    used = np.bincount(constraint, minlength=len(watched)) > 0
    return CoreProblem(
        jobs=job[opens[:-1]],
        options=options,
        constraints=np.flatnonzero(used),
        first_option=opens,
        cost=cost[options],
        first_use=first_use,
        use_constraint=(np.cumsum(used) - 1)[constraint],
        use_amount=amount,
        use_job=np.repeat(np.arange(len(opens) - 1), np.diff(first_use[opens])),
    )


@entry
def _copy_uses(
    model: ConstraintModel, options: Ints, watched: Flags, first_use: Ints, constraints: Ints, amounts: Ints
) -> None:
    """Given empty arrays, it only counts them."""
    count = 0
    for index, option in enumerate(options):
        end, due = model.first_use[option + 1], model.due_constraint[option]
        dues = 0 if due == NO_SLOT else model.slot_end[due] - due
        for use in range(model.first_use[option], end + dues):
            constraint = model.use_row[use] if use < end else due + use - end
            if watched[constraint]:
                if count < len(constraints):
                    constraints[count] = constraint
                    amounts[count] = model.use_amount[use] if use < end else model.time[option]
                count += 1
        first_use[index + 1] = count


@inline
def _root(leader: Ints, job: int) -> int:
    while leader[job] != job:
        leader[job] = leader[leader[job]]
        job = leader[job]
    return job


@entry
def _join(use_job: Ints, use_constraint: Ints, first_user: Ints, leader: Ints) -> None:
    for use in range(len(use_job)):
        if first_user[use_constraint[use]] < 0:
            first_user[use_constraint[use]] = use_job[use]
        one, other = _root(leader, use_job[use]), _root(leader, first_user[use_constraint[use]])
        leader[max(one, other)] = min(one, other)
    for job in range(len(leader)):
        leader[job] = leader[leader[job]]
