"""Shares a network's planning time between answers and searches, so that a stream of changes starves neither."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable
from functools import lru_cache

from reallot.service.context import NETWORKS_IN_MEMORY, Service
from reallot.service.planner.engines import Engines
from reallot.service.planner.rounds import Rounds
from reallot.store.networks import NetworkState

# Building a search's model cannot be interrupted, so it begins only after a lull several times as long as that takes.
LULL_PER_JOB = 0.000_5
# With no lull, a search gets an unbroken slice: about a sixth of its network's planning time, within these intervals.
SLICE_EVERY = 1.0
SLICE_AT_LEAST_EVERY = 30.0
SLICE_SECONDS = 0.02
SLICE_JOBS = 200  # of a larger plan, a slice takes a neighbourhood, so that an answer never waits long behind it
SLICE_PER_JOB = 0.000_05
TIME_PER_SLICE = 6
LONGEST_GATHERING = 1.0  # of a rush of posts, for one answer
LOOK_SECONDS = 0.01  # how often a thread that waits looks whether it is wanted
LONGEST_BACK_OFF = 30

log = logging.getLogger(__name__)


def pacers(service: Service, engines: Engines) -> Callable[[int], Pacer]:
    """By network. Those used last keep their open state in memory."""
    return lru_cache(NETWORKS_IN_MEMORY)(lambda network: Pacer(Rounds(service, network, engines)))


def pause_after_failure(network: int, failures: int) -> float:
    """Logs the error that is being handled, and returns how long the network's next turn waits."""
    pause = min(LONGEST_BACK_OFF, 2.0 ** min(failures, 10) / 4)
    log.exception("planning network %d failed; it is tried again in %g s", network, pause)
    return pause


class Pacer:
    def __init__(self, rounds: Rounds) -> None:
        self.rounds = rounds
        self._search_wanted_at: float | None = None
        # Counted in this network's own turns. By the clock, eight networks on one thread would leave it no answers.
        self._owed_to_answers = 0.0

    def step(self, give_way: Callable[[], bool]) -> tuple[NetworkState, bool]:
        """One turn: an answer, and a search if there is time for it. Returns whether another turn is needed.

        `give_way` says that the thread is wanted elsewhere.
        """
        self._let_a_rush_pass(give_way)
        service, network, began = self.rounds.service, self.rounds.network, time.monotonic()
        state = self.rounds.answer(lambda: service.signals.closed)

        def answer_needed() -> bool:
            newer = service.signals.latest(network).due_revision > state.planned_revision
            return newer or state.needs_answer(service.now())

        if state.needs_search and not service.signals.closed:
            state = self._search(state, lambda: answer_needed() or give_way())
        if not state.needs_search:
            self._search_wanted_at = None
        self._owed_to_answers = max(0, self._owed_to_answers - (time.monotonic() - began))
        return state, state.needs_search or answer_needed()

    def _let_a_rush_pass(self, give_way: Callable[[], bool]) -> None:
        until = time.monotonic() + LONGEST_GATHERING
        while (
            self.rounds.service.rushes.goes_first(self.rounds.network) and time.monotonic() < until and not give_way()
        ):
            time.sleep(LOOK_SECONDS)

    def _search(self, state: NetworkState, interrupted: Callable[[], bool]) -> NetworkState:
        jobs, began = len(self.rounds.open_state.entries), time.monotonic()
        self._search_wanted_at = self._search_wanted_at or began
        if began - self._search_wanted_at >= (SLICE_AT_LEAST_EVERY if self._owed_to_answers else SLICE_EVERY):
            # An improvement that has waited for a lull gets one turn only, so that one takes in the whole plan.
            has_one_turn = state.settings.lull and not state.holds_still(self.rounds.service.now())
            least = SLICE_SECONDS + SLICE_PER_JOB * (jobs if has_one_turn else 0)
            state = self.rounds.search(interrupted, least, most_jobs=None if has_one_turn else SLICE_JOBS)
            self._search_wanted_at = None
            self._owed_to_answers = TIME_PER_SLICE * min(time.monotonic() - began, 2 * least + 1)
            return state
        while not interrupted():
            if (left := began + LULL_PER_JOB * jobs - time.monotonic()) <= 0:
                return self.rounds.search(interrupted)
            self.rounds.service.signals.block_until(
                state.id, lambda pulse: pulse.due_revision > state.planned_revision, min(left, LOOK_SECONDS)
            )
        return state
