"""Run the parts in turn: a first choice, the root's bound, and then proof and improvement side by side."""

from __future__ import annotations

import threading
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from reallot.solver.lagrange.branch_and_bound.cover_cuts import add_covers
from reallot.solver.lagrange.branch_and_bound.cutoff_search import Proof
from reallot.solver.lagrange.branch_and_bound.feasibility import find_any_choice
from reallot.solver.lagrange.branch_and_bound.greedy import first_choice
from reallot.solver.lagrange.branch_and_bound.incumbent import SLICE, Board, Task
from reallot.solver.lagrange.branch_and_bound.initial_prices import find_prices
from reallot.solver.lagrange.branch_and_bound.neighbourhoods import Neighbourhoods
from reallot.solver.lagrange.branch_and_bound.presolve import Reduction, reduce
from reallot.solver.lagrange.branch_and_bound.root import Root, bound_root
from reallot.solver.lagrange.branch_and_bound.tree_search import Searcher
from reallot.solver.problem import Ints, Problem
from reallot.solver.result import Result
from reallot.solver.run import Progress, Run

HEAD_START = 20 * SLICE  # for the proof, which ends most small problems within it
WORK_PER_DIVE = 2000  # roughly, for each option
FIRST_DIVE, SUCCEEDING, STALLED = 0.9, 0.5, 0.2  # improvement's share of the work


def minimise(problem: Problem, run: Run, start: Ints | None = None) -> Result:
    """Minimise a problem with one level. `start` is a feasible choice. An iteration is about a millisecond's work."""
    if problem.jobs == 0:
        return Result("optimal", np.zeros(0, np.int64), 0)
    reduction = reduce(problem)
    if reduction is None:
        return Result("infeasible")
    return _Solve(reduction, run, start).result()


def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
    minimise(Problem.from_matrices([[1, 1], [2, 3]], [[2, 2], [2, 2]], [3, 3]), Run())


def _alternate(endless: Task[None], other: Task[None]) -> Task[None]:
    for work in other:
        yield work
        yield next(endless)
    yield from endless


class _Solve:
    """Only the caller's thread talks to the run. Other threads join once the problem has shown itself to be hard."""

    def __init__(self, reduction: Reduction, run: Run, start: Ints | None) -> None:
        self.reduction, self.run, self.start = reduction, run, start
        self.board = Board(add_covers(reduction.model), reduction.ceiling)
        if start is not None:
            self.board.offer(reduction.to_model(start))
        self.start_cost = self.board.upper
        self.reported: tuple[int, int] | None = None
        self.stopping = threading.Event()
        self.helpers: list[Future[None]] = []

    def result(self) -> Result:
        board, run, total = self.board, self.run, 0
        try:
            for work in self._lead():
                total += work
                self._report()
                if board.closed or run.over() or (run.iterations is not None and total >= run.iterations * SLICE):
                    break
        finally:
            self.stopping.set()
            for helper in self.helpers:
                helper.result()
        self._report()
        bound = self.reduction.true_cost(board.lower)
        if board.choice is None and board.closed:
            return Result("infeasible", nodes=board.nodes)
        if board.choice is None:
            return Result("unknown", None, bound, board.nodes)
        choice = self.reduction.origin[board.choice] if board.upper < self.start_cost else self.start
        return Result("optimal" if board.closed else "feasible", choice, bound, board.nodes)

    def _report(self) -> None:
        lower, upper = state = self.board.lower, self.board.upper
        if state != self.reported:
            self.reported, true_cost = state, self.reduction.true_cost
            objective = (true_cost(upper),) if upper <= self.reduction.ceiling else None
            self.run.report(Progress(objective, true_cost(lower)))

    def _lead(self) -> Task[None]:
        board, run = self.board, self.run
        if self.start is not None:
            yield 0
        prices = find_prices(board.model, run.over)
        if (choice := first_choice(board.model, prices, run.over)) is not None:
            board.offer(choice)
        yield 0
        searcher = Searcher(board)
        root = yield from bound_root(searcher, prices)
        if root is None or board.closed:
            return
        proof = Proof(board, root)
        proving, head_start = _alternate(proof.work_on(searcher), find_any_choice(board)), HEAD_START
        while head_start > 0:
            work = next(proving)
            head_start -= work
            yield work
        if run.threads > 1:
            pool = ThreadPoolExecutor(run.threads - 1, "exact")
            self.helpers = [pool.submit(self._help, root, proof, hand) for hand in range(1, run.threads)]
            pool.shutdown(wait=False)
        yield from self._take_turns(root, proving, 0)

    def _help(self, root: Root, proof: Proof, hand: int) -> None:
        for _ in self._take_turns(root, proof.work_on(Searcher(self.board)), hand):
            if self.stopping.is_set() or self.board.closed:
                return

    def _take_turns(self, root: Root, proving: Task[None], hand: int) -> Task[None]:
        """Improvement has stalled once it has gone as long again without success as it took to reach its last."""
        board, rng = self.board, np.random.default_rng([self.run.seed % 2**64, hand])
        improving = Neighbourhoods(Searcher(board), root, rng).improve()
        spent, hopeful_until, first_dive = 0, 0, WORK_PER_DIVE * len(root.rise)
        owed_to_proof, upper = 0.0, board.upper
        while True:
            share = FIRST_DIVE if spent < first_dive else SUCCEEDING if spent < hopeful_until else STALLED
            work = next(proving) if owed_to_proof > 0 else 0
            owed_to_proof -= work * share
            if work == 0:
                work = next(improving)
                spent += work
                owed_to_proof = min(owed_to_proof, 0.0) + work * (1 - share)
            if board.upper < upper:
                upper, hopeful_until = board.upper, 2 * spent
            yield work
