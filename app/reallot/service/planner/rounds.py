"""One network's rounds: read a snapshot, solve outside any transaction, commit what changed.

A change first gets an *answer*, a short round that places newcomers. A *search* follows, which spends the time limit
on the whole plan. The database says which is needed, so a crash or a lost wake-up loses nothing.
"""

from __future__ import annotations

import logging
import math
import time
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Protocol

from reallot.domain.request import Job, JobKey
from reallot.domain.situation import Situation
from reallot.domain.units import Moment, Seconds
from reallot.planning.dividing.division import METHODS
from reallot.planning.effort import Effort
from reallot.planning.objective import Objective
from reallot.planning.optimise import Plan, improve, improve_part, place, place_in_gaps, plan
from reallot.service.context import Service
from reallot.service.lateness import mark_late
from reallot.service.planner.commit import commit_failure, commit_idle, commit_plan
from reallot.service.planner.engines import Engines
from reallot.service.planner.newcomers import around, newcomers_in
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


class Rounds:
    """Not safe for two threads at once. Two of them on one network waste work, and do no harm."""

    def __init__(self, service: Service, network: int, engines: Engines) -> None:
        self.service, self.network, self.engines = service, network, engines
        self.open_state, self.quarantine = OpenState(), Quarantine()
        self._late_rounds = 0  # in a row
        self._last_objective: dict[int, Objective] = {}  # by the id of its round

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
        state, now = self._refresh(NetworkState.needs_answer)
        if state.late_at is not None and state.late_at <= now:
            mark_late(self.service, state)
            state, now = self._refresh(NetworkState.needs_answer)
        if not state.needs_answer(now):
            return state
        newcomers, jobs = newcomers_in(self.open_state), self.open_state.index.jobs
        undisturbed = state.reshaped_revision <= state.planned_revision and not state.timer_is_due(now)
        seconds = ANSWER_SECONDS + SECONDS_PER_NEWCOMER * len(newcomers.jobs)

        def effort_for(snapshot: Snapshot, seconds: float) -> Effort:
            def cut_short() -> bool:
                snapshot.cut_short |= stopping()
                return snapshot.cut_short

            seconds = min(seconds, state.settings.time_limit)
            snapshot.lead = self._lead(seconds + COMMIT_SECONDS_PER_JOB * len(newcomers.jobs))
            return Effort(0, least_search=seconds, interrupted=cut_short)

        decide: Decide = plan
        if undisturbed and jobs > FEW_JOBS and len(newcomers.jobs) <= jobs // 2:
            snapshot = around(newcomers, self.open_state, state, now, self._last_objective.get(state.last_round))
            if found := self._try_gaps(snapshot, newcomers.jobs, effort_for(snapshot, seconds)):
                return self._commit(snapshot, found)
            decide = partial(_with_way_made, {job.key for job in newcomers.jobs})
        snapshot = Snapshot.of("answer", self.open_state, state, now)
        waiting = 0 if undisturbed else jobs - len(snapshot.situation.standing)
        seconds = FEW_JOBS_SECONDS if jobs <= FEW_JOBS else seconds + SECONDS_PER_WAITING_JOB * waiting
        return self._run(snapshot, effort_for(snapshot, seconds), decide)

    def search(
        self,
        interrupted: Callable[[], bool] = lambda: False,
        least: float = 0,
        most: float = math.inf,
        most_jobs: int | None = None,
    ) -> NetworkState:
        """Improves the plan, if it has not had its full search. `interrupted` counts after `least` seconds of it.

        Of a plan with more than `most_jobs`, it improves a neighbourhood of that size, and the full search stays due.
        """
        state, now = self._refresh(_awaits_search)
        if not _awaits_search(state, now):
            return state
        snapshot, searching_since = Snapshot.of("search", self.open_state, state, now), None

        def cut_short() -> bool:
            nonlocal searching_since
            searching_since = searching_since or time.perf_counter()
            snapshot.cut_short |= time.perf_counter() - searching_since >= least and interrupted()
            return snapshot.cut_short

        def in_part(situation: Situation, effort: Effort) -> Plan:
            try:
                return improve_part(situation, effort, most_jobs or 0)
            finally:
                snapshot.cut_short = True

        is_partial = most_jobs is not None and len(snapshot.situation.jobs) > most_jobs
        limit = min(least if is_partial else most, state.settings.time_limit)
        effort = Effort(limit, least_search=limit if is_partial else limit / 2, interrupted=cut_short)
        snapshot.lead = self._lead(limit + 1)
        return self._run(snapshot, effort, in_part if is_partial else improve)

    def _lead(self, expected: float) -> Seconds:
        """It doubles while rounds come too late, so that even a slow machine gets one through."""
        return Seconds(int(expected) + 2**self._late_rounds - 1)

    def _refresh(self, needed: Callable[[NetworkState, Moment], bool]) -> tuple[NetworkState, Moment]:
        """Brings the open state up to date, if a round is `needed`."""
        with self.service.database.read() as connection:
            state, now = read_network(connection, self.network), self.service.now()
            if needed(state, now):
                self.open_state.refresh(connection, state, now)
        return state, now

    def _try_gaps(self, snapshot: Snapshot, newcomers: Sequence[Job], effort: Effort) -> Plan | None:
        """A failure is left to the round on the whole plan, which knows what to do about one."""
        try:
            return place_in_gaps(snapshot.planned, newcomers, next(self._on_each_engine(snapshot, effort)))
        except Exception:
            log.exception("the newcomers of network %d could not be placed in the gaps", self.network)
            return None

    def _on_each_engine(self, snapshot: Snapshot, effort: Effort) -> Iterator[Effort]:
        threads, seed = self.service.config.threads, snapshot.state.last_round % 2**31
        is_divided = any(job.request.divide for job in snapshot.situation.jobs)
        for engine in (engine for engine in self.engines.in_order() if engine in METHODS or not is_divided):
            yield replace(effort, engine=engine, threads=threads, seed=seed, urgent_first=True)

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
        for attempt in self._on_each_engine(snapshot, effort):
            began = time.perf_counter()
            try:
                return self._store(snapshot, partial(decide, effort=attempt))
            except DatabaseError:
                raise
            except Exception as error:
                log.exception("a round of network %d failed on %s", self.network, attempt.engine)
                commit_failure(self.service, snapshot, attempt.engine, time.perf_counter() - began, error)
        return None

    def _store(self, snapshot: Snapshot, decide: Callable[[Situation], Plan]) -> NetworkState:
        return self._commit(snapshot, self.quarantine.plan_around(snapshot.planned, decide))

    def _commit(self, snapshot: Snapshot, found: Plan) -> NetworkState:
        state = commit_plan(self.service, self.open_state, snapshot, found)
        self._late_rounds = self._late_rounds + 1 if snapshot.came_late else 0
        if snapshot.objective:
            self._last_objective = {state.last_round: snapshot.objective}
        return state


def _awaits_search(state: NetworkState, now: Moment) -> bool:
    return state.needs_search and not state.needs_answer(now)


def _with_way_made(newcomers: Container[JobKey], situation: Situation, effort: Effort) -> Plan:
    """By key, since the quarantine may have taken some of them out of the situation."""
    return place(situation, [job for job in situation.jobs if job.key in newcomers], effort)
