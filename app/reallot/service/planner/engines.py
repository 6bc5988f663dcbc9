"""Which engine a round uses. No round waits for the kernels to compile."""

from __future__ import annotations

import gc
import logging
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import get_args

import reallot
from reallot.solver import Engine
from reallot.solver.loading import load_engine

log = logging.getLogger(__name__)


class Engines:
    def __init__(self, preferred: Engine) -> None:
        self.preferred = preferred
        self.compiled = threading.Event()
        self._compiler: subprocess.Popen[bytes] | None = None
        self._stopped = False

    def in_order(self) -> list[Engine]:
        """The engine to use, and then those to fall back on."""
        order: list[Engine] = sorted(get_args(Engine), key=lambda engine: (engine != self.preferred, engine == "balas"))
        return [engine for engine in order if engine != "lagrange" or self.compiled.is_set()]

    def load(self, before_compiling: Callable[[], None] = lambda: None) -> None:
        """Makes the preferred engine ready, however long that takes."""
        load_engine(self.preferred, before_compiling)
        if self.preferred == "lagrange":
            self.compiled.set()
        # The libraries leave a million objects that never die. Every full collection would stop all threads for them.
        gc.freeze()

    def start(self) -> None:
        """Loads the kernels if they are in the disk cache, and otherwise has them compiled in the background."""

        def refuse() -> None:
            raise LookupError("the kernels are not in the disk cache")

        try:
            self.load(refuse)
        except Exception as error:
            log.info("rounds use highs until the %s engine is ready: %s", self.preferred, error)
            load_engine("highs")
            threading.Thread(target=self._compile_and_load, name="warm-up", daemon=True).start()

    def stop(self) -> None:
        self._stopped = True
        if self._compiler:
            self._compiler.kill()

    def _compile_and_load(self) -> None:
        try:
            # Compiling holds the interpreter for many seconds, so another process fills the disk cache first.
            command, home = [sys.executable, "-m", "reallot", "warmup"], Path(reallot.__file__).parents[1]
            quiet = subprocess.DEVNULL
            self._compiler = subprocess.Popen(command, cwd=home, stdin=quiet, stdout=quiet, stderr=quiet)
            self._compiler.wait()
            if not self._stopped:
                self.load()
                log.info("the %s engine is ready", self.preferred)
        except Exception:
            log.exception("the %s engine could not be loaded; rounds go on without it", self.preferred)
