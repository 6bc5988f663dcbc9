"""This code beside another version's, in turns: python -m benchmarks.against_release CHECKOUT FILE...

CHECKOUT is a folder with that version's files, as `git worktree add` makes one. A .json file is a round, and any other
is an assignment instance. Both versions are run through `python -m app`, on one thread.
"""

from __future__ import annotations

import argparse
import asyncio
import json
import os
import random
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.launch import code_of
from benchmarks.rounds import print_header, print_row
from benchmarks.service.latency import WAVE, wave
from benchmarks.service.rig import copies, dated_from_now, holding

NO_SEARCH = "0.001"


def run(checkout: Path | None, command: str, file: Path, *options: str) -> Any:
    arguments = [sys.executable, "-m", "app", command, str(file.resolve()), "--json", "--threads", "1", *options]
    done = subprocess.run(arguments, cwd=checkout, env=os.environ | code_of(checkout), capture_output=True, check=True)
    return json.loads(done.stdout)


def proof(file: Path, checkout: Path | None) -> float:
    if (result := run(checkout, "solve", file))["status"] != "optimal":
        raise RuntimeError(f"{file} is not proved in time; name an easier instance")
    return 1000 * float(result["seconds"])


def first_plan(file: Path, checkout: Path | None) -> float:
    return 1000 * float(run(checkout, "plan", file, "--time-limit", NO_SEARCH)["seconds"])


def cost_after_search(file: Path, checkout: Path | None) -> float:
    return float(run(checkout, "plan", file)["objective"]["cost"])


async def answers(file: Path, checkout: Path | None) -> float:
    scenario = dated_from_now(file)
    async with holding(scenario, checkout) as client:
        await client.settled()
        timed = await wave(client, "/v1/requests?wait=30", copies(scenario, WAVE), random.Random(1))
    return 1000 * median(seconds for seconds, _ in timed)


ROUND_MEASURES: dict[str, Callable[[Path, Path | None], float]] = {
    "First plan, ms": first_plan,
    "Cost after 2 s": cost_after_search,
    "`?wait`, median ms": lambda file, checkout: asyncio.run(answers(file, checkout)),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--turns", type=int, default=5)
    parser.add_argument("--only", default="", metavar="TEXT", help="only the measures whose names have this text")
    arguments = parser.parse_args()
    print_header(("Input", "Measure", "Other version", "This one", "Ratio"))
    for file in arguments.files:
        for name, measure in (ROUND_MEASURES if file.suffix == ".json" else {"Proof, ms": proof}).items():
            if arguments.only not in name:
                continue
            take = partial(measure, file)
            turns = [(take(arguments.checkout.resolve()), take(None)) for _ in range(arguments.turns)]
            other, own = map(median, zip(*turns, strict=True))
            print_row([file.stem, name, f"{other:,.1f}", f"{own:,.1f}", f"{median(b / a for a, b in turns):.2f}"])


if __name__ == "__main__":
    main()
