"""How many requests the service takes in, with its planner running, and what a heavy caller costs the others.

python -m benchmarks.service.throughput SCENARIO [--postgresql]
"""

from __future__ import annotations

import argparse
import asyncio
import json
import time
from collections.abc import Callable, Coroutine
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.postgres import scratch_postgres
from benchmarks.service.rig import (
    Client,
    Json,
    bare,
    copies,
    dated_from_now,
    holding,
    median_and_tail,
    reallot,
    scratch_database,
)

CLIENTS = 32
TURNS = 5
SINGLE_POSTS = 3_000
IN_ONE_CALL = 20_000
MOST_IN_ONE_CALL = 100_000
FLOOD_SECONDS = 5


async def posts_a_second(client: Client, requests: list[Json]) -> float:
    remaining = iter(requests)

    async def post_in_turn() -> None:
        for request in remaining:
            await client.call("POST", "/v1/requests", request)

    began = time.perf_counter()
    await asyncio.gather(*(post_in_turn() for _ in range(CLIENTS)))
    return len(requests) / (time.perf_counter() - began)


async def flood(client: Client, request: Json) -> None:
    """Never heeds a 429."""
    body, end = json.dumps(request).encode(), time.monotonic() + FLOOD_SECONDS

    async def hammer() -> None:
        while time.monotonic() < end:
            await client.send("POST", "/v1/requests", body)

    await asyncio.gather(*(hammer() for _ in range(CLIENTS)))


async def post_and_wait(client: Client, body: bytes, customer: str) -> None:
    """The answers stay unparsed, since parsing them would hold up the calls that are being timed."""
    await client.expect_success("POST", "/v1/requests", body)
    await Client(client.port).answered(customer=customer)  # as the operator: that call has used up the rate


async def beside(disturbance: Coroutine[Any, Any, object], client: Client, request: Json) -> list[str]:
    """What a well-behaved caller's reads and writes take meanwhile."""
    running = asyncio.create_task(disturbance)

    async def probe(method: str, path: str, body: Json | None) -> list[float]:
        taken = []
        while not running.done():
            taken.append((await client.timed(method, path, body))[0])
            await asyncio.sleep(0.05)
        return taken

    reads, writes = await asyncio.gather(probe("GET", "/v1/settings", None), probe("POST", "/v1/requests", request))
    await running
    return [f"{median_and_tail(taken)} / {1000 * max(taken):.0f}" for taken in (reads, writes)]


async def take_turn(scenario: Json) -> tuple[float, float, float, float]:
    """Posts a second, the peer's, their ratio, and the seconds by which the planner is behind in the end."""
    requests = copies(scenario, SINGLE_POSTS)
    async with bare() as peer, holding(scenario | {"requests": []}) as client:
        bare_rate = await posts_a_second(peer, requests)
        rate, began = await posts_a_second(client, requests), time.perf_counter()
        await client.answered()
        return rate, bare_rate, rate / bare_rate, time.perf_counter() - began


async def print_intake(scenario: Json) -> None:
    turns = [await take_turn(scenario) for _ in range(TURNS)]
    rate, bare_rate, ratio, behind = map(median, zip(*turns, strict=True))
    ratios = sorted(turn[2] for turn in turns)
    async with holding(scenario | {"requests": []}) as client:
        in_one_call, _ = await client.timed("POST", "/v1/requests", copies(scenario, IN_ONE_CALL))
    print("| Measure | Reallot | Bare insert | Ratio |\n|---|--:|--:|--:|")
    figures = f"{rate:,.0f} | {bare_rate:,.0f} | {ratio:.2f} ({ratios[0]:.2f} to {ratios[-1]:.2f})"
    print(f"| Single POSTs a second, {CLIENTS} clients | {figures} |")
    print(f"| Seconds from the last of them until all are answered | {behind:.2f} | | |")
    one_by_one = IN_ONE_CALL / bare_rate
    figures = f"{in_one_call:.2f} | {one_by_one:.1f}, one by one | {in_one_call / one_by_one:.2f}"
    print(f"| Seconds for {IN_ONE_CALL:,} requests in one call | {figures} |\n")


async def print_stalls(scenario: Json, place: str, database: Callable[[], AbstractContextManager[str]]) -> None:
    print(f"| Meanwhile, on {place} | Another's read, ms: median / 99th / worst | Another's write, ms |\n|---|--:|--:|")
    [request] = copies(scenario, 1)
    theirs = next(other for other in copies(scenario, 100) if other["customer"] != request["customer"])
    disturbances: dict[str, Callable[[Client], Coroutine[Any, Any, object]]] = {
        "Nothing": lambda _: asyncio.sleep(2),
        f"A terminal floods on {CLIENTS} connections": partial(flood, request=theirs),
    }
    for count in (IN_ONE_CALL, MOST_IN_ONE_CALL):
        name = f"A terminal posts {count:,} requests, and they are planned"
        disturbances[name] = partial(
            post_and_wait, body=json.dumps([theirs] * count).encode(), customer=theirs["customer"]
        )
    for name, disturb in disturbances.items():
        with database() as url:
            async with reallot(url) as client:
                await client.call("POST", "/v1/scenario", scenario | {"requests": []})
                figures = await beside(disturb(await client.terminal(theirs["customer"])), client, request)
        print(f"| {name} | {' | '.join(figures)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario", type=Path)
    parser.add_argument("--postgresql", action="store_true", help="only the stalls, on a scratch PostgreSQL server")
    arguments = parser.parse_args()
    scenario = dated_from_now(arguments.scenario)
    if arguments.postgresql:
        with scratch_postgres() as postgres:
            asyncio.run(print_stalls(scenario, "PostgreSQL", lambda: nullcontext(postgres.create_database())))
    else:
        asyncio.run(print_intake(scenario))
        asyncio.run(print_stalls(scenario, "SQLite", scratch_database))


if __name__ == "__main__":
    main()
