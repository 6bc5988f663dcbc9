"""Lets a rush of posts go before the planner, with which they share this process's interpreter.

One round for a thousand newcomers costs far less than fifty rounds for twenty each, and plans them better.
"""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

CROWD = 8  # posts that queued for one commit
OVER_AFTER = 0.1  # seconds with no such commit


class Rushes:
    """By network."""

    def __init__(self) -> None:
        self._until: dict[int, float] = {}
        self._awaited = Counter[int]()

    def note_commit(self, network: int, posts: int) -> None:
        if posts >= CROWD:
            self._until[network] = time.monotonic() + OVER_AFTER

    @contextmanager
    def answer_awaited(self, network: int) -> Iterator[None]:
        """For the event loop's thread alone."""
        self._awaited[network] += 1
        try:
            yield
        finally:
            self._awaited[network] -= 1

    def goes_first(self, network: int) -> bool:
        """Not while a caller waits for the planner."""
        return time.monotonic() < self._until.get(network, 0) and not self._awaited[network]
