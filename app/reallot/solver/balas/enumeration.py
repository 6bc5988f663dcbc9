"""The method's steps: order, root, the two checks, the two continuations, and the choice of the next node."""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import pairwise
from operator import mul

import numpy as np

from reallot.solver.balas.minimal_sets import Movable, minimal_sets, one_set_from_each
from reallot.solver.balas.work_counter import BALAS, LimitReached, WorkCounter
from reallot.solver.constraints import Rows
from reallot.solver.problem import MAX_TOTAL, Ints, Problem
from reallot.solver.result import Result, Status
from reallot.solver.run import Progress, Run

Node = bytes  # each job's rank among its own options
Family = Iterator[tuple[int, Node]]  # a node's children and their costs, cheapest first

NODE_BYTES = 3000  # with the paused generators that make its children


def solve(problem: Problem, run: Run, start: Ints | None = None) -> Result:
    if not np.diff(problem.first_option).all():
        return Result("infeasible", nodes_stored=0)
    search = _Search(problem, run, start)
    try:
        choice = search.first_feasible()
    except LimitReached:
        return search.result("unknown" if start is None else "feasible", start)
    finally:
        search.stored.clear()  # its generators refer back to the search, which would wait for the cycle collector
    return search.result("infeasible" if choice is None else "optimal", choice)


class _Search:
    def __init__(self, problem: Problem, run: Run, start: Ints | None) -> None:
        self.problem, self.run, self.start = problem, run, start
        self.counter = WorkCounter(run)
        self.firsts = problem.first_option[:-1]
        self.last_rank = np.diff(problem.first_option) - 1
        self.rank_type = np.min_scalar_type(self.last_rank.max(initial=0))
        # Python's integers have no limit, so the levels become the digits of one cost.
        self.weights = [MAX_TOTAL**level for level in reversed(range(problem.levels))]
        self.start_objective = None if start is None else problem.objective(start)
        self.start_cost = None if start is None else self._cost(start)
        self.stored: list[tuple[int, int, Node, Family]] = []  # (cost, -number, node, its later siblings)
        self.seen: set[Node] = set()
        self.reached = 0  # no feasible choice costs less
        self.bound = int(np.minimum.reduceat(problem.costs[-1], self.firsts).sum())

    def first_feasible(self) -> Ints | None:
        self.counter.check()
        self.rows = Rows.of(self.problem)
        self.by_cost = self._order_options()
        self.counter.consider()
        root = np.zeros(self.problem.jobs, self.rank_type).tobytes()
        self._store_next(iter([(self._cost(self.by_cost[self.firsts]), root)]))
        while self.stored:
            cost, _, node, siblings = heappop(self.stored)
            self._reach(cost)
            if self.start_cost is not None and cost >= self.start_cost:
                break
            choice: Ints = self.by_cost[self.firsts + np.frombuffer(node, self.rank_type)]
            if (self.rows.overloads(choice) <= 0).all():  # check 1
                return choice
            self.counter.check()
            self._store_next(self._children(cost, node))  # continuation 1
            self._store_next(siblings)  # continuation 2, owed even by a node with no children
        return self.start

    def result(self, status: Status, choice: Ints | None) -> Result:
        bound = None if status == "infeasible" else self.bound
        if status == "optimal" and choice is not None:
            bound = self.problem.objective(choice)[-1]
        return Result(status, choice, bound, self.counter.considered, len(self.seen))

    def _order_options(self) -> Ints:
        """Each job's options by rising cost; among equal costs the larger index comes first."""
        problem = self.problem
        order = np.arange(problem.options)
        for begin, end in pairwise([*self.firsts[:: BALAS.jobs_per_sort], problem.options]):
            self.counter.check()
            keys = (-order[begin:end], *problem.costs[::-1, begin:end], problem.option_job[begin:end])
            order[begin:end] = begin + np.lexsort(keys)
        return order

    def _cost(self, choice: Ints) -> int:
        return sum(map(mul, self.weights, self.problem.objective(choice)))

    def _reach(self, cost: int) -> None:
        """Nothing feasible is cheaper. That bounds the last level once the earlier ones have caught up with `start`."""
        if cost == self.reached:
            return
        self.reached = cost
        earlier, last = divmod(cost, MAX_TOTAL)
        if earlier == (self.start_cost or 0) // MAX_TOTAL:
            self.bound = max(self.bound, last)
        self.run.report(Progress(self.start_objective, self.bound))

    def _store_next(self, family: Family) -> None:
        """Store the family's next member. One that was reached along another path is already owed its expansion."""
        for cost, node in family:
            if node not in self.seen:
                self.seen.add(node)
                self.counter.bytes_held += NODE_BYTES + len(node)
                heappush(self.stored, (cost, -len(self.seen), node, family))
                return
            self.counter.check()

    def _children(self, cost: int, node: Node) -> Family:
        ranks = np.frombuffer(node, self.rank_type)
        streams = [minimal_sets(movables, overload, self.counter) for movables, overload in self._overloaded(node)]
        if not streams:
            return
        for move in one_set_from_each(streams, self.counter):
            child = ranks.copy()
            child[list(move.jobs)] += 1
            yield cost + move.increment, child.tobytes()

    def _overloaded(self, node: Node) -> Iterator[tuple[list[Movable], int]]:
        """The movable jobs and the overload of overloaded rows that share no such job. Nothing, if check 2 fails."""
        problem, ranks = self.problem, np.frombuffer(node, self.rank_type)
        choice, can_move = self.by_cost[self.firsts + ranks], ranks < self.last_rank
        if (self.rows.overloads(choice[~can_move]) > 0).any():  # check 2
            return
        overloads = self.rows.overloads(choice)
        is_movable = np.zeros(problem.options, np.bool_)
        is_movable[choice[can_move]] = True
        claimed = np.zeros(problem.jobs, np.bool_)
        for row in np.flatnonzero(overloads > 0).tolist():
            self.counter.check()
            options, amounts = self.rows.entries(row)
            members = is_movable[options] & (amounts > 0)
            jobs = problem.option_job[options[members]]
            if claimed[jobs].any():
                continue
            claimed[jobs] = True
            following = self.by_cost[self.firsts[jobs] + ranks[jobs] + 1]
            steps = (problem.costs[:, following] - problem.costs[:, choice[jobs]]).T.tolist()
            increments = (sum(map(mul, self.weights, step)) for step in steps)
            yield list(map(Movable, jobs.tolist(), amounts[members].tolist(), increments)), int(overloads[row])
