"""Tells whether a problem is such a flow, and solves it if so."""

from __future__ import annotations

import numpy as np

from reallot.solver.problem import MAX_TOTAL, NO_SLOT, Ints, Problem
from reallot.solver.result import Result
from reallot.solver.run import Run
from reallot.solver.unit_flow.shortest_paths import NONE, Flow, place_jobs

WORK_PER_SLICE = 500_000  # options tried between two looks at the clock: a few milliseconds
SHARE_OF_TIME = 0.5  # a flow has no answer until it is done, so the rest is left for another method


def solve(problem: Problem, run: Run) -> Result | None:
    """The proved optimum; None if the problem is of another kind, is infeasible, or takes too long."""
    if (room := _jobs_per_slot(problem)) is None or not _rows_are_slack(problem):
        return None
    levels = problem.costs[problem.costs.any(axis=1)]
    if int(levels.max(initial=0)) * problem.jobs >= MAX_TOTAL // 4:  # distances add up several totals
        return None
    flow, job, enough = _empty_flow(problem, levels, room), 0, (1 - SHARE_OF_TIME) * run.remaining()
    while job < problem.jobs:
        if run.over() or run.remaining() < enough or (job := place_jobs(flow, job, WORK_PER_SLICE)) == NONE:
            return None
    return Result("optimal", flow.choice, problem.objective(flow.choice)[-1])


def warm_up() -> None:
    solve(Problem.from_matrices([[1, 1], [2, 3]], [[2, 2], [2, 2]], [3, 3]), Run())


def _jobs_per_slot(problem: Problem) -> Ints | None:
    """None unless all the options of a slot have one time and one due."""
    timed = np.flatnonzero(problem.slot != NO_SLOT)
    slot, time, due = problem.slot[timed], np.zeros_like(problem.slot_length), np.zeros_like(problem.slot_length)
    for of_slot, of_option in ((time, problem.time[timed]), (due, problem.due[timed])):
        of_slot[slot] = of_option
        if (of_slot[slot] != of_option).any():
            return None
    return np.where(time > 0, due // np.maximum(time, 1), problem.jobs)


def _rows_are_slack(problem: Problem) -> bool:
    """Whether each row holds the most that all the jobs could draw on it."""
    rows = len(problem.row_capacity)
    pairs, pair = np.unique(
        np.repeat(problem.option_job, np.diff(problem.first_use)) * rows + problem.use_row, return_inverse=True
    )
    most, demand = np.zeros(len(pairs), np.int64), np.zeros(rows, np.int64)
    np.maximum.at(most, pair, problem.use_amount)
    np.add.at(demand, pairs % max(rows, 1), most)
    return bool((demand <= problem.row_capacity).all())


def _empty_flow(problem: Problem, levels: Ints, room: Ints) -> Flow:
    nodes = len(room) + 1

    def filled(shape: int | tuple[int, int], value: int = 0) -> Ints:
        return np.full(shape, value, np.int64)

    return Flow(
        first_option=np.array(problem.first_option, np.int64),
        option_job=problem.option_job,
        node=np.where(problem.slot == NO_SLOT, nodes - 1, problem.slot).astype(np.int64),
        cost=np.array(levels.T, np.int64, order="C"),
        room=np.append(room, problem.jobs).astype(np.int64),
        price=filled((nodes, len(levels))),
        choice=filled(problem.jobs, NONE),
        first_job=filled(nodes, NONE),
        next_job=filled(problem.jobs, NONE),
        previous_job=filled(problem.jobs, NONE),
        distance=filled((nodes, len(levels))),
        reached_by=filled(nodes),
        mark=filled(nodes),
        seen=filled(nodes),
        base=filled(len(levels)),
    )
