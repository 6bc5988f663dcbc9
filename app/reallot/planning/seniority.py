"""In a shortage the older request is served first, whatever later ones cost and however many they are."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reallot.domain.request import PRIORITIES
from reallot.planning.arrays import ints
from reallot.planning.formulation import Flags, Model
from reallot.solver import Ints

MOST_CONTESTED = 6  # cohorts of one priority that get a level of their own


class ServiceLevels(NamedTuple):
    levels: list[Flags]  # by option: whether it leaves out a job of this level
    exact: bool


def cohorts(model: Model) -> Ints:
    """By job: its rank by age. Jobs that were placed together have the same."""
    ages = [job.age for job in model.jobs]
    rank = {age: index for index, age in enumerate(sorted(set(ages)))}
    return ints(map(rank.__getitem__, ages))


def by_priority(model: Model) -> list[Flags]:
    return [model.left_out & (model.priority == priority) for priority in range(len(PRIORITIES))]


def by_age(model: Model, cohort: Ints, first_come: Ints) -> ServiceLevels:
    """The levels that count unserved jobs, by priority and then by cohort. `first_come` has served in that order.

    A level for each cohort would be thousands. Those that first-come serves in full can share one, since no better
    choice gives any of them up. Past the first few that it does not, whatever it serves goes before all that it leaves
    out. That never puts a later request before an older one, but may miss a way to serve the older.
    """
    has_option = np.bincount(model.job[~model.left_out], minlength=len(cohort)) > 0
    optional = np.bincount(model.job[model.left_out], minlength=len(cohort)) > 0
    is_out, level_of = model.left_out[first_come], np.zeros(len(cohort), np.int64)
    levels, exact = 0, True
    for priority in range(len(PRIORITIES)):
        mine = model.priority[first_come] == priority
        rivals, level_of[mine] = np.flatnonzero(mine & has_option & optional), levels
        contested = np.unique(cohort[rivals[is_out[rivals]]])
        # Even steps are the runs of cohorts that are served in full, and odd ones the contested cohorts between them.
        step = np.searchsorted(contested, cohort[rivals]) + np.searchsorted(contested, cohort[rivals], "right")
        if len(contested) > MOST_CONTESTED:
            exact, past = False, step >= 2 * MOST_CONTESTED
            step[past] = 2 * MOST_CONTESTED + is_out[rivals[past]]
        steps, number = np.unique(step, return_inverse=True)
        level_of[rivals] += number
        levels += max(1, len(steps))
    return ServiceLevels([model.left_out & (level_of[model.job] == level) for level in range(levels)], exact)
