"""Runs the moves: first for the shortage, then for the delay, then for the money, each from warm to cold."""

from __future__ import annotations

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from reallot.solver.problem import Ints
from reallot.solver.run import Run
from reallot.solver.sourcing.annealing.flow_state import OPEN_TRIPS, Table, arc_units, empty_state
from reallot.solver.sourcing.annealing.ruin_recreate import anneal, load
from reallot.solver.sourcing.annealing.sourcing_params import MoveParams, StageParams, Temperatures
from reallot.solver.sourcing.transportation import Arcs, Flows, Lines, Options, Orders, Problem, Trips

NO_LINES = np.zeros(0, np.int64)
MOVES, STAGES = MoveParams(), StageParams()


def anneal_in_threads(problem: Problem, run: Run, start: Flows, aim: Ints) -> list[Flows]:
    """Each thread searches on its own, and gives the best plan that it saw."""

    def search(thread: int) -> Flows:
        return Annealer(problem, replace(run, seed=run.seed + (thread << 32)), start, aim).search()

    if run.threads == 1:
        return [search(0)]
    with ThreadPoolExecutor(run.threads, "sourcing") as pool:
        return list(pool.map(search, range(run.threads)))


def warm_up() -> None:
    """Compile the kernels, or load them from the disk cache."""
    zero, one, no = np.zeros(1, np.int64), np.ones(1, np.int64), np.zeros(1, bool)
    lines = Lines(zero, zero, one, one, one, zero, no, np.zeros((1, 0), np.int64))
    parts = Trips(zero, one, one), Options(zero, zero, one, zero, zero), Arcs(*[zero] * 6)
    problem = Problem(Orders(no, one), lines, *parts, one, one, NO_LINES, cost_limit=1)
    Annealer(problem, Run(iterations=1), problem.nothing(), one).search()


class Annealer:
    def __init__(
        self,
        problem: Problem,
        run: Run,
        start: Flows,
        aim: Ints,
        moves: MoveParams = MOVES,
        stages: StageParams = STAGES,
    ) -> None:
        self.run, self.moves, self.stages = run, moves, stages
        self.state, self.unit = empty_state(problem, aim, run.seed), arc_units(problem)
        arcs, (least, most) = len(self.unit), stages.moves_per_arc
        self.moves_left = arcs * min(max(stages.moves_per_pair * arcs, least), most)
        if run.iterations is not None:
            self.moves_left = min(self.moves_left, run.iterations * stages.moves_per_iteration)
        lines = self.state.lines
        # Lines of one resource and rank can stand in for each other.
        self.group = np.unique(problem.lines.resource * problem.ranks + problem.lines.rank, return_inverse=True)[1]
        self.reachable = lines["first_arc"] < lines["end_arc"]
        self.needy, self.progress = NO_LINES, 0.0
        self.best = Flows(start.amount // self.unit, start.option)
        load(self.state, self.best.amount, self.best.option)
        self.best_score = self._score()

    def search(self) -> Flows:
        stages = self.stages
        self._construct()
        for progress in self._stage(stages.shortage_share):
            if not len(self.needy):
                break
            # Most shortages reach their bound at once, and heat would only hold them up.
            shortage = stages.shortage.at(progress) if progress > 0.1 else 0.0
            self._batch(Temperatures(shortage, self._delay_at(0), self._money()), stages.needy_share)
        self._back_to_best()
        for progress in self._stage(stages.delay_share):
            if not self.state.scalars[0]["delay"]:
                break
            delay = self._delay_at(progress)
            self._batch(Temperatures(0.0, delay, self._money()), stages.later_needy_share)
        self._back_to_best()
        for progress in self._stage(1.0):
            money = self._money() if progress < 0.98 else 0.0
            self._batch(Temperatures(0.0, 0.0, money), stages.later_needy_share)
        return Flows(self.best.amount * self.unit, self.best.option)

    def _construct(self) -> None:
        lines, batch = self.state.lines, self.stages.batch // 2
        in_turn = np.lexsort((lines["asked"], lines["rank"]))
        in_turn = in_turn[(lines["sent"] < lines["aim"])[in_turn]]
        for first in range(0, len(in_turn), batch):
            if not self.run.interrupted():
                anneal(self.state, self.moves, Temperatures(), 0, in_turn[first : first + batch], NO_LINES, 0.0)
        self._note()

    def _stage(self, share: float) -> Iterator[float]:
        """How far the stage has come before each batch: in moves or by the clock, whichever is further."""
        began, seconds = time.perf_counter(), share * self.run.remaining()
        before, moves = self.moves_left, share * self.moves_left
        done = self.progress
        while moves > 0 and seconds > 0 and not self.run.over():
            progress = max((before - self.moves_left) / moves, (time.perf_counter() - began) / seconds)
            if progress >= 1:
                return
            self.progress = done + (1 - done) * share * progress
            yield progress

    def _batch(self, temperatures: Temperatures, needy_share: float) -> None:
        moves = max(self.stages.batch, len(self.group) // 4)
        anneal(self.state, self.moves, temperatures, moves, NO_LINES, self.needy, needy_share)
        self.moves_left -= moves
        self._note()

    def _note(self) -> None:
        """Remember the plan if it is the best yet, and find the lines that may still gain."""
        state, lines, score = self.state, self.state.lines, self._score()
        if score < self.best_score:
            self.best_score = score
            self.best = Flows(state.arcs["amount"].copy(), state.trips["option"].astype(np.int64))
        lacking = lines["aim"] - lines["sent"]
        behind = np.bincount(self.group, lacking * lines["short_weight"])[self.group] > 1e-12
        self.needy = np.flatnonzero((behind | lines["fair"] | lines["whole"]) & (lacking > 0) & self.reachable)
        if len(self.needy):  # what they cannot reach should not lie idle
            others = np.isin(lines["resource"], lines["resource"][self.needy]) & (lines["sent"] < lines["wanted"])
            others &= (state.resources["rows_with_spare"][lines["resource"]] > 0) & self.reachable
            self.needy = np.concatenate([self.needy, self.needy, np.flatnonzero(others)])

    def _score(self) -> tuple[list[float], float, float]:
        lines, scalars = self.state.lines, self.state.scalars[0]
        missing = (lines["wanted"] - lines["sent"]).astype(float)
        uneven = missing * lines["uneven_weight"] * np.where(lines["fair"], missing + lines["pack"], 1)
        levels = [np.bincount(lines["rank"], weights) for weights in (uneven, missing * lines["short_weight"])]
        shortage: list[float] = np.column_stack(levels).astype(float).ravel().round(10).tolist()
        return shortage, scalars["delay"], round(scalars["money"], 4)

    def _back_to_best(self) -> None:
        if self.best_score[:2] < self._score()[:2]:
            load(self.state, self.best.amount, self.best.option)
            self._note()

    def _open_trips(self) -> Table:
        return self.state.trips[self.state.lists[OPEN_TRIPS, : self.state.scalars[0]["open_trips"]]]

    def _delay_at(self, progress: float) -> float:
        delays = self.state.options["delay"][self._open_trips()["option"]]
        return self.stages.delay.at(progress) * float(delays[delays > 0].mean()) if delays.any() else 0.0

    def _money(self) -> float:
        """Money cools through all the stages, so that a long one for an earlier level is not lost on it."""
        costs = self._open_trips()["cost"]
        return self.stages.money.at(self.progress) * float(costs.mean()) if len(costs) else 0.0
