"""Which engine a round uses. No round waits for the kernels to compile."""

from __future__ import annotations

import gc
import logging
import subprocess
import sys
import threading
from importlib import import_module
from pathlib import Path
from typing import get_args

from app.solver import Engine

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

    def load(self) -> None:
        """Makes the preferred engine ready, however long that takes."""
        module = import_module(f"app.solver.{self.preferred}")
        if self.preferred == "lagrange":
            module.warm_up()
            self.compiled.set()
        # The libraries leave a million objects that never die. Every full collection would stop all threads for them.
        gc.freeze()

    def load_in_background(self) -> None:
        import_module("app.solver.highs")
        threading.Thread(target=self._compile_and_load, name="warm-up", daemon=True).start()

    def stop(self) -> None:
        self._stopped = True
        if self._compiler:
            self._compiler.kill()

    def _compile_and_load(self) -> None:
        try:
            if self.preferred == "lagrange":
                # Compiling holds the interpreter for many seconds, so another process fills the disk cache first.
                command, home = [sys.executable, "-m", "app", "warmup"], Path(__file__).parents[2]
                quiet = subprocess.DEVNULL
                self._compiler = subprocess.Popen(command, cwd=home, stdin=quiet, stdout=quiet, stderr=quiet)
                self._compiler.wait()
            if not self._stopped:
                self.load()
                log.info("the %s engine is ready", self.preferred)
        except Exception:
            log.exception("the %s engine could not be loaded; rounds go on without it", self.preferred)
