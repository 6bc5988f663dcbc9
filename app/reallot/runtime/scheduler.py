"""The planner inside the server. It sleeps until a change or a timer wakes it, and makes no query meanwhile."""

from __future__ import annotations

import asyncio
import math
import threading
from concurrent.futures import ThreadPoolExecutor

from reallot.service.context import Service
from reallot.service.planner.engines import Engines
from reallot.service.planner.pacing import pacers, pause_after_failure
from reallot.service.signals import Pulse
from reallot.store.networks import all_networks

LONGEST_SLEEP = 60  # so that a clock that was set, or a machine that slept, is noticed


class Scheduler:
    def __init__(self, service: Service, engines: Engines) -> None:
        self.service = service
        self._pacers = pacers(service, engines)
        self._threads = service.config.networks_at_once
        self._changed = threading.Condition()
        self._turns: dict[int, float] = {}  # by network: when its next turn is due
        self._running: set[int] = set()
        self._failures: dict[int, int] = {}  # in a row
        self._patient: dict[int, float] = {}  # by network whose next turn is only for a search: until its timer
        self._stopping = False

    async def run(self) -> None:
        """Until it is cancelled. Rounds under way are then cut short, and store what they have."""
        self.service.signals.listeners.append(self._on_pulse)
        with self.service.database.read() as connection:
            states = all_networks(connection)
        for state in states:
            if state.due_revision > state.planned_revision or state.needs_search:
                self._schedule(state.id, self.service.clock())
            elif state.next_timer is not None:
                self._schedule(state.id, state.next_timer)
        loop, pool = asyncio.get_running_loop(), ThreadPoolExecutor(self._threads, thread_name_prefix="planner")
        try:
            await asyncio.gather(*(loop.run_in_executor(pool, self._work) for _ in range(self._threads)))
        finally:
            with self._changed:
                self._stopping = True
                self._changed.notify_all()
            await asyncio.to_thread(pool.shutdown)

    def _on_pulse(self, pulse: Pulse) -> None:
        if pulse.due_revision > pulse.planned_revision and pulse.network not in self._failures:
            self._schedule(pulse.network, self.service.clock())

    def _schedule(self, network: int, moment: float, patient_until: float = 0) -> None:
        with self._changed:
            self._patient[network] = min(patient_until, self._patient.get(network, math.inf))
            self._turns[network] = min(moment, self._turns.get(network, moment))
            if network not in self._running:
                self._changed.notify()

    def _work(self) -> None:
        while (network := self._next_turn()) is not None:
            moment: float | None
            patient_until = 0.0
            try:
                state, again = self._pacers(network).step(self._crowded)
                moment = self.service.clock() if again else state.next_timer
                if again and not state.needs_answer(self.service.now()):
                    patient_until = state.wake_at or math.inf
                if self._failures.pop(network, None):
                    moment = self.service.clock()  # its wake-ups were ignored meanwhile
            except Exception:
                self._failures[network] = failures = self._failures.get(network, 0) + 1
                moment = self._turns[network] = self.service.clock() + pause_after_failure(network, failures)
            with self._changed:
                self._running.remove(network)
                if moment is not None:
                    self._schedule(network, moment, patient_until)

    def _next_turn(self) -> int | None:
        """Waits for the network that has been due longest; None when the planner stops."""
        with self._changed:
            while not self._stopping:
                moment, network = self._first_in_line()
                if (wait := moment - self.service.clock()) <= 0:
                    del self._turns[network]
                    self._patient.pop(network, None)
                    self._running.add(network)
                    self._changed.notify()  # another thread takes over the watch
                    return network
                self._changed.wait(min(wait, LONGEST_SLEEP))
        return None

    def _first_in_line(self) -> tuple[float, int]:
        waiting = ((moment, network) for network, moment in self._turns.items() if network not in self._running)
        return min(waiting, default=(float("inf"), 0))

    def _crowded(self) -> bool:
        """Only an answer displaces a search. Searches that displaced each other would never finish."""
        with self._changed:
            if self._stopping or len(self._running) < self._threads:
                return self._stopping
            now, waiting = self.service.clock(), self._turns.keys() - self._running
            return any(max(self._turns[network], self._patient.get(network, 0)) <= now for network in waiting)
