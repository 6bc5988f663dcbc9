"""Reserves as rows of the model. They span the group, since stock held at each supplier would be left in scraps."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from reallot.domain.request import PRIORITIES
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.planning.arrays import expand, ints, starts
from reallot.planning.formulation import Model
from reallot.planning.side_rows import Row
from reallot.solver import Ints
from reallot.solver.problem import MAX_TOTAL


class ReserveRows(NamedTuple):
    rows: list[Row]
    counted_on: Ints  # the jobs that the rows take to be served: only if they are, the rows bar nothing too much


def reserve_rows(situation: Situation, model: Model, fixed: Collection[Shipment]) -> ReserveRows:
    """For each resource, one row for what normal and low jobs may draw, and one for the low ones.

    Each leaves room for the reserve, and for all the more urgent jobs that could be served.
    """
    if not situation.reserves:
        return ReserveRows([], ints(()))
    serving = np.flatnonzero(~model.left_out)
    first = starts(np.bincount(model.job[serving], minlength=len(model.jobs)))
    wanting: dict[str, list[tuple[int, int, int]]] = defaultdict(list)  # by resource: (priority, job, quantity)
    for index in np.flatnonzero(np.diff(first)).tolist():
        job = model.jobs[index]
        for resource, quantity in job.lines if model.standing[index] is None else ():
            if resource in situation.reserves:
                wanting[resource].append((PRIORITIES.index(job.request.priority), index, quantity))
    free = situation.unpromised([*fixed, *filter(None, model.standing)])
    rows, counted_on = [], []
    for resource, wants in wanting.items():
        for rank, priority in enumerate(PRIORITIES):
            ahead, bound = [w for w in wants if w[0] < rank], [w for w in wants if w[0] >= rank]
            reserve = situation.reserves[resource].from_priority(priority)
            room = max(0, free[resource] - reserve - sum(quantity for *_, quantity in ahead))
            if reserve and room < sum(quantity for *_, quantity in bound):
                owner, options = expand(first, ints(job for _, job, _ in bound))
                amounts = ints(quantity for *_, quantity in bound)[owner]
                rows.append(Row(serving[options], amounts, min(room, MAX_TOTAL)))
                counted_on += [job for _, job, _ in ahead]
    return ReserveRows(rows, ints(counted_on))
