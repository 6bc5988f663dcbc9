"""Rounds of packing, cooling and proof, each longer than the last, so that a good plan is at hand whenever it stops."""

from __future__ import annotations

import math
import random
import time
from dataclasses import replace
from functools import partial

import numpy as np

from reallot.solver.lagrange import branch_and_bound as exact
from reallot.solver.lagrange.annealing.cooling import cool
from reallot.solver.lagrange.annealing.descent import admit, descend
from reallot.solver.lagrange.annealing.packing import Packing
from reallot.solver.lagrange.annealing.partition_crossover import merge
from reallot.solver.lagrange.annealing.surrogate import BRIMFUL_MENDING, Guide, Guides
from reallot.solver.lagrange.budget import WORK_PER_ITERATION, Allowance
from reallot.solver.lagrange.lexicographic import Proof
from reallot.solver.lagrange.structure import Terrain
from reallot.solver.problem import NO_SLOT, Ints, Problem
from reallot.solver.result import Result
from reallot.solver.run import Progress, Run

FIRST_SWEEPS, GROWTH = 20, 4  # the first round's work for each job, and each round's over the one before
FIRST_CONFIDENCE = 0.2  # in the packing; it grows with the rounds
ENOUGH_SWEEPS = 100  # an attempt needs no more sweeps than this times the number of jobs
TRIAL_SWEEPS = 100  # to see whether a packing fits the slots
COOLING_SWEEPS = 600  # what the last cooling keeps before the exact core gets a share
FITTING_WORK = 25  # for each option: what packing leaves, so that its result can be fitted into the slots
TINY = 150  # options: up to this many, the proof goes first
PROVABLE = 100  # displaced jobs: beyond this many, the proof's share falls away
PROOF_SET_UP, BOUND_WORK = 20, 100  # for each option: with less to spend, they are not worth starting


def solve(problem: Problem, run: Run, start: Ints | None = None) -> Result:
    """An iteration is 10,000 ejection chains, or one slice of the exact core's work: a millisecond or two."""
    if problem.jobs == 0:
        return Result("optimal", np.zeros(0, np.int64), 0)
    if not np.diff(problem.first_option).all():
        return Result("infeasible")
    if _is_plain(problem):
        return exact.minimise(problem, run, start)
    if start is not None and run.over():
        return Result("feasible", start)
    return Search(problem, run, start).result()


def warm_up() -> None:
    """Compile every kernel, or load it from the cache."""
    exact.warm_up()
    search = Search(Problem.from_matrices([[1, 1], [2, 3]], [[2, 2], [2, 2]], [3, 3]), Run(), np.array([1, 2]))
    search.improve(search.whole.part(1, 100))


def _is_plain(problem: Problem) -> bool:
    if problem.levels > 1 or len(problem.use_row):
        return False
    return bool(((problem.slot == NO_SLOT) | (problem.due == np.append(problem.slot_length, 0)[problem.slot])).all())


class Search:
    best: Ints  # feasible, once `has_plan`

    def __init__(self, problem: Problem, run: Run, start: Ints | None) -> None:
        self.problem, self.run, self.whole, self.rng = problem, run, Allowance.of(run), random.Random(run.seed)
        self.terrain = Terrain(problem)
        self.proof, self.guides = Proof(self.terrain), Guides(self.terrain, run.over)
        self.has_plan = start is not None
        self.best = self.guides.cheapest() if start is None else np.array(start, np.int64)
        self.packing: Packing | None = None
        self.confidence = FIRST_CONFIDENCE
        self.crowded = False  # the slots have not held all that the rows allow

    def result(self) -> Result:
        self.begin()
        work, last = float(FIRST_SWEEPS * max(100, self.problem.jobs)), False
        while not self.finished():
            before = self.whole.progress()
            self.round(self.whole.part(1, math.inf if last else work), last)
            if last and self.whole.progress() > 0.8:
                break
            work *= GROWTH
            self.confidence *= GROWTH
            last = last or self.is_last(work, self.whole.progress() - before)
            if self.has_plan and not self.finished() and self.whole.part(1).size() > BOUND_WORK * self.problem.options:
                self.proof.relax(self.best, self.guides, thorough=last)
        if not self.has_plan:
            return Result("infeasible" if self.proof.infeasible else "unknown", nodes=self.proof.nodes)
        return Result("optimal" if self.proof.complete else "feasible", self.best, self.proof.bound, self.proof.nodes)

    def is_last(self, work: float, previous_share: float) -> bool:
        """One long cooling beats two short ones, so the last round takes all that is left.

        A first round is mostly set-up, so the share that it took overstates the next one's; the work says more.
        """
        left, next_share = 1 - self.whole.progress(), GROWTH * previous_share
        return left < 1.5 * next_share or (left < 3 * next_share and self.whole.part(1).size() < 8 * work)

    def finished(self) -> bool:
        return self.proof.complete or self.whole.over()

    def begin(self) -> None:
        """What costs next to nothing, and is often all there is to do."""
        if self.has_plan:
            self.proof.pass_easy_levels(self.best)
        if self.problem.options <= TINY:
            self.prove(self.whole.part(0.5, 10 * WORK_PER_ITERATION))
        if self.has_plan and not self.finished() and any(self.terrain.service(self.best)):
            self.offer(admit(self.terrain, self.guides.cost, self.best, self.whole, self.seed()))

    def round(self, allowance: Allowance, last: bool) -> None:
        share = self.proof_share(last)
        if share * allowance.size() < PROOF_SET_UP * self.problem.options:
            self.improve(allowance)
        else:
            self.improve(allowance.part(1 - share))
            self.prove(self.whole.part(1, share * allowance.work))

    def proof_share(self, last: bool) -> float:
        """A proof is in reach when few jobs are kept from their best option, above all once only the cost is open.

        Out of reach, the exact core still finishes a good plan better than more cooling does, where the slots are all
        that binds. It cannot resume, so it gets that chance once.
        """
        if not self.has_plan:
            return 0.5
        terrain, cost = self.terrain, self.guides.cost
        if last and self.proof.on_last_level and not self.proof.rows:
            spare = 1 - COOLING_SWEEPS * self.problem.jobs / (1 + self.whole.part(1).size())
            return min(spare, 0.3 if (terrain.binds & terrain.is_row).any() else 0.75)
        displaced = int(np.count_nonzero(cost[self.best] > terrain.model.least(cost)))
        provable = PROVABLE if self.proof.on_last_level else PROVABLE / 3
        return 0.7 * min(1.0, provable / (1 + displaced)) ** 3

    def improve(self, allowance: Allowance) -> None:
        """On a small problem a long cooling ends where a shorter one would, so it gets several from other packings."""
        enough = ENOUGH_SWEEPS * max(10, self.problem.jobs) ** 2
        if allowance.size() < 2 * enough:
            self.attempt(allowance, afresh=False)
            return
        while not self.proof.complete and not allowance.over():
            self.attempt(allowance.part(1, enough), afresh=not self.crowded)

    def attempt(self, allowance: Allowance, afresh: bool) -> None:
        """Decide whom to serve, make sure that they fit the slots, and then decide how."""
        spare = 1 - FITTING_WORK * self.problem.options / (1 + allowance.size())
        start = self.pack(allowance.part(0.4 if self.crowded else min(0.8, max(0.5, spare))), afresh)
        if self.has_plan and self.serves_more(start):
            if not self.crowded:
                self.refine(start, allowance.part(0.5, TRIAL_SWEEPS * len(start)))
            if self.serves_more(start) and not self.run.over():
                self.squeeze(start, allowance)
            start = self.best
            if allowance.part(1).size() < FIRST_SWEEPS * len(start):
                return
        if self.proof.complete or allowance.over():
            return
        # The best plan may keep a narrow lead in a middle level. It is then owed a cooling of the last level alone.
        has_middle = self.has_plan and self.terrain.extra[self.terrain.middle_levels, self.best].any()
        self.refine(start, allowance.part((0.4 if self.crowded else 0.75) if has_middle else 1))
        if has_middle and not self.proof.complete and not allowance.over():
            self.cool(self.guides.last_level(self.best), self.best, allowance.part(1))

    def refine(self, start: Ints, allowance: Allowance) -> None:
        """Cool all the later levels at once, and then take what the blend of them has passed over."""
        if self.packing and not self.crowded:
            guide = self.guides.blended(start, self.best, self.packing.short_of_rows(start))
        else:
            guide = self.guides.blended(start, self.best, np.zeros(len(start), np.bool_))
        found = self.cool(replace(guide, mending=BRIMFUL_MENDING) if self.crowded else guide, start, allowance)
        if not self.has_plan or self.proof.complete or self.run.over():
            return
        if self.serves_more(start) or self.serves_more(found):
            self.crowded = True
            self.guides.forget()
            return
        self.guides.learn(found, self.best)
        tidying = allowance.sequel(allowance.size() / 4)
        self.offer(descend(self.terrain, self.guides.strict(), guide, self.best, tidying, self.seed()))

    def pack(self, allowance: Allowance, afresh: bool) -> Ints:
        """The best plan, changed to serve as many jobs as the rows are known to allow. It may overfill slots."""
        if not self.has_plan or not any(self.terrain.service(self.best)):
            return self.best
        self.packing = self.packing or Packing(self.terrain, self.best)
        allowance.in_threads(partial(self.packing.improve, self.confidence), self.rng)
        if afresh:
            self.packing.shuffle(allowance, self.rng)
        return self.packing.applied_to(self.best, self.guides.cheapest(), on_ties=afresh)

    def squeeze(self, start: Ints, allowance: Allowance) -> None:
        """Serve what the slots allow of `start`. That scatters the jobs, so a cooling that cannot fail follows."""
        before, share = self.best, allowance.part(0.3)
        if share.size() < FIRST_SWEEPS * len(start):
            share = allowance.sequel(FIRST_SWEEPS * len(start))
        self.cool(self.guides.crowded(), start, share)
        if self.best is not before and not self.run.over():
            guide = self.guides.blended(self.best, self.best, np.ones(len(start), np.bool_))
            self.cool(replace(guide, soft_slots=False), self.best, allowance.sequel(share.size() / 2))

    def serves_more(self, choice: Ints) -> bool:
        return self.terrain.service(choice) < self.terrain.service(self.best)

    def cool(self, guide: Guide, start: Ints, allowance: Allowance) -> Ints:
        results = allowance.in_threads(partial(cool, self.terrain, guide, start), self.rng)
        for found in results:
            self.offer(found)
        return results[0]

    def prove(self, allowance: Allowance) -> None:
        iterations = None if allowance.work == math.inf else 1 + int(allowance.work / WORK_PER_ITERATION)
        deadline = min(self.run.deadline, time.perf_counter() + allowance.seconds_left())
        run = replace(self.run, deadline=deadline, iterations=iterations, seed=self.seed(), report=lambda _: None)
        found = self.proof.advance(self.best if self.has_plan else None, run)
        allowance.spend(WORK_PER_ITERATION * (iterations or 0))
        if found is None:
            return
        if not self.has_plan or self.problem.objective(found) < self.problem.objective(self.best):
            self.adopt(found)

    def offer(self, choice: Ints) -> None:
        """Take what is feasible and better in a choice."""
        if not self.has_plan:
            if (self.terrain.model.excess(choice) <= 0).all():
                self.adopt(choice)
        elif not np.array_equal(merged := merge(self.terrain, self.best, choice), self.best):
            self.adopt(merged)

    def adopt(self, choice: Ints) -> None:
        self.best, self.has_plan = choice, True
        self.proof.pass_easy_levels(choice)
        self.run.report(Progress(self.problem.objective(choice), self.proof.bound))

    def seed(self) -> int:
        return self.rng.getrandbits(31)
