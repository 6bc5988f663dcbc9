"""Wake-ups. They carry no truth of their own: whoever is woken reads the database."""

from __future__ import annotations

import asyncio
import threading
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from reallot.store.networks import NetworkState


class Pulse(NamedTuple):
    """A network's counters after a commit."""

    network: int
    revision: int = 0
    due_revision: int = 0
    planned_revision: int = 0
    last_event: int = 0

    @classmethod
    def of(cls, state: NetworkState) -> Pulse:
        return cls(state.id, state.revision, state.due_revision, state.planned_revision, state.last_event)


Condition = Callable[[Pulse], bool]


class Signals:
    def __init__(self) -> None:
        self.listeners: list[Callable[[Pulse], None]] = []  # called in the thread that publishes
        self.closed = False
        self._lock = threading.Condition()
        self._latest: dict[int, Pulse] = {}
        self._waiters: dict[int, dict[Callable[[], object], Condition]] = defaultdict(dict)

    def latest(self, network: int) -> Pulse:
        return self._latest.get(network) or Pulse(network)

    def publish(self, pulse: Pulse) -> None:
        with self._lock:
            if pulse.revision <= self.latest(pulse.network).revision:
                return
            self._latest[pulse.network] = pulse
            self._lock.notify_all()
            for wake, condition in self._waiters[pulse.network].items():
                if condition(pulse):
                    wake()
        for listener in self.listeners:
            listener(pulse)

    def close(self) -> None:
        """Releases everyone who waits, now and from now on."""
        with self._lock:
            self.closed = True
            for waiters in self._waiters.values():
                for wake in waiters:
                    wake()

    def block_until(self, network: int, condition: Condition, seconds: float) -> None:
        """For a thread that has nothing else to do."""
        with self._lock:
            self._lock.wait_for(lambda: condition(self.latest(network)), seconds)

    async def until(self, network: int, condition: Condition, seconds: float) -> bool:
        """Whether the condition came true in time."""
        loop, woken = asyncio.get_running_loop(), asyncio.Event()

        def wake() -> None:
            loop.call_soon_threadsafe(woken.set)

        with self._lock:
            if self.closed or condition(self.latest(network)):
                return not self.closed
            self._waiters[network][wake] = condition
        try:
            with suppress(TimeoutError):
                async with asyncio.timeout(seconds):
                    await woken.wait()
        finally:
            with self._lock:
                del self._waiters[network][wake]
        return condition(self.latest(network))
