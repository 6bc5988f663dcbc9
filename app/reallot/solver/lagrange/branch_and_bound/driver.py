"""Run the parts in turn: a first choice, the root's bound, and then proof and improvement side by side."""

from __future__ import annotations

import threading
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from reallot.solver.lagrange.branch_and_bound import beam
from reallot.solver.lagrange.branch_and_bound.cover_cuts import add_covers
from reallot.solver.lagrange.branch_and_bound.cutoff_search import CutoffSearch
from reallot.solver.lagrange.branch_and_bound.feasibility import find_any_choice
from reallot.solver.lagrange.branch_and_bound.greedy import first_choice
from reallot.solver.lagrange.branch_and_bound.incumbent import Incumbent
from reallot.solver.lagrange.branch_and_bound.initial_prices import initial_prices
from reallot.solver.lagrange.branch_and_bound.neighbourhoods import Neighbourhoods
from reallot.solver.lagrange.branch_and_bound.presolve import Presolved, presolve
from reallot.solver.lagrange.branch_and_bound.root import Root, bound_root
from reallot.solver.lagrange.branch_and_bound.slices import SLICE, Task
from reallot.solver.lagrange.branch_and_bound.tree_params import BEAM, DIVES
from reallot.solver.lagrange.branch_and_bound.tree_search import TreeSearch
from reallot.solver.problem import Ints, Problem
from reallot.solver.result import Result
from reallot.solver.run import Progress, Run


def minimise(problem: Problem, run: Run, start: Ints | None = None) -> Result:
    """Minimise a problem with one level. `start` is a feasible choice. An iteration is about a millisecond's work."""
    if problem.jobs == 0:
        return Result("optimal", np.zeros(0, np.int64), 0)
    presolved = presolve(problem)
    if presolved is None:
        return Result("infeasible")
    return _Driver(presolved, run, start).result()


def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
    minimise(Problem.from_matrices([[1, 1], [2, 3]], [[2, 2], [2, 2]], [3, 3]), Run())
    beam.warm_up()


def _alternate(endless: Task[None], other: Task[None]) -> Task[None]:
    for work in other:
        yield work
        yield next(endless)
    yield from endless


def _share(one: Task[None], other: Task[None], share: float) -> Task[None]:
    """Two endless tasks, of which the first gets this share of the work."""
    owed_to_other = 0.0
    while True:
        work = next(other if owed_to_other > 0 else one)
        owed_to_other += -work * share if owed_to_other > 0 else work * (1 - share)
        yield work


class _Driver:
    """Only the caller's thread talks to the run. Other threads join once the problem has shown itself to be hard."""

    def __init__(self, presolved: Presolved, run: Run, start: Ints | None) -> None:
        self.presolved, self.run, self.start = presolved, run, start
        self.incumbent = Incumbent(add_covers(presolved.model), presolved.ceiling)
        if start is not None:
            self.incumbent.offer(presolved.to_model(start))
        self.start_cost = self.incumbent.upper
        self.reported: tuple[int, int] | None = None
        self.stopping = threading.Event()
        self.helpers: list[Future[None]] = []

    def result(self) -> Result:
        incumbent, run, total = self.incumbent, self.run, 0
        try:
            for work in self._lead():
                total += work
                self._report()
                if incumbent.closed or run.over() or (run.iterations is not None and total >= run.iterations * SLICE):
                    break
        finally:
            self.stopping.set()
            for helper in self.helpers:
                helper.result()
        self._report()
        bound = self.presolved.true_cost(incumbent.lower)
        if incumbent.choice is None and incumbent.closed:
            return Result("infeasible", nodes=incumbent.nodes)
        if incumbent.choice is None:
            return Result("unknown", None, bound, incumbent.nodes)
        choice = self.presolved.origin[incumbent.choice] if incumbent.upper < self.start_cost else self.start
        return Result("optimal" if incumbent.closed else "feasible", choice, bound, incumbent.nodes)

    def _report(self) -> None:
        lower, upper = state = self.incumbent.lower, self.incumbent.upper
        if state != self.reported:
            self.reported, true_cost = state, self.presolved.true_cost
            objective = (true_cost(upper),) if upper <= self.presolved.ceiling else None
            self.run.report(Progress(objective, true_cost(lower)))

    def _lead(self) -> Task[None]:
        incumbent, run = self.incumbent, self.run
        if self.start is not None:
            yield 0
        prices = initial_prices(incumbent.model, run.over)
        if (choice := first_choice(incumbent.model, prices, run.over)) is not None:
            incumbent.offer(choice)
        yield 0
        tree_search = TreeSearch(incumbent)
        root = yield from bound_root(tree_search, prices)
        if root is None or incumbent.closed:
            return
        proof = CutoffSearch(incumbent, root)
        proving, head_start = _alternate(proof.work_on(tree_search), find_any_choice(incumbent)), DIVES.head_start
        while head_start > 0:
            work = next(proving)
            head_start -= work
            yield work
        if run.threads > 1:
            pool = ThreadPoolExecutor(run.threads - 1, "branch-and-bound")
            self.helpers = [pool.submit(self._help, root, proof, worker) for worker in range(1, run.threads)]
            pool.shutdown(wait=False)
        yield from self._interleave(root, proof, proving, 0)

    def _help(self, root: Root, proof: CutoffSearch, worker: int) -> None:
        for _ in self._interleave(root, proof, proof.work_on(TreeSearch(self.incumbent)), worker):
            if self.stopping.is_set() or self.incumbent.closed:
                return

    def _interleave(self, root: Root, proof: CutoffSearch, proving: Task[None], worker: int) -> Task[None]:
        """Improvement has stalled once it has gone as long again without success as it took to reach its last.

        Beams gain from more work where dives do not, so they get most of it while the proof has no prospect.
        """
        incumbent, rng = self.incumbent, np.random.default_rng([self.run.seed % 2**64, worker])
        spent, hopeful_until, first_dive = 0, 0, DIVES.first_dive_work * len(root.reduced_cost)
        improving, has_beams = Neighbourhoods(TreeSearch(incumbent), root, rng).improve(), False
        owed_to_proof, upper = 0.0, incumbent.upper
        while True:
            if spent < first_dive:
                share = DIVES.first_share
            elif has_beams and proof.is_out_of_reach():
                share = BEAM.far_share
            else:
                share = DIVES.improving_share if spent < hopeful_until else DIVES.stalled_share
            work = next(proving) if owed_to_proof > 0 else 0
            owed_to_proof -= work * share
            if work == 0:
                work = next(improving)
                spent += work
                owed_to_proof = min(owed_to_proof, 0.0) + work * (1 - share)
                if spent - work < first_dive <= spent and (beams := beam.beam_search(incumbent, root, rng)):
                    improving, has_beams = _share(beams.improve(), improving, BEAM.share), True
            if incumbent.upper < upper:
                upper, hopeful_until = incumbent.upper, 2 * spent
            yield work
