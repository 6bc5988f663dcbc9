"""Work that can pause. It is counted, in about nanoseconds, and not timed, so that a run repeats exactly."""

from collections.abc import Generator
from typing import TypeVar

SLICE = 1_000_000  # the work between pauses, and one of a run's `iterations`

Outcome = TypeVar("Outcome")
Task = Generator[int, None, Outcome]  # at each pause it yields the work done since the last
