"""The program given to HiGHS, one level at a time.

Nothing that HiGHS says is taken on trust. Each answer is cut down to what keeps the rules exactly, and is kept only
if it is then better. A level is proved when no value on its grid lies between the dual bound and the best plan's.
"""

from __future__ import annotations

import math
from concurrent.futures import ThreadPoolExecutor, wait
from fractions import Fraction

import highspy
import numpy as np
from numpy.typing import ArrayLike

from reallot.solver.problem import Ints
from reallot.solver.run import Run
from reallot.solver.sourcing.filling import fill, fitting_part
from reallot.solver.sourcing.ideal_amounts import least_shortage
from reallot.solver.sourcing.milp import Level, Program
from reallot.solver.sourcing.transportation import Flows, Problem, Result

MAX_COST = 2**30
ROUNDING_MARGIN = 2e-11  # of the largest total; doubles keep five digits more than this
POLL_SECONDS = 0.002
MAX_INT = 2**31 - 1


def solve_by_levels(problem: Problem, run: Run, start: Flows, aim: Ints) -> Result:
    """`start` is feasible, and comes back unless a better plan is found."""
    search = _Search(problem, run, start, aim)
    if run.over():
        return search.result()
    # HiGHS can go for seconds without looking at the clock. It gets a thread, and the answer does not wait for it.
    pool = ThreadPoolExecutor(1, "highs")
    work = pool.submit(search.through_levels)
    pool.shutdown(wait=False)
    while not wait([work], POLL_SECONDS).done and not run.over():
        pass
    search.abandoned = True
    if work.done():
        work.result()
    return search.result()


class _Search:
    def __init__(self, problem: Problem, run: Run, start: Flows, aim: Ints) -> None:
        self.problem, self.run, self.aim = problem, run, aim
        self.best = start, self._values(start)
        # By level: the values that the levels before it were held to, and a bound under that condition.
        self.bounds: dict[int, tuple[tuple[Fraction, ...], Fraction]] = {}
        self.restricted = False  # the program is no relaxation any more, so its bounds prove nothing
        self.abandoned = self.holds_amounts = False

    def result(self) -> Result:
        flows, values = self.best
        bounds = {level: bound for level, (held, bound) in dict(self.bounds).items() if values[:level] <= held}
        proved = all(value <= bounds.get(level, 0) for level, value in enumerate(values))
        money = values[-1] if proved else bounds.get(len(values) - 1)
        return Result("optimal" if proved else "feasible", flows, None if money is None else int(money))

    def through_levels(self) -> None:
        problem, least = self.problem, least_shortage(self.problem, self.aim)
        self.bounds = {level: (least[:level], bound) for level, bound in enumerate(least)}
        program, last = Program(problem, self.aim), 2 * problem.ranks + 1
        fair_ranks = set(problem.lines.rank[problem.lines.fair].tolist())
        for index in range(last + 1):
            if self.abandoned:
                return
            if index < last - 1 and index % 2 == 0 and index // 2 not in fair_ranks:
                continue
            if index == last - 1 and problem.delay_cost is not None:
                continue
            values = self.best[1]
            if index < last - 1 and not values[index]:
                program.hold_amounts(np.where(problem.lines.rank == index // 2, problem.lines.wanted, 0))
                continue
            level = (
                program.money if index == last else program.delay() if index == last - 1 else program.shortage(index)
            )
            if values[index] > (least[index] if index < len(least) and values[:index] == least[:index] else 0):
                self._minimise(program, index, level, 1.0 if index == last else 0.5)
            is_fluid = program.fluid & problem.lines.fair & (2 * problem.lines.rank == index)
            if is_fluid.any():  # the chords only come near a fluid's unevenness, so they cannot hold it
                self.restricted = True
                program.hold_amounts(problem.sent(self.best[0]) * (2 * problem.lines.rank == index))
            elif index < last:
                program.hold(level, self.best[1][index])

    def _values(self, flows: Flows) -> tuple[Fraction, ...]:
        shortage, delay, money = self.problem.objective(flows)
        return *shortage, Fraction(delay), Fraction(money)

    def _minimise(self, program: Program, index: int, level: Level, share_of_time: float) -> None:
        run, held = self.run, self.best[1][:index]
        costs = np.bincount(level.columns, level.weights, program.width).astype(float)
        unit = max(level.grain, Fraction(float(np.abs(costs).max(initial=0))) / MAX_COST)
        margin = 0.01 + ROUNDING_MARGIN * float((level.constant + self.best[1][index]) / unit)

        def raise_bound(dual_bound: float) -> None:
            if math.isfinite(dual_bound) and program.well_scaled and not self.restricted:
                value = self.best[1][index]
                gap = value - level.constant - unit * Fraction(dual_bound - margin)
                if gap >= 0:  # a bound above a true plan's value shows that the floats have gone astray
                    self.bounds[index] = held, max(Fraction(), value - gap // level.grain * level.grain)

        def watch(event: highspy.HighsCallbackEvent) -> None:
            raise_bound(event.data_out.mip_dual_bound)
            event.interrupt(self.abandoned)

        highs = program.highs(costs / float(unit), self.best[0])
        options = {"mip_rel_gap": 0.0, "threads": run.threads, "random_seed": run.seed % MAX_INT}
        options |= {"time_limit": max(0.0, share_of_time * run.remaining())}
        for name, setting in (options | {"mip_max_nodes": min(MAX_INT, run.iterations or MAX_INT)}).items():
            highs.setOptionValue(name, setting)
        highs.cbMipInterrupt.subscribe(watch)
        highs.cbMipImprovingSolution.subscribe(lambda event: self._consider(program, event.data_out.mip_solution))
        highs.run()
        highspy.Highs.resetThreadScheduler(False)
        if self.abandoned or not (solution := highs.getSolution()).value_valid:
            return
        values = self._consider(program, solution.col_value)
        raise_bound(highs.getInfo().mip_dual_bound)
        shortage = min(index, 2 * self.problem.ranks)
        if values[:shortage] > held[:shortage] and not self.holds_amounts:  # it gave up a few units within tolerance
            self.restricted = self.holds_amounts = True
            program.hold_amounts(self.problem.sent(self.best[0]))
            self._minimise(program, index, level, share_of_time)

    def _consider(self, program: Program, solution: ArrayLike) -> tuple[Fraction, ...]:
        loads = fitting_part(self.problem, program.flows(solution))
        fill(loads)
        if (values := self._values(flows := loads.flows())) < self.best[1]:
            self.best = flows, values
        return values
