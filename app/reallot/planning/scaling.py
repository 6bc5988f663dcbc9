"""Keeps a Problem's totals inside int64, whatever the input holds.

Numbers that are too large are rounded down. That only relaxes the problem, so a bound on it is still a bound.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reallot.solver import Ints, Problem
from reallot.solver.problem import MAX_TOTAL


class Level(NamedTuple):
    values: Ints
    unit: int  # what one step of `values` is worth
    exact: bool


def weighted_level(terms: Sequence[tuple[int, Ints]], jobs: int) -> Level:
    """The sum of weight times values, in the largest unit that loses nothing, or else the smallest that is safe."""
    present = [(weight, values) for weight, values in terms if weight and values.any()]
    if not present:
        return Level(np.zeros_like(terms[0][1]), 1, True)
    unit = math.gcd(*(weight for weight, _ in present))
    total = jobs * sum(weight // unit * int(values.max()) for weight, values in present)
    if total < MAX_TOTAL:
        return Level(np.sum([weight // unit * values for weight, values in present], axis=0), unit, True)
    exact = np.sum([weight // unit * values.astype(object) for weight, values in present], axis=0)
    step = total // MAX_TOTAL + 1
    return Level((exact // step).astype(np.int64), unit * step, False)


def with_safe_rows(problem: Problem) -> tuple[Problem, bool]:
    """The problem with each row in its largest exact unit, and whether no row had to be rounded on top of that."""
    unit = np.zeros(len(problem.row_capacity), np.int64)
    np.gcd.at(unit, problem.use_row, problem.use_amount)
    unit = np.maximum(unit, 1)
    demand = np.bincount(problem.use_row, problem.use_amount // unit[problem.use_row], len(unit))
    step = (2 * demand // MAX_TOTAL).astype(np.int64) + 1  # doubled, since the sum is a float
    amount = problem.use_amount // unit[problem.use_row] // step[problem.use_row]
    return replace(problem, use_amount=amount, row_capacity=problem.row_capacity // unit // step), not (step > 1).any()
