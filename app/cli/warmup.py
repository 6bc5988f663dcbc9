"""`reallot warmup`, and getting an engine ready before the clock starts."""

from __future__ import annotations

import time
from importlib import import_module

from app.cli.output import say


def warmup() -> None:
    """Compile the solver's kernels into the disk cache."""
    began = time.perf_counter()
    get_ready("lagrange")
    print(f"The kernels are ready ({time.perf_counter() - began:.1f} s).")


def get_ready(engine: str) -> None:
    """Load the engine, so that neither imports nor compilation count against a time limit."""
    module = import_module(f"app.solver.{engine}")
    if engine != "lagrange":
        return
    from numba.core import event

    class Notice(event.Listener):  # type: ignore[misc]
        given = False

        def on_start(self, _: object) -> None:
            if not self.given:
                self.given = True
                say("Compiling the solver. This takes up to a minute, and happens once.")

        def on_end(self, _: object) -> None:
            """Nothing more to say."""

    with event.install_listener("numba:compile", Notice()):
        module.warm_up()
