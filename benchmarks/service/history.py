"""Whether finished requests slow the service down.

    python -m benchmarks.service.history SCENARIO

Two servers hold the scenario, and one of them also holds delivered requests with their shipments and events. Calls
go to the two in turn.
"""

from __future__ import annotations

import argparse
import asyncio
import statistics
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from benchmarks.service.rig import Client, Json, copies, dated_from_now, reallot, scratch_database
from reallot.config import Config
from reallot.domain.lifecycle import Booking, Step
from reallot.domain.request import WHOLE, Line, Request
from reallot.domain.units import MICRO, Cents, Micros, Moment, Seconds
from reallot.runtime.bootstrap import open_service
from reallot.schemas.validate import validate_scenario
from reallot.service.context import Caller
from reallot.service.intake import store_records
from reallot.service.keys import first_network
from reallot.service.unit_of_work import Arrival

FINISHED = 200_000
BATCH = 10_000
REPEATS = 40
LISTS = (
    "requests",
    "requests?order=newest",
    "requests?status=assigned",
    "requests?status=assigned&status=waiting",
    "requests?status=waiting&customer={customer}",
    "shipments",
    "shipments?status=assigned",
    "shipments?status=assigned&supplier={supplier}",
    "events?order=newest",
    "stock",
    "plan",
)


def store_history(database_url: str, scenario: Json, count: int) -> None:
    """Written by the service's own transaction code, and not through HTTP and the planner, which would take long."""
    service = open_service(Config(database_url=database_url))
    operator = Caller(first_network(service))
    store_records(service, operator, validate_scenario(scenario | {"requests": []}))
    for start in range(0, count, BATCH):
        with service.unit_of_work(operator.network) as work:
            for number, like in enumerate(copies(scenario, min(BATCH, count - start), start), start):
                lines = (Line(like["lines"][0]["resource"], Micros(MICRO)),)
                left = Moment(work.now - 60 * (count - number + 1))
                entry = work.admit(Arrival.of(Request(f"finished-{number}", like["customer"], lines)), call=start)
                booking = Booking(
                    serial=work.new_serial(),
                    part=WHOLE,
                    status="delivered",
                    supplier=scenario["windows"][number % len(scenario["windows"])]["supplier"],
                    window=f"past-{number // 40}",
                    dock="main",
                    ship_at=left,
                    dock_until=(arrived := Moment(left + 60)),
                    transit=Seconds(60),
                    arrive_at=arrived,
                    cost=Cents(100),
                    promised_by=arrived,
                    lines=lines,
                )
                work.record(entry, Step(replace(entry, status="delivered", bookings=(booking,)), "request.delivered"))
    service.database.close()


async def compare(
    name: str, clients: Sequence[Client], method: str, path: str, bodies: Sequence[Json | None] = (None,) * REPEATS
) -> None:
    taken: list[list[float]] = [[], []]
    for body in bodies:
        for client, seconds in zip(clients, taken, strict=True):
            seconds.append((await client.timed(method, f"/v1/{path}", body))[0])
    empty, full = (1000 * statistics.median(seconds) for seconds in taken)
    print(f"| {name} | {empty:.1f} | {full:.1f} | {full / empty:.2f} |", flush=True)


async def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario", type=Path)
    scenario = dated_from_now(parser.parse_args().scenario)
    names = {"customer": scenario["requests"][0]["customer"], "supplier": scenario["windows"][0]["supplier"]}
    with scratch_database() as empty, scratch_database() as full:
        store_history(empty, scenario, 0)
        store_history(full, scenario, FINISHED)
        async with reallot(empty) as without, reallot(full) as with_history:
            clients = [without, with_history]
            for client in clients:
                await client.call("POST", "/v1/requests", scenario["requests"])
                await client.settled()
                # The search after each call would otherwise take the processor from the other server's next call.
                await client.call("PATCH", "/v1/settings", {"time_limit": 0.01})
                await client.settled()
            print(f"| Median ms | None finished | {FINISHED:,} finished | Ratio |\n|---|--:|--:|--:|")
            for path in LISTS:
                await compare(f"`GET {path}`", clients, "GET", path.format(**names))
            await compare("`POST requests?wait`", clients, "POST", "requests?wait=30", copies(scenario, REPEATS))
            await compare("`POST requests`", clients, "POST", "requests", copies(scenario, REPEATS, REPEATS))


if __name__ == "__main__":
    asyncio.run(main())
