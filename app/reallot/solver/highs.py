"""The problem given to HiGHS, one level at a time.

HiGHS works in floats, so it is given a relaxation in small integers and nothing it says is taken on trust. Each
answer is checked exactly, and one that breaks a true row is cut off. A level is proved when its exact value meets the
dual bound, less a margin for rounding.
"""

from __future__ import annotations

import math
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike

from reallot.solver.constraints import Rows
from reallot.solver.first_fit import OPEN, first_come
from reallot.solver.problem import Ints, Problem
from reallot.solver.relocate import complete
from reallot.solver.result import Result
from reallot.solver.run import Progress, Run

MAX_COEFFICIENT = 2**17  # one unit of such a row is still well above HiGHS's tolerances
MAX_COST = 2**33
ROUNDING_MARGIN = 2e-11  # of the dearest total; doubles keep five digits more than this
MAX_INT = 2**31 - 1


class HighsParams(NamedTuple):
    # A slot's rows grow with the square of its dues. Past this many entries, a row is added only once an answer
    # violates it. More takes more memory, and fewer solves.
    max_entries: int = 5_000_000
    # How often the caller looks at the clock. Longer wakes it less, and stops later.
    poll_seconds: float = 0.005


HIGHS = HighsParams()


def solve(problem: Problem, run: Run, start: Ints | None = None) -> Result:
    if problem.jobs == 0:
        return Result("optimal", np.zeros(0, np.int64), 0)
    if not np.diff(problem.first_option).all():
        return Result("infeasible")
    if start is None and OPEN not in (greedy := first_come(problem, np.full(problem.jobs, OPEN))):
        start = greedy  # HiGHS's own first answers are far dearer
    search = _Search(problem, run, start)
    if run.over():
        return search.result()
    # HiGHS can go for seconds without looking at the clock. It gets a thread, and the answer does not wait for it.
    pool = ThreadPoolExecutor(1, "highs")
    work = pool.submit(search.through_levels)
    pool.shutdown(wait=False)
    reported = None
    try:
        while not wait([work], HIGHS.poll_seconds).done:
            if run.over():
                return search.result()
            if (progress := search.progress()) != reported:
                run.report(reported := progress)
        work.result()
        return search.result()
    finally:
        search.abandoned = True


@dataclass(frozen=True, eq=False)
class _Row:
    options: Ints
    amounts: Ints
    capacity: int

    def relaxed(self) -> _Row:
        """The row in small integers. Rounding every number down keeps each feasible choice feasible."""
        unit = int(np.gcd.reduce(self.amounts)) or 1
        capacity = self.capacity // unit
        amounts = np.minimum(self.amounts // unit, capacity + 1)
        unit = _unit_to_fit(amounts, MAX_COEFFICIENT)
        return _Row(self.options, amounts // unit, capacity // unit)

    def cover(self, choice: Ints) -> _Row | None:
        """A row of ones that cuts off this choice and no feasible one, or None where the choice keeps this row.

        If k options overload the row, so do any k among them and the options that are as large as their largest.
        """
        chosen = np.flatnonzero(np.isin(self.options, choice))
        chosen = chosen[np.argsort(-self.amounts[chosen])]
        fitting = int(np.searchsorted(np.cumsum(self.amounts[chosen]), self.capacity, "right"))
        if fitting == len(chosen):
            return None
        members = self.amounts >= self.amounts[chosen[0]]
        members[chosen[: fitting + 1]] = True
        return _Row(self.options[members], np.ones(members.sum(), np.int64), fitting)


class _Level:
    """One level's costs, as each option's extra over its job's cheapest."""

    def __init__(self, problem: Problem, costs: Ints) -> None:
        self.firsts = problem.first_option[:-1]
        cheapest = np.minimum.reduceat(costs, self.firsts)
        self.least = self.bound = int(cheapest.sum())
        self.extra = costs - cheapest[problem.option_job]

    def scale(self, best: Ints | None) -> None:
        """Choose the costs that HiGHS sees. They are capped at the best total, and rounded down if still too large."""
        extra = self.extra if best is None else np.minimum(self.extra, self.value(best) - self.least)
        self.unit = int(np.gcd.reduce(extra)) or 1
        self.unit *= _unit_to_fit(extra // self.unit, MAX_COST)
        self.scaled = extra // self.unit
        self.margin = 0.01 + ROUNDING_MARGIN * int(np.maximum.reduceat(self.scaled, self.firsts).sum())

    def value(self, choice: Ints) -> int:
        return self.least + int(self.extra[choice].sum())

    def raise_bound(self, dual_bound: float) -> None:
        if math.isfinite(dual_bound):
            self.bound = max(self.bound, self.least + self.unit * math.ceil(dual_bound - self.margin))

    def no_worse_than(self, choice: Ints) -> _Row:
        options = np.flatnonzero(self.extra)
        return _Row(options, self.extra[options], self.value(choice) - self.least)


class _Search:
    """Works in its own thread. The caller may read `progress` and `result` at any moment."""

    def __init__(self, problem: Problem, run: Run, start: Ints | None) -> None:
        self.problem, self.run, self.incumbent = problem, run, start
        self.levels: list[_Level] = []
        self.given: list[_Row] = []  # what HiGHS sees
        self.settled: list[_Row] = []  # the levels already minimised, exactly
        self.nodes = self.nodes_under_way = 0
        self.infeasible = self.abandoned = False

    def progress(self) -> Progress:
        best = self.incumbent
        return Progress(None if best is None else self.problem.objective(best), self._bound())

    def result(self) -> Result:
        best, bound, nodes = self.incumbent, self._bound(), self.nodes + self.nodes_under_way
        if best is None:
            return Result("infeasible", nodes=nodes) if self.infeasible else Result("unknown", None, bound, nodes)
        proved = tuple(level.bound for level in self.levels) == self.problem.objective(best)
        return Result("optimal" if proved else "feasible", best, bound, nodes)

    def through_levels(self) -> None:
        self.rows = Rows.of(self.problem)
        stride = 1 + int((self.rows.end - self.rows.begin).sum()) // HIGHS.max_entries
        longest = np.diff(self.rows.begin, append=-1) != 0
        for row in np.flatnonzero(longest | (np.arange(len(self.rows)) % stride == 0)).tolist():
            if self.abandoned:
                return
            self.given.append(self._row(row).relaxed())
        for costs in self.problem.costs:
            self.levels.append(level := _Level(self.problem, costs))
            self._minimise(level)
            if self.incumbent is None or self.abandoned:
                return
            self.settled.append(level.no_worse_than(self.incumbent))
            self.given.append(self.settled[-1].relaxed())

    def _bound(self) -> int:
        if len(self.levels) == self.problem.levels:
            return self.levels[-1].bound
        return int(np.minimum.reduceat(self.problem.costs[-1], self.problem.first_option[:-1]).sum())

    def _row(self, row: int) -> _Row:
        return _Row(*self.rows.entries(row), int(self.rows.capacity[row]))

    def _minimise(self, level: _Level) -> None:
        while self.incumbent is None or level.value(self.incumbent) > level.bound:
            level.scale(before := self.incumbent)
            spent = self.run.iterations is not None and self.nodes >= self.run.iterations
            if spent or self.abandoned or (answer := self._ask_highs(level)) is None:
                return
            broken = [self._row(row) for row in np.flatnonzero(self.rows.overloads(answer) > 0).tolist()]
            covers = [cover for row in broken + self.settled if (cover := row.cover(answer))]
            if not covers and self.incumbent is before:
                return
            self.given += covers + [row.relaxed() for row in broken]

    def _ask_highs(self, level: _Level) -> Ints | None:
        """The optimum of the relaxation as it stands, or None where HiGHS did not reach one."""

        def watch(event: highspy.HighsCallbackEvent) -> None:
            level.raise_bound(event.data_out.mip_dual_bound)
            self.nodes_under_way = event.data_out.mip_node_count
            event.interrupt(self.abandoned)

        highs = self._model(level)
        highs.cbMipInterrupt.subscribe(watch)
        highs.cbMipImprovingSolution.subscribe(lambda event: self._consider(event.data_out.mip_solution))
        highs.run()
        highspy.Highs.resetThreadScheduler(False)
        status, info = highs.getModelStatus(), highs.getInfo()
        self.nodes, self.nodes_under_way = self.nodes + max(1, info.mip_node_count), 0
        self.infeasible = status == highspy.HighsModelStatus.kInfeasible
        if status != highspy.HighsModelStatus.kOptimal:
            return None
        level.raise_bound(info.mip_dual_bound)
        return self._consider(highs.getSolution().col_value)

    def _consider(self, values: ArrayLike) -> Ints | None:
        """Read HiGHS's answer as a choice, and keep it if it is truly feasible and better."""
        problem = self.problem
        choice = np.flatnonzero(np.asarray(values) > 0.5)
        if not np.array_equal(problem.option_job[choice], np.arange(problem.jobs)):
            return None
        better = self.incumbent is None or problem.objective(choice) < problem.objective(self.incumbent)
        if better and (self.rows.overloads(choice) <= 0).all():
            self.incumbent = self._completed(choice)
        return choice

    def _completed(self, choice: Ints) -> Ints:
        """HiGHS sees no later level. To serve one more urgent job, it is as ready to drop a thousand others as one."""
        if len(self.levels) == self.problem.levels:
            return choice
        return complete(self.problem, choice, len(self.levels), self.incumbent, lambda: self.abandoned)

    def _model(self, level: _Level) -> highspy.Highs:
        problem, run = self.problem, self.run
        highs = highspy.Highs()
        highs.silent()
        options = np.arange(problem.options, dtype=np.int32)
        ones = np.ones(problem.options)
        highs.addVars(problem.options, 0 * ones, ones)
        highs.changeColsCost(problem.options, options, level.scaled.astype(np.float64))
        highs.changeColsIntegrality(problem.options, options, np.full(problem.options, 1, np.uint8))
        once = np.ones(problem.jobs)
        highs.addRows(problem.jobs, once, once, len(ones), problem.first_option[:-1].astype(np.int32), options, ones)
        if self.given:
            ends = np.cumsum([0] + [len(row.options) for row in self.given], dtype=np.int32)
            highs.addRows(
                len(self.given),
                np.full(len(self.given), -highspy.kHighsInf),
                np.array([row.capacity for row in self.given], np.float64),
                ends[-1],
                ends[:-1],
                np.concatenate([row.options for row in self.given], dtype=np.int32),
                np.concatenate([row.amounts for row in self.given], dtype=np.float64),
            )
        if self.incumbent is not None:
            highs.setSolution(problem.options, options, np.isin(options, self.incumbent).astype(np.float64))
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("threads", run.threads)
        highs.setOptionValue("random_seed", run.seed % MAX_INT)
        highs.setOptionValue("time_limit", max(0.0, run.remaining()))
        if run.iterations is not None:
            highs.setOptionValue("mip_max_nodes", min(MAX_INT, run.iterations - self.nodes))
        return highs


def _unit_to_fit(numbers: Ints, limit: int) -> int:
    return 1 + int(numbers.max(initial=0)) // limit
