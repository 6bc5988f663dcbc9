"""Keeps one key from taking the server for itself."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Callable

BURST_SECONDS = 4  # a key may spend this long's allowance at once
CALLS_AT_ONCE = 4  # how many of the server's threads one terminal may hold
BYTES_PER_CALL = 16_384  # a large body counts as many calls


class Allowance:
    """A token bucket for one key, in one process. A rate of 0 is no limit."""

    def __init__(self, rate: float, clock: Callable[[], float] = time.monotonic) -> None:
        self.rate, self.clock = rate, clock
        self.burst = max(1.0, rate * BURST_SECONDS)
        self.threads = asyncio.Semaphore(CALLS_AT_ONCE)
        self._tokens, self._counted_at = self.burst, clock()

    def admit(self) -> float:
        """Takes a call from the allowance and returns 0, or returns the seconds until one is there."""
        if not self.rate:
            return 0
        now = self.clock()
        self._tokens, self._counted_at = min(self.burst, self._tokens + (now - self._counted_at) * self.rate), now
        if self._tokens < 1:
            return (1 - self._tokens) / self.rate
        self._tokens -= 1
        return 0

    def charge(self, size: int) -> None:
        """For bytes of a body that were read. This may leave a debt, which later calls wait out."""
        if self.rate:
            self._tokens -= size / BYTES_PER_CALL
