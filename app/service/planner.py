"""The planner inside the server. It sleeps until a change or a timer wakes it, and makes no query meanwhile."""

from __future__ import annotations

import logging
import threading
from functools import lru_cache

from app.service.core import NETWORKS_IN_MEMORY, Service
from app.service.engines import Engines
from app.service.pacing import Pacer
from app.service.rounds import Rounds
from app.service.signals import Pulse
from app.store.networks import all_networks

THREADS = 4  # networks planned side by side
LONGEST_BACK_OFF = 30
LONGEST_SLEEP = 60  # so that a clock that was set, or a machine that slept, is noticed

log = logging.getLogger(__name__)


class Planner:
    def __init__(self, service: Service, engines: Engines) -> None:
        self.service = service
        self._pacers = lru_cache(NETWORKS_IN_MEMORY)(lambda network: Pacer(Rounds(service, network, engines)))
        self._changed = threading.Condition()
        self._turns: dict[int, float] = {}  # by network: when its next turn is due
        self._running: set[int] = set()
        self._failures: dict[int, int] = {}  # in a row
        self._stopping = False
        self._threads = [threading.Thread(target=self._work, name=f"planner-{n}", daemon=True) for n in range(THREADS)]

    def start(self) -> None:
        self.service.signals.listeners.append(self._on_pulse)
        with self.service.database.read() as connection:
            states = all_networks(connection)
        for state in states:
            if state.due_revision > state.planned_revision or state.needs_search:
                self._schedule(state.id, self.service.clock())
            elif state.wake_at is not None:
                self._schedule(state.id, state.wake_at)
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        """Rounds under way are cut short, and store what they have."""
        with self._changed:
            self._stopping = True
            self._changed.notify_all()
        for thread in self._threads:
            thread.join()

    @property
    def alive(self) -> bool:
        return all(thread.is_alive() for thread in self._threads)

    def _on_pulse(self, pulse: Pulse) -> None:
        if pulse.due_revision > pulse.planned_revision and pulse.network not in self._failures:
            self._schedule(pulse.network, self.service.clock())

    def _schedule(self, network: int, moment: float) -> None:
        with self._changed:
            self._turns[network] = min(moment, self._turns.get(network, moment))
            if network not in self._running:
                self._changed.notify()

    def _work(self) -> None:
        while (network := self._next_turn()) is not None:
            moment: float | None
            try:
                state, again = self._pacers(network).step(self._crowded)
                moment = self.service.clock() if again else state.wake_at
                if self._failures.pop(network, None):
                    moment = self.service.clock()  # its wake-ups were ignored meanwhile
            except Exception:
                self._failures[network] = failures = self._failures.get(network, 0) + 1
                pause = min(LONGEST_BACK_OFF, 2 ** min(failures, 10) / 4)
                log.exception("planning network %d failed; it is tried again in %g s", network, pause)
                moment = self._turns[network] = self.service.clock() + pause
            with self._changed:
                self._running.remove(network)
                if moment is not None:
                    self._schedule(network, moment)

    def _next_turn(self) -> int | None:
        """Waits for the network that has been due longest; None when the planner stops."""
        with self._changed:
            while not self._stopping:
                moment, network = self._first_in_line()
                if (wait := moment - self.service.clock()) <= 0:
                    del self._turns[network]
                    self._running.add(network)
                    self._changed.notify()  # another thread takes over the watch
                    return network
                self._changed.wait(min(wait, LONGEST_SLEEP))
        return None

    def _first_in_line(self) -> tuple[float, int]:
        waiting = ((moment, network) for network, moment in self._turns.items() if network not in self._running)
        return min(waiting, default=(float("inf"), 0))

    def _crowded(self) -> bool:
        with self._changed:
            all_busy = len(self._running) == THREADS
            return self._stopping or (all_busy and self._first_in_line()[0] <= self.service.clock())
