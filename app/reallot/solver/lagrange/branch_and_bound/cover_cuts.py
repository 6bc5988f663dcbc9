"""Strengthen the short rows with lifted covers (Balas). A price alone treats a row as if jobs could be split.

If n jobs together overflow a row, at most n - 1 of them can use it. Another option that draws as much as the h largest
of them counts as h: whatever counts n in all then draws at least as much as the n do.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from reallot.solver.lagrange.branch_and_bound.presolve import Model, with_rows
from reallot.solver.lagrange.branch_and_bound.tree_params import ROOT

Use = tuple[int, int, int]  # option, job, amount


def add_covers(model: Model) -> Model:
    if not 0 < len(model.use_row) <= ROOT.max_cover_uses:
        return model
    option = np.repeat(np.arange(len(model.job)), np.diff(model.first_use))
    rows: list[list[Use]] = [[] for _ in model.row_capacity]
    for row, *use in np.column_stack([model.use_row, option, model.job[option], model.use_amount]).tolist():
        rows[row].append(tuple(use))
    capacities: list[int] = model.row_capacity.tolist()
    added: list[tuple[int, int, int]] = []
    for uses, capacity in zip(rows, model.row_capacity.tolist(), strict=True):
        for counts, most in _covers(uses, capacity):
            added += [(use[0], len(capacities), count) for use, count in zip(uses, counts, strict=True) if count]
            capacities.append(most)
    old = np.column_stack([option, model.use_row, model.use_amount])
    option, row, amount = np.concatenate([old, np.array(added, np.int64).reshape(-1, 3)]).T
    return with_rows(model, option, row, amount, np.array(capacities, np.int64))


def _covers(uses: list[Use], capacity: int) -> Iterator[tuple[list[int], int]]:
    """For each n, the n smallest jobs in a run that overflow: what each use counts, and the most in all."""
    least: dict[int, int] = {}
    for _, job, amount in uses:
        least[job] = min(amount, least.get(job, amount))
    if len(least) > ROOT.max_cover_jobs or max(least.values()) == 1:
        return
    jobs = sorted(least, key=least.__getitem__)
    totals = list(accumulate((least[job] for job in jobs), initial=0))
    for size in range(2, len(jobs) + 1):
        first = next((k for k in range(len(jobs) - size + 1) if totals[k + size] - totals[k] > capacity), None)
        if first is None:
            continue
        cover = jobs[first : first + size]
        largest = list(accumulate(least[job] for job in reversed(cover)))
        yield [1 if job in cover else bisect_right(largest, amount) for _, job, amount in uses], size - 1
        if first == 0:
            return
