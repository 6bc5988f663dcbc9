"""Limits that no plan beats, from HiGHS: python -m benchmarks.rounds_limits SCENARIO... > limits.csv

A scenario file is named SIZE-SHAPE-SEED.json. `lp` is the linear relaxation, solved level by level. `stock-only` is
the proved least unserved counts when windows never fill. `highs-60s` is HiGHS's own plan for the levels before cost.
"""

from __future__ import annotations

import argparse
import csv
import sys
import time
from dataclasses import replace
from pathlib import Path

import highspy
import numpy as np

from reallot.domain.shipment import stock_taken
from reallot.domain.situation import Situation
from reallot.domain.units import Moment
from reallot.formats.scenario import read_scenario
from reallot.planning.arrays import expand, starts
from reallot.planning.formulation import EVERY_WINDOW, build_model
from reallot.planning.offers import find_offers
from reallot.planning.scaling import with_safe_rows
from reallot.solver import NO_SLOT, Ints, Problem, Run, solve
from reallot.solver.constraints import Rows
from reallot.solver.first_fit import OPEN, first_come

LEVELS = ("unserved_urgent", "unserved_normal", "unserved_low", "delay", "cost")
COLUMNS = ("size", "shape", "seed", "method", *LEVELS)


def load(path: Path) -> Situation:
    return Situation.fresh(read_scenario(path.read_bytes(), Moment(int(time.time()))))


def problem_of(situation: Situation) -> Problem:
    """The whole model: no holder and no window is left out."""
    offers = find_offers(situation.network, situation.jobs, stock_taken(()))
    model = build_model(situation, situation.jobs, (), spare_windows=EVERY_WINDOW, offers=offers)
    if not model.has_every_window:
        raise SystemExit("The whole model is too large to build.")
    unserved = [model.left_out & (model.priority == priority) for priority in range(3)]
    return with_safe_rows(model.problem([*unserved, model.delay, model.cost]))[0]


def lp(problem: Problem) -> list[float]:
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 1)
    options, ones = np.arange(problem.options, dtype=np.int32), np.ones(problem.options)
    highs.addVars(problem.options, 0 * ones, ones)
    once, firsts = np.ones(problem.jobs), problem.first_option[:-1].astype(np.int32)
    highs.addRows(problem.jobs, once, once, problem.options, firsts, options, ones)

    def add_row(members: Ints, amounts: Ints, capacity: float) -> None:
        scale = amounts.max(initial=1)
        highs.addRow(-highspy.kHighsInf, capacity / scale, len(members), members.astype(np.int32), amounts / scale)

    rows = Rows.of(problem)
    for row in range(len(rows)):
        add_row(*rows.entries(row), rows.capacity[row])
    totals = []
    for costs in problem.costs:
        highs.changeColsCost(problem.options, options, costs.astype(float))
        highs.clearSolver()
        highs.setOptionValue("solver", "ipm")
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise SystemExit(f"HiGHS did not solve the relaxation: {highs.getModelStatus()}")
        totals.append(highs.getObjectiveValue())
        add_row(np.flatnonzero(costs), costs[costs > 0], totals[-1] + 1e-6)
    return [*(round(total, 1) for total in totals[:-1]), round(totals[-1] / 100, 1)]


def stock_only(problem: Problem) -> list[float]:
    """Jobs that share no stock are separate problems, each small enough to prove."""
    use_job = np.repeat(problem.option_job, np.diff(problem.first_use))
    group, before = np.arange(problem.jobs), None
    while before is None or (group != before).any():
        before, least = group.copy(), np.full(len(problem.row_capacity), problem.jobs)
        np.minimum.at(least, problem.use_row, group[use_job])
        np.minimum.at(group, use_job, least[problem.use_row])
    totals = np.zeros(3, np.int64)
    for leader in np.unique(group):
        part = _without_slots(problem, np.flatnonzero(group == leader))
        result = solve(part, Run(), "highs")
        assert result.status == "optimal"
        assert result.choice is not None
        totals += part.objective(result.choice)
    return list(totals.tolist())


def _without_slots(problem: Problem, jobs: Ints) -> Problem:
    """The unserved levels of these jobs, with one option for each set of rows."""
    distinct = {
        (job, problem.use_row[problem.first_use[option] : problem.first_use[option + 1]].tobytes()): option
        for job, option in zip(*expand(problem.first_option, jobs), strict=True)
    }
    part = with_options(problem, np.sort(list(distinct.values())))
    no_time = np.zeros(part.options, np.int64)
    return replace(part, costs=part.costs[:3], slot=np.full(part.options, NO_SLOT), time=no_time, due=no_time)


def with_options(problem: Problem, options: Ints) -> Problem:
    """Only these, and only their jobs."""
    _, uses = expand(problem.first_use, options)
    return replace(
        problem,
        first_option=starts(np.unique(problem.option_job[options], return_counts=True)[1]),
        costs=problem.costs[:, options],
        slot=problem.slot[options],
        time=problem.time[options],
        due=problem.due[options],
        first_use=starts(np.diff(problem.first_use)[options]),
        use_row=problem.use_row[uses],
        use_amount=problem.use_amount[uses],
    )


def highs_60s(problem: Problem) -> list[float]:
    problem = replace(problem, costs=problem.costs[:-1])
    start = first_come(problem, np.full(problem.jobs, OPEN))
    choice = solve(problem, Run(time.perf_counter() + 60), "highs", start).choice
    return list(problem.objective(start if choice is None else choice))


METHODS = {"lp": lp, "stock-only": stock_only, "highs-60s": highs_60s}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="+", type=Path)
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=["lp", "stock-only"])
    arguments = parser.parse_args()
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(COLUMNS)
    for path in arguments.scenarios:
        problem = problem_of(load(path))
        for method in arguments.methods:
            totals = METHODS[method](problem)
            writer.writerow([*path.stem.split("-"), method, *totals, *[""] * (len(LEVELS) - len(totals))])
            sys.stdout.flush()


if __name__ == "__main__":
    main()
