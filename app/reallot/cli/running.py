"""A solve as the command line runs it: limits from the options, a progress line, and Ctrl-C."""

from __future__ import annotations

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from rich.console import Console
from rich.live import Live
from rich.text import Text

from reallot.cli.output import say
from reallot.solver import Progress, Run
from reallot.solver.run import usable_cores

QUIET_SECONDS = 1  # a solve that is over sooner shows no progress


def seconds_allowed(time_limit: float | None, iterations: int | None, default: float) -> float:
    """A limit on work lifts the default limit on time, which would make the result depend on the machine."""
    return time_limit or (math.inf if iterations else default)


@contextmanager
def running(
    seconds: float, iterations: int | None, threads: int | None, seed: int, describe: Callable[[Progress], str]
) -> Iterator[Run]:
    """A run whose clock starts now. The first Ctrl-C ends it with its best answer, and a second ends the program."""
    stop = threading.Event()
    line = _ProgressLine(seconds, describe)

    def on_interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        stop.set()

    before = signal.signal(signal.SIGINT, on_interrupt)
    try:
        with line.shown():
            yield Run(time.perf_counter() + seconds, iterations, threads or usable_cores(), seed, stop.is_set, line.set)
    finally:
        signal.signal(signal.SIGINT, before)
    if stop.is_set():
        say("Interrupted. This is the best found so far.")


class _ProgressLine:
    def __init__(self, seconds: float, describe: Callable[[Progress], str]) -> None:
        self.limit = f" of {seconds:g}" if math.isfinite(seconds) else ""
        self.describe = describe
        self.began = time.perf_counter()
        self.progress = Progress(None, None)

    def set(self, progress: Progress) -> None:
        self.progress = progress

    def shown(self) -> AbstractContextManager[object]:
        console = Console(stderr=True)
        if not console.is_interactive:
            return nullcontext()
        return Live(console=console, get_renderable=self._text, transient=True, redirect_stdout=False)

    def _text(self) -> Text:
        elapsed = time.perf_counter() - self.began
        if elapsed < QUIET_SECONDS:
            return Text()
        line = Text(f"{elapsed:.0f}{self.limit} s  {self.describe(self.progress)}", no_wrap=True, overflow="ellipsis")
        return line.append("  Ctrl-C takes the best so far", "dim")
