"""One network's rounds: read a snapshot, solve outside any transaction, commit what changed.

A change first gets an *answer*, a short round that places newcomers. A *search* follows, which spends the time limit
on the whole plan. The database says which is needed, so a crash or a lost wake-up loses nothing.
"""

from __future__ import annotations

import logging
import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Protocol

from reallot.domain.request import JobKey
from reallot.domain.situation import Situation
from reallot.domain.units import Moment, Seconds
from reallot.planning.dividing.division import METHODS
from reallot.planning.effort import Effort
from reallot.planning.optimise import Plan, improve, place, plan
from reallot.service.context import Service
from reallot.service.lateness import mark_late
from reallot.service.planner.commit import commit_failure, commit_idle, commit_plan
from reallot.service.planner.engines import Engines
from reallot.service.planner.quarantine import Quarantine, plan_without_engine
from reallot.service.planner.snapshot import Snapshot
from reallot.store.database import DatabaseError
from reallot.store.networks import NetworkState, read_network
from reallot.store.open_state import OpenState

# An answer makes promises that a later search cannot take back, so it searches longer the more jobs compete.
ANSWER_SECONDS = 0.01
SECONDS_PER_NEWCOMER = 0.001
SECONDS_PER_WAITING_JOB = 0.0002
# So few jobs are proved optimal in a moment, and the answer is then the last word.
FEW_JOBS = 20
FEW_JOBS_SECONDS = 0.5
COMMIT_SECONDS_PER_JOB = 0.0003

log = logging.getLogger(__name__)


class Decide(Protocol):
    def __call__(self, situation: Situation, effort: Effort) -> Plan: ...


def _held_back(snapshot: Snapshot) -> set[JobKey]:
    """The waiting jobs that a reserve bars, where a newcomer wants the same resource."""
    entries = snapshot.entries.values()
    wanted = {line.resource for entry in entries for job in entry.unplanned for line in job.lines}
    barred = (e.jobs[part] for e in entries for part, reason in e.reasons.items() if reason.code == "held_back")
    return {job.key for job in barred if any(line.resource in wanted for line in job.lines)}


class Rounds:
    """Not safe for two threads at once. Two of them on one network waste work, and do no harm."""

    def __init__(self, service: Service, network: int, engines: Engines) -> None:
        self.service, self.network, self.engines = service, network, engines
        self.open_state, self.quarantine = OpenState(), Quarantine()
        self._late_rounds = 0  # in a row

    def settle(self) -> NetworkState:
        """Runs rounds until none is needed."""
        while True:
            state = self.answer()
            if not state.needs_answer(self.service.now()):
                state = self.search()
                if not state.needs_answer(self.service.now()) and not state.needs_search:
                    return state

    def answer(self, stopping: Callable[[], bool] = lambda: False) -> NetworkState:
        """Answers all changes so far, if any needs it. One that is stopped stores nothing: promises are for good."""
        mark_late(self.service, self.network)
        state, snapshot = self._snapshot("answer", NetworkState.needs_answer)
        if snapshot is None:
            return state
        situation = snapshot.situation
        newcomers = {job.key for entry in snapshot.entries.values() for job in entry.unplanned}
        # A reserve shrinks as the restock nears, and what it lets go is for those who have waited longest.
        newcomers |= _held_back(snapshot) if situation.reserves else set()
        undisturbed = state.reshaped_revision <= state.planned_revision and not state.timer_is_due(situation.now)
        waiting = 0 if undisturbed else len(situation.jobs) - len(situation.standing)
        seconds = ANSWER_SECONDS + SECONDS_PER_NEWCOMER * len(newcomers) + SECONDS_PER_WAITING_JOB * waiting
        few = len(situation.jobs) <= FEW_JOBS
        seconds = min(FEW_JOBS_SECONDS if few else seconds, situation.network.settings.time_limit)

        def decide(situation: Situation, effort: Effort) -> Plan:
            if undisturbed and not few and len(newcomers) <= len(situation.jobs) // 2:
                return place(situation, [job for job in situation.jobs if job.key in newcomers], effort)
            return plan(situation, effort)

        def cut_short() -> bool:
            snapshot.cut_short |= stopping()
            return snapshot.cut_short

        snapshot.lead = self._lead(seconds + COMMIT_SECONDS_PER_JOB * len(newcomers))
        return self._run(snapshot, Effort(0, least_search=seconds, interrupted=cut_short), decide)

    def search(
        self, interrupted: Callable[[], bool] = lambda: False, least: float = 0, most: float = math.inf
    ) -> NetworkState:
        """Improves the plan, if it has not had its full search. `interrupted` counts after `least` seconds of it."""
        state, snapshot = self._snapshot(
            "search", lambda state, now: state.needs_search and not state.needs_answer(now)
        )
        if snapshot is None:
            return state
        searching_since = None

        def cut_short() -> bool:
            nonlocal searching_since
            searching_since = searching_since or time.perf_counter()
            snapshot.cut_short |= time.perf_counter() - searching_since >= least and interrupted()
            return snapshot.cut_short

        limit = min(most, snapshot.situation.network.settings.time_limit)
        effort = Effort(limit, least_search=limit / 2, interrupted=cut_short)
        snapshot.lead = self._lead(limit + 1)
        return self._run(snapshot, effort, improve)

    def _lead(self, expected: float) -> Seconds:
        """It doubles while rounds come too late, so that even a slow machine gets one through."""
        return Seconds(int(expected) + 2**self._late_rounds - 1)

    def _snapshot(
        self, kind: str, needed: Callable[[NetworkState, Moment], bool]
    ) -> tuple[NetworkState, Snapshot | None]:
        with self.service.database.read() as connection:
            state, now = read_network(connection, self.network), self.service.now()
            if not needed(state, now):
                return state, None
            self.open_state.refresh(connection, state, now)
        # With a lull set, only a search improves: an answer's hurried improvement would be undone by it at once.
        holds_still = state.holds_still(now) or (kind == "answer" and state.settings.lull > 0)
        situation = replace(self.open_state.situation(now), holds_still=holds_still)
        return state, Snapshot(kind, state, situation, dict(self.open_state.entries))

    def _run(self, snapshot: Snapshot, effort: Effort, decide: Decide) -> NetworkState:
        """Where every engine fails: again without the jobs that are to blame, and at last without an engine."""
        if not snapshot.situation.jobs:
            return commit_idle(self.service, snapshot)
        state = self._try_engines(snapshot, effort, decide)
        if state is None and self.quarantine.take_culprits(snapshot.planned):
            state = self._try_engines(snapshot, effort, decide)
        if state is not None:
            return state
        if snapshot.kind == "search":  # the standing plan is sound, and trying again would hold up the answers
            return commit_idle(self.service, snapshot)
        return self._store(snapshot, plan_without_engine)

    def _try_engines(self, snapshot: Snapshot, effort: Effort, decide: Decide) -> NetworkState | None:
        """A round that fails stores nothing but the fact, and the next engine has its turn."""
        threads, seed = self.service.config.threads, snapshot.state.last_round % 2**31
        is_divided = any(job.request.divide for job in snapshot.situation.jobs)
        for engine in (engine for engine in self.engines.in_order() if engine in METHODS or not is_divided):
            began = time.perf_counter()
            effort = replace(effort, engine=engine, threads=threads, seed=seed, urgent_first=True)
            try:
                return self._store(snapshot, partial(decide, effort=effort))
            except DatabaseError:
                raise
            except Exception as error:
                log.exception("a round of network %d failed on %s", self.network, engine)
                commit_failure(self.service, snapshot, engine, time.perf_counter() - began, error)
        return None

    def _store(self, snapshot: Snapshot, decide: Callable[[Situation], Plan]) -> NetworkState:
        found = self.quarantine.plan_around(snapshot.planned, decide)
        state = commit_plan(self.service, self.open_state, snapshot, found)
        self._late_rounds = self._late_rounds + 1 if snapshot.came_late else 0
        return state
