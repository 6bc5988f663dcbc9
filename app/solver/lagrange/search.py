"""Rounds of packing, cooling and proof, each longer than the last, so that a good plan is at hand whenever it stops."""

from __future__ import annotations

import math
import random
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import TypeVar

import numpy as np

from app.solver.lagrange import exact
from app.solver.lagrange.allowance import WORK_PER_ITERATION, Allowance
from app.solver.lagrange.compiled import Flags
from app.solver.lagrange.merge import merge
from app.solver.lagrange.packing import Packing
from app.solver.lagrange.prices import ascend, priced
from app.solver.lagrange.proof import Proof
from app.solver.lagrange.refine import REACH, Cooling, Guide, descend
from app.solver.lagrange.terrain import Terrain
from app.solver.problem import NO_SLOT, Ints, Problem
from app.solver.result import Result
from app.solver.run import Progress, Run

T = TypeVar("T")

TINY = 150  # options: the proof goes first
PROOF_SET_UP = 10  # work for each option
PROVABLE = 100  # displaced jobs: beyond this, the proof's share of the work falls away
FIRST_SWEEPS, GROWTH = 20, 4
HEAT = 1.8
FIRST_STEPS, LATER_STEPS = 80, 30
WORK_PER_THREAD = 50_000  # less is not worth a thread


def solve(problem: Problem, run: Run, start: Ints | None = None) -> Result:
    if problem.jobs == 0:
        return Result("optimal", np.zeros(0, np.int64), 0)
    if not np.diff(problem.first_option).all():
        return Result("infeasible")
    if _is_plain(problem):
        return exact.minimise(problem, run, start)
    if start is not None and run.over():
        return Result("feasible", start)
    return Search(problem, run, start).result()


def _is_plain(problem: Problem) -> bool:
    if problem.levels > 1 or len(problem.use_row):
        return False
    return bool(((problem.slot == NO_SLOT) | (problem.due == np.append(problem.slot_length, 0)[problem.slot])).all())


def warm_up() -> None:
    """Compile every kernel, or load it from the cache."""
    exact.warm_up()
    problem = Problem.from_matrices([[1, 1], [2, 3]], [[2, 2], [2, 2]], [3, 3])
    search = Search(problem, Run(), np.array([1, 2]))
    search.improve(search.whole.part(1, WORK_PER_ITERATION))


class Search:
    def __init__(self, problem: Problem, run: Run, start: Ints | None) -> None:
        self.problem, self.run, self.whole, self.rng = problem, run, Allowance.of(run), random.Random(run.seed)
        self.terrain = Terrain(problem)
        self.proof = Proof(self.terrain)
        self.best = None if start is None else np.array(start, np.int64)
        self.strictness = np.ones(problem.levels)
        self.cost = self.terrain.blend(self.strictness)
        self.price, self.steps = np.zeros(len(self.terrain.binds)), FIRST_STEPS
        self.packing: Packing | None = None
        self.crowded = False  # the slots may not hold all that the rows allow
        self.enough = 0.05

    def result(self) -> Result:
        if self.best is not None:
            self.proof.pass_easy_levels(self.best)
        if self.problem.options <= TINY:
            self.prove(self.whole.part(0.5, 10 * WORK_PER_ITERATION))
        work, last = float(FIRST_SWEEPS * max(100, self.problem.jobs)), False
        while not self.proof.complete and not self.whole.over():
            before = self.whole.progress()
            self.round(self.whole.part(1, math.inf if last else work))
            work *= GROWTH
            last = self.whole.progress() + (self.whole.progress() - before) * GROWTH * 3 > 1
            if self.best is not None and not self.proof.complete and (last or work > 5e6):
                self.proof.relax(self.best, self.price, self.stride(), self.run)
        if self.best is None:
            return Result("infeasible" if self.proof.infeasible else "unknown", nodes=self.proof.nodes)
        return Result("optimal" if self.proof.complete else "feasible", self.best, self.proof.bound, self.proof.nodes)

    def round(self, allowance: Allowance) -> None:
        share = self.proof_share()
        if share * allowance.size() < PROOF_SET_UP * self.problem.options:
            self.improve(allowance)
            return
        work = share * allowance.work
        self.improve(allowance.part(1 - share))
        self.prove(self.whole.part(1, work))

    def proof_share(self) -> float:
        """A proof is in reach when few jobs are kept from their best option, above all once only the cost is open."""
        if self.best is None:
            return 0.5
        displaced = np.count_nonzero(self.cost[self.best] > self.terrain.model.least(self.cost))
        return (0.7 if self.proof.on_last_level else 0.15) * min(1.0, PROVABLE / (1 + int(displaced))) ** 3

    def improve(self, allowance: Allowance) -> None:
        terrain = self.terrain
        if self.best is None:
            self.cool(terrain.model.cheapest(self.cost), allowance)
            return
        start = self.best
        if any(terrain.service(start)):
            self.packing = packing = self.packing or Packing.on_rows(terrain, start)
            self.enough *= GROWTH
            self.in_threads(allowance.part(0.6), lambda part, seed: packing.improve(part, seed, self.enough))
            start = packing.applied_to(start, terrain.model.cheapest(self.cost))
        if self.crowded and terrain.service(start) < terrain.service(self.best):
            self.cool(start, allowance.part(0.25))
            if terrain.service(start) < terrain.service(self.best):
                self.squeeze(allowance.part(0.6))
            self.cool(self.best, allowance.part(1))
        else:
            self.cool(start, allowance.part(1))
        self.crowded = terrain.service(start) < terrain.service(self.best)

    def squeeze(self, allowance: Allowance) -> None:
        """Pack with the slots in view."""
        assert self.best is not None
        packing = Packing(self.terrain, self.best, self.terrain.fits, self.terrain.binds)
        self.in_threads(allowance, lambda part, seed: packing.improve(part, seed, self.enough))
        self.offer(packing.applied_to(self.best, self.terrain.model.cheapest(self.cost)))

    def cool(self, start: Ints, allowance: Allowance) -> None:
        if self.run.over():
            return
        terrain, guide = self.terrain, self.guide(start)
        for found in self.in_threads(
            allowance.part(0.97), lambda part, seed: Cooling(terrain, guide, start, seed).run(part)
        ):
            self.offer(found)
        if self.best is not None and not self.run.over():
            own = guide.priced[self.best] + REACH * guide.temperature
            near = guide.priced <= own[terrain.model.option_job]
            strict = terrain.blend(self.strictness * 30)
            self.offer(
                descend(terrain, strict, near & terrain.fits, self.best, self.whole.part(1), self.rng.getrandbits(62))
            )

    def guide(self, start: Ints) -> Guide:
        """Prices for serving just the jobs that `start` serves, and a temperature to suit the best plan so far."""
        terrain, model = self.terrain, self.terrain.model
        left_out = terrain.leaves_out[start]
        same_service = terrain.leaves_out == left_out[model.option_job]
        cost = np.where(same_service, np.where(terrain.leaves_out, 0, self.cost), np.inf)
        unit = np.where(terrain.binds, terrain.unit, np.inf)
        stride = self.stride()
        warm = np.zeros_like(self.price) if self.crowded else self.price
        steps = FIRST_STEPS if self.crowded else self.steps
        self.price = ascend(
            model, cost, unit, warm, stride * (1 if steps == FIRST_STEPS else 0.1), steps, self.run.over
        )
        self.steps = LATER_STEPS
        at_price = priced(model, self.cost, self.price)
        plan = start if self.best is None else self.best
        reduced = (at_price[plan] - model.least(at_price))[~terrain.leaves_out[plan]]
        reduced = reduced[reduced > 1e-3 * stride]
        temperature = HEAT * float(np.median(reduced)) if len(reduced) else 0.05 * stride
        short: Flags = np.zeros(len(start), np.bool_) if self.packing is None else self.packing.short_of_rows(start)
        swaps = short[model.option_job] & (terrain.leaves_out | left_out[model.option_job]) & terrain.fits
        return Guide(self.cost, self.price, at_price, temperature, swaps)

    def stride(self) -> float:
        """A typical difference between two options of a job in the last level."""
        return max(1.0, 0.25 * float(self.terrain.extra[-1].mean()))

    def prove(self, allowance: Allowance) -> None:
        iterations = None if allowance.work == math.inf else 1 + int(allowance.work / WORK_PER_ITERATION)
        deadline = min(self.run.deadline, time.perf_counter() + allowance.seconds_left())
        run = replace(self.run, deadline=deadline, iterations=iterations, report=lambda progress: None)
        found = self.proof.advance(self.best, run)
        allowance.spend(WORK_PER_ITERATION * (iterations or 0))
        if found is not None and (
            self.best is None or self.problem.objective(found) < self.problem.objective(self.best)
        ):
            self.best = found
            self.run.report(Progress(self.problem.objective(found), self.proof.bound))

    def offer(self, choice: Ints) -> None:
        if self.best is not None:
            choice = merge(self.terrain, self.best, choice)
            if np.array_equal(choice, self.best):
                return
        elif (self.terrain.model.excess(choice) > 0).any():
            return
        self.best = choice
        self.proof.pass_easy_levels(choice)
        self.run.report(Progress(self.problem.objective(choice), self.proof.bound))

    def in_threads(self, allowance: Allowance, task: Callable[[Allowance, int], T]) -> list[T]:
        helpers = self.run.threads - 1 if allowance.work > WORK_PER_THREAD else 0
        if helpers < 1:
            return [task(allowance, self.rng.getrandbits(62))]
        with ThreadPoolExecutor(helpers, "lagrange") as pool:
            others = [pool.submit(task, allowance.twin(), self.rng.getrandbits(62)) for _ in range(helpers)]
            return [task(allowance, self.rng.getrandbits(62)), *(other.result() for other in others)]
