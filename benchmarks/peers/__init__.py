"""Other solvers, each run in a process of its own on the plain 0-1 model.

A peer reads a job as JSON on its standard input and writes an `Outcome` likewise. Its clock covers the solve alone:
not loading the library, and not building the model.
"""

from __future__ import annotations

import json
import subprocess
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]


class Job(NamedTuple):
    cost: list[list[int]]  # [request][supplier]
    time: list[list[int]]
    capacity: list[int]
    threads: int
    limit: float


class Outcome(NamedTuple):
    seconds: float
    proved: bool
    bound: float | None
    trace: list[tuple[float, int]]  # when each better plan was found, and its cost

    def cost_at(self, seconds: float) -> int | None:
        return min((cost for moment, cost in self.trace if moment <= seconds), default=None)


def call(python: str, module: str, message: object) -> str:
    command = [python, "-m", f"benchmarks.peers.{module}"]
    return subprocess.run(
        command, input=json.dumps(message), stdout=subprocess.PIPE, text=True, cwd=ROOT, check=True
    ).stdout


def run_peer(python: str, module: str, job: Job) -> Outcome:
    return Outcome(*json.loads(call(python, module, job)))
