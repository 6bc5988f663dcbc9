"""Gets an engine ready, so that neither imports nor compilation count against a time limit."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module

from reallot.solver.engine import Engine


def load_engine(engine: Engine, before_compiling: Callable[[], None] = lambda: None, *, divided: bool = True) -> None:
    """`before_compiling` is called once, if a kernel is not in the disk cache. It may raise, to load nothing more.

    Without `divided`, what only divided requests need is left out.
    """
    if divided and engine != "balas":
        import_module("reallot.solver.sourcing.levels")
    module = import_module(f"reallot.solver.{engine}")
    if engine != "lagrange":
        return
    from numba.core import event

    class Notice(event.Listener):  # type: ignore[misc]
        given = False

        def on_start(self, _: object) -> None:
            if not self.given:
                self.given = True
                before_compiling()

        def on_end(self, _: object) -> None:
            """Nothing more to say."""

    with event.install_listener("numba:compile", Notice()):
        module.warm_up()
        import_module("reallot.solver.unit_flow").warm_up()
        if divided:
            import_module("reallot.solver.sourcing.annealing.stages").warm_up()
