"""Rows that a model has beside its stock."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reallot.planning.arrays import starts
from reallot.solver import Ints, Problem


class Row(NamedTuple):
    options: Ints
    amounts: Ints
    capacity: int


def with_rows(problem: Problem, rows: Sequence[Row]) -> Problem:
    if not rows:
        return problem
    users = [np.repeat(np.arange(problem.options), np.diff(problem.first_use)), *(row.options for row in rows)]
    numbers = np.repeat(len(problem.row_capacity) + np.arange(len(rows)), [len(row.options) for row in rows])
    order = np.argsort(user := np.concatenate(users), kind="stable")
    return replace(
        problem,
        first_use=starts(np.bincount(user, minlength=problem.options)),
        use_row=np.concatenate([problem.use_row, numbers])[order],
        use_amount=np.concatenate([problem.use_amount, *(row.amounts for row in rows)])[order],
        row_capacity=np.append(problem.row_capacity, [row.capacity for row in rows]),
    )
