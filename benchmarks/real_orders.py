"""A day of real orders, with their days on the road: python -m benchmarks.real_orders SCENARIO

It is planned from the file on two engines, with the file's own lookahead and with the default, and then posted to a
server.
"""

from __future__ import annotations

import argparse
import asyncio
import time
from dataclasses import replace
from pathlib import Path

from benchmarks.rounds import cells, print_header, print_row, totals_of
from benchmarks.rounds_limits import load
from benchmarks.service.rig import dated_from_now, holding
from reallot.domain.settings import Settings
from reallot.planning.effort import Effort
from reallot.planning.optimise import plan
from reallot.solver import Engine, lagrange

SECONDS = 5
ENGINES: tuple[Engine, ...] = ("lagrange", "highs")


async def served(path: Path) -> list[str]:
    began = time.perf_counter()
    async with holding(dated_from_now(path)) as client:
        await client.settled()
        objective = (await client.call("GET", "/v1/plan"))["objective"]
    totals = [*objective["unserved"].values(), objective["delay"], objective["cost"]]
    return [*cells(totals)[:2], f"{totals[-1]:,.2f}", f"{time.perf_counter() - began:.1f}", ""]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario", type=Path)
    path = parser.parse_args().scenario
    stated = load(path)
    settings = replace(stated.network.settings, lookahead=Settings().lookahead)
    situations = {"as stated": stated, "default": replace(stated, network=replace(stated.network, settings=settings))}
    lagrange.warm_up()
    print_header(("Planned by", "Lookahead", "Unserved", "Delay", "Cost", "Seconds", "Status"))
    print_row(["the service, from its start", "as stated", *asyncio.run(served(path))])
    for engine in ENGINES:
        for lookahead, situation in situations.items():
            found = plan(situation, Effort(SECONDS, engine))
            figures = *cells(totals_of(found))[:2], f"{found.objective.cost / 100:,.2f}", f"{found.seconds:.1f}"
            print_row([engine, lookahead, *figures, found.status])


if __name__ == "__main__":
    main()
