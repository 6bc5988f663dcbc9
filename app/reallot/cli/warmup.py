"""`reallot warmup`, and getting an engine ready before the clock starts."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING

from reallot.cli.output import say

if TYPE_CHECKING:
    from reallot.solver import Engine


def warmup() -> None:
    """Compile the solver's kernels into the disk cache."""
    began = time.perf_counter()
    get_ready("lagrange")
    print(f"The kernels are ready ({time.perf_counter() - began:.1f} s).")


def get_ready(engine: Engine, *, divided: bool = True) -> None:
    from reallot.solver.loading import load_engine

    load_engine(
        engine, lambda: say("Compiling the solver. This takes up to a minute, and happens once."), divided=divided
    )
