"""Runs packing, cooling and proof in *epochs*, each longer than the last, so that it can stop at any moment.

The *incumbent* is the best feasible choice so far. Every step starts from it, and offers its result to it.
"""

from __future__ import annotations

import math
import random
import time
from dataclasses import replace
from functools import partial

import numpy as np

from reallot.solver.lagrange import branch_and_bound
from reallot.solver.lagrange.annealing.annealing_params import COOLING
from reallot.solver.lagrange.annealing.cooling import cool
from reallot.solver.lagrange.annealing.descent import admit, descend
from reallot.solver.lagrange.annealing.packing import Packing
from reallot.solver.lagrange.annealing.partition_crossover import crossover
from reallot.solver.lagrange.annealing.surrogate import Surrogate, SurrogateBuilder
from reallot.solver.lagrange.budget import WORK_PER_ITERATION, Budget
from reallot.solver.lagrange.lexicographic import LexicographicProof
from reallot.solver.lagrange.search_params import EPOCHS, PROOF
from reallot.solver.lagrange.structure import Structure
from reallot.solver.problem import NO_SLOT, Ints, Problem
from reallot.solver.result import Result, Status
from reallot.solver.run import Progress, Run


def solve(problem: Problem, run: Run, start: Ints | None = None) -> Result:
    """An iteration is 10,000 ejection chains, or one slice of branch and bound: a millisecond or two."""
    if problem.jobs == 0:
        return Result("optimal", np.zeros(0, np.int64), 0)
    if not np.diff(problem.first_option).all():
        return Result("infeasible")
    if _is_plain(problem):
        return branch_and_bound.minimise(problem, run, start)
    if start is not None and run.over():
        return Result("feasible", start)
    return HybridSearch(problem, run, start).result()


def warm_up() -> None:
    """Compile every kernel, or load it from the cache."""
    branch_and_bound.warm_up()
    search = HybridSearch(Problem.from_matrices([[1, 1], [2, 3]], [[2, 2], [2, 2]], [3, 3]), Run(), np.array([1, 2]))
    search.improve(search.whole.part(1, 100))


def _is_plain(problem: Problem) -> bool:
    """Whether it is a generalized assignment problem: one level, no rows, and no due before a slot's end."""
    if problem.levels > 1 or len(problem.use_row):
        return False
    return bool(((problem.slot == NO_SLOT) | (problem.due == np.append(problem.slot_length, 0)[problem.slot])).all())


class HybridSearch:
    incumbent: Ints  # feasible, once `has_incumbent`

    def __init__(self, problem: Problem, run: Run, start: Ints | None) -> None:
        self.problem, self.run, self.whole, self.rng = problem, run, Budget.of(run), random.Random(run.seed)
        self.structure = Structure(problem)
        self.proof, self.surrogates = LexicographicProof(self.structure), SurrogateBuilder(self.structure, run.over)
        self.has_incumbent = start is not None
        self.incumbent = self.surrogates.cheapest() if start is None else np.array(start, np.int64)
        self.packing: Packing | None = None
        self.confidence = EPOCHS.first_confidence
        self.slots_overfull = False  # the slots have not held all that the rows allow

    def result(self) -> Result:
        self.begin()
        work, last = float(EPOCHS.first_sweeps * max(100, self.problem.jobs)), False
        while not self.finished():
            before = self.whole.progress()
            self.epoch(self.whole.part(1, math.inf if last else work), last)
            if last and self.whole.progress() > 0.8:
                break
            work *= EPOCHS.growth
            self.confidence *= EPOCHS.growth
            last = last or self.is_last(work, self.whole.progress() - before)
            can_bound = self.whole.part(1).size() > PROOF.least_bound_work * self.problem.options
            if self.has_incumbent and can_bound and not self.finished():
                self.proof.relax(self.incumbent, self.surrogates, thorough=last)
        if not self.has_incumbent:
            return Result("infeasible" if self.proof.infeasible else "unknown", nodes=self.proof.nodes)
        status: Status = "optimal" if self.proof.complete else "feasible"
        return Result(status, self.incumbent, self.proof.bound, self.proof.nodes)

    def is_last(self, work: float, previous_share: float) -> bool:
        """One long cooling beats two short ones, so the last epoch takes all that is left.

        A first epoch is mostly set-up, so the share that it took overstates the next one's; the work says more.
        """
        left, next_share = 1 - self.whole.progress(), EPOCHS.growth * previous_share
        return left < 1.5 * next_share or (left < 3 * next_share and self.whole.part(1).size() < 8 * work)

    def finished(self) -> bool:
        return self.proof.complete or self.whole.over()

    def begin(self) -> None:
        """The cheap steps, which often finish the job: trivial proofs, and chains that admit a job left out."""
        if self.has_incumbent:
            self.proof.pass_easy_levels(self.incumbent)
        if self.problem.options <= PROOF.tiny_options:
            self.prove(self.whole.part(0.5, 10 * WORK_PER_ITERATION))
        if self.has_incumbent and not self.finished() and any(self.structure.service(self.incumbent)):
            self.offer(admit(self.structure, self.surrogates.cost, self.incumbent, self.whole, self.seed()))

    def epoch(self, budget: Budget, last: bool) -> None:
        share = self.proof_share(last)
        if share * budget.size() < PROOF.least_proof_work * self.problem.options:
            self.improve(budget)
        else:
            self.improve(budget.part(1 - share))
            self.prove(self.whole.part(1, share * budget.work))

    def proof_share(self, last: bool) -> float:
        """A proof is in reach when few jobs are kept from their best option, above all once only the cost is open.

        Out of reach, branch and bound still finishes a good plan better than more cooling does, where the slots are all
        that binds. It cannot resume, so it gets that chance once.
        """
        if not self.has_incumbent:
            return 0.5
        structure, cost = self.structure, self.surrogates.cost
        if last and self.proof.on_last_level and not self.proof.rows:
            spare = 1 - PROOF.reserved_sweeps * self.problem.jobs / (1 + self.whole.part(1).size())
            rows_bind = (structure.binds & structure.is_row).any()
            return min(spare, PROOF.last_share_with_rows if rows_bind else PROOF.last_share)
        displaced = int(np.count_nonzero(cost[self.incumbent] > structure.model.least(cost)))
        provable = PROOF.provable_jobs if self.proof.on_last_level else PROOF.provable_jobs / 3
        return PROOF.share * min(1.0, provable / (1 + displaced)) ** 3

    def improve(self, budget: Budget) -> None:
        """On a small problem a long cooling ends where a shorter one would, so it gets several from other packings."""
        enough = EPOCHS.attempt_sweeps_per_job * max(10, self.problem.jobs) ** 2
        if budget.size() < 2 * enough:
            self.attempt(budget, afresh=False)
            return
        while not self.proof.complete and not budget.over():
            self.attempt(budget.part(1, enough), afresh=not self.slots_overfull)

    def attempt(self, budget: Budget, afresh: bool) -> None:
        """Decide whom to serve, make sure that they fit the slots, and then decide how."""
        spare = 1 - EPOCHS.fitting_work * self.problem.options / (1 + budget.size())
        share = min(EPOCHS.most_packing_share, max(EPOCHS.least_packing_share, spare))
        share = EPOCHS.overfull_packing_share if self.slots_overfull else share
        start = self.pack(budget.part(share), afresh)
        if self.has_incumbent and self.serves_more(start):
            if not self.slots_overfull:
                self.refine(start, budget.part(0.5, EPOCHS.trial_sweeps * len(start)))
            if self.serves_more(start) and not self.run.over():
                self.fit_slots(start, budget)
            start = self.incumbent
            if budget.part(1).size() < EPOCHS.first_sweeps * len(start):
                return
        if self.proof.complete or budget.over():
            return
        # The incumbent may beat the cooling's result in a middle level. Its last level is then still to be cooled.
        has_middle = self.has_incumbent and self.structure.extra[self.structure.middle_levels, self.incumbent].any()
        share = EPOCHS.overfull_blended_share if self.slots_overfull else EPOCHS.blended_share
        self.refine(start, budget.part(share if has_middle else 1))
        if has_middle and not self.proof.complete and not budget.over():
            self.cool(self.surrogates.last_level(self.incumbent), self.incumbent, budget.part(1))

    def refine(self, start: Ints, budget: Budget) -> None:
        """Cool a weighted sum of the later levels, and then descend with weights that keep their strict order."""
        if self.packing and not self.slots_overfull:
            surrogate = self.surrogates.blended(start, self.incumbent, self.packing.short_of_rows(start))
        else:
            surrogate = self.surrogates.blended(start, self.incumbent, np.zeros(len(start), np.bool_))
        if self.slots_overfull:
            surrogate = replace(surrogate, repair_share=COOLING.tight_repair_share)
        found = self.cool(surrogate, start, budget)
        if not self.has_incumbent or self.proof.complete or self.run.over():
            return
        if self.serves_more(start) or self.serves_more(found):
            self.slots_overfull = True
            self.surrogates.drop_prices()
            return
        self.surrogates.reweigh(found, self.incumbent)
        strict, extension = self.surrogates.strict(), budget.extension(budget.size() / 4)
        self.offer(descend(self.structure, strict, surrogate, self.incumbent, extension, self.seed()))

    def pack(self, budget: Budget, afresh: bool) -> Ints:
        """The incumbent, changed to serve as many jobs as the rows are known to allow. It may overfill slots."""
        if not self.has_incumbent or not any(self.structure.service(self.incumbent)):
            return self.incumbent
        self.packing = self.packing or Packing(self.structure, self.incumbent)
        budget.in_threads(partial(self.packing.improve, self.confidence), self.rng)
        if afresh:
            self.packing.shuffle(budget, self.rng)
        return self.packing.applied_to(self.incumbent, self.surrogates.cheapest(), on_ties=afresh)

    def fit_slots(self, start: Ints, budget: Budget) -> None:
        """Serve what the slots allow of `start`. That scatters the jobs, so a cooling that cannot fail follows."""
        before, share = self.incumbent, budget.part(EPOCHS.slot_fitting_share)
        if share.size() < EPOCHS.first_sweeps * len(start):
            share = budget.extension(EPOCHS.first_sweeps * len(start))
        self.cool(self.surrogates.service_levels(), start, share)
        if self.incumbent is not before and not self.run.over():
            surrogate = self.surrogates.blended(self.incumbent, self.incumbent, np.ones(len(start), np.bool_))
            self.cool(replace(surrogate, soft_slots=False), self.incumbent, budget.extension(share.size() / 2))

    def serves_more(self, choice: Ints) -> bool:
        return self.structure.service(choice) < self.structure.service(self.incumbent)

    def cool(self, surrogate: Surrogate, start: Ints, budget: Budget) -> Ints:
        results = budget.in_threads(partial(cool, self.structure, surrogate, start), self.rng)
        for found in results:
            self.offer(found)
        return results[0]

    def prove(self, budget: Budget) -> None:
        iterations = None if budget.work == math.inf else 1 + int(budget.work / WORK_PER_ITERATION)
        deadline = min(self.run.deadline, time.perf_counter() + budget.seconds_left())
        run = replace(self.run, deadline=deadline, iterations=iterations, seed=self.seed(), report=lambda _: None)
        found = self.proof.advance(self.incumbent if self.has_incumbent else None, run)
        budget.spend(WORK_PER_ITERATION * (iterations or 0))
        if found is None:
            return
        if not self.has_incumbent or self.problem.objective(found) < self.problem.objective(self.incumbent):
            self.adopt(found)

    def offer(self, choice: Ints) -> None:
        """Take what is feasible and better in a choice."""
        if not self.has_incumbent:
            if (self.structure.model.excess(choice) <= 0).all():
                self.adopt(choice)
        elif not np.array_equal(child := crossover(self.structure, self.incumbent, choice), self.incumbent):
            self.adopt(child)

    def adopt(self, choice: Ints) -> None:
        self.incumbent, self.has_incumbent = choice, True
        self.proof.pass_easy_levels(choice)
        self.run.report(Progress(self.problem.objective(choice), self.proof.bound))

    def seed(self) -> int:
        return self.rng.getrandbits(31)
