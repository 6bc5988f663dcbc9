"""Whether the service's work grows faster than its input: each case at one size, and at ten times that.

    python -m benchmarks.service.growth [CASE...]

Each size has a new server, whose memory and time are capped.
"""

from __future__ import annotations

import argparse
import asyncio
import json
import statistics
import time
from collections.abc import Awaitable, Callable
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from benchmarks.service.rig import Client, Json, Server, holding

MOST_SECONDS = 150
LINES = 200
ROWS_IN_A_CALL = 100_000
TOMORROW = datetime.now(UTC).replace(microsecond=0) + timedelta(days=1)
PAIR: Json = {
    "enterprises": [{"id": "depot"}, {"id": "site"}],
    "lanes": [{"supplier": "depot", "customer": "site", "cost": 1, "duration": 1}],
}


def window(dock: int) -> Json:
    start, end = TOMORROW.isoformat(), (TOMORROW + timedelta(days=2)).isoformat()
    return {"id": f"w{dock}", "supplier": "depot", "dock": f"dock {dock}", "start": start, "end": end}


def requests(count: int, lines: int = 1) -> list[Json]:
    wanted = [{"resource": f"part {number}", "quantity": 1} for number in range(lines)]
    return [{"id": f"r{number}", "customer": "site", "lines": wanted, "split": lines > 1} for number in range(count)]


async def until_answered(server: Server, path: str, records: list[Json], sender: Client | None = None) -> float:
    """Seconds until the planner has seen them. The operator asks, since a large call uses up a terminal's rate."""
    began = time.perf_counter()
    await (sender or server).expect_success("POST", path, json.dumps(records).encode())
    await server.answered()
    return time.perf_counter() - began


async def stock_the_depot(server: Server, parts: int) -> None:
    held = [{"enterprise": "depot", "resource": f"part {number}", "quantity": 10**6} for number in range(parts)]
    await server.call("POST", "/v1/scenario", {"stock": held, "windows": [window(0)]})


async def refusal(client: Client, path: str, records: list[Json]) -> float:
    body, began = json.dumps(records).encode(), time.perf_counter()
    status, answer = await client.send("POST", path, body)
    if status not in (409, 413):
        raise RuntimeError(f"{path} answered {status}, and was to refuse: {answer[:300]!r}")
    return time.perf_counter() - began


async def docks_refused(server: Server, size: int) -> float:
    return await refusal(await server.terminal("depot"), "/v1/windows", [window(dock) for dock in range(size)])


async def docks_planned(server: Server, size: int) -> float:
    await stock_the_depot(server, 1)
    posted, _ = await server.timed("POST", "/v1/windows", [window(dock) for dock in range(1, size)])
    return posted + await until_answered(server, "/v1/requests", requests(2_000))


async def split_refused(server: Server, size: int) -> float:
    return await refusal(await server.terminal("site"), "/v1/requests", requests(size, LINES))


async def split_planned(server: Server, size: int) -> float:
    await stock_the_depot(server, LINES)
    return await until_answered(server, "/v1/requests", requests(size, LINES), await server.terminal("site"))


async def events_of_a_split(server: Server, size: int) -> float:
    await stock_the_depot(server, size)
    [request] = await server.call("POST", "/v1/requests?wait=30", requests(1, size))
    for step in ("ship", "deliver"):
        for shipment in request["shipments"]:
            await server.expect_success("POST", f"/v1/shipments/{shipment['id']}/{step}")
    written = after = 0
    while events := json.loads(page := await server.expect_success("GET", f"/v1/events?after={after}"))["items"]:
        written, after = written + len(page), events[-1]["id"]
    return written / 2**20


async def patch_among_stock(server: Server, size: int) -> float:
    await stock_the_depot(server, 1)
    sites = [f"site {number}" for number in range(1_000)]
    await server.call("POST", "/v1/scenario", {"enterprises": [{"id": site} for site in sites]})
    held = [{"enterprise": s, "resource": f"part {n}", "quantity": 1} for n in range(size // len(sites)) for s in sites]
    for first in range(0, size, ROWS_IN_A_CALL):
        await server.call("POST", "/v1/scenario", {"stock": held[first : first + ROWS_IN_A_CALL]})
    await until_answered(server, "/v1/requests", requests(1))
    taken = []
    for quantity in range(2, 13):
        change = {"lines": [{"resource": "part 0", "quantity": quantity}]}
        taken.append((await server.timed("PATCH", "/v1/requests/r0", change))[0])
        await server.call("GET", "/v1/requests/r0?wait=30")
    return statistics.median(taken)


async def plan_of_one_window(server: Server, size: int) -> float:
    await stock_the_depot(server, 1)
    await until_answered(server, "/v1/requests", requests(size))
    await server.settled()
    return statistics.median([(await server.timed("GET", "/v1/plan"))[0] for _ in range(3)])


class Case(NamedTuple):
    title: str
    size: int  # the smaller
    measure: Callable[[Server, int], Awaitable[float]]
    unit: str = "s"


CASES = {
    case.measure.__name__: case
    for case in (
        Case("A terminal posts docks, and is refused", 3_000, docks_refused),
        Case("An operator posts docks, and 2,000 requests are planned on them", 500, docks_planned),
        Case(f"A terminal posts split requests of {LINES} lines, and is refused", 600, split_refused),
        Case("It posts as many as it may, and they are planned", 50, split_planned),
        Case("The events of a split request, by its lines, until all are delivered", 20, events_of_a_split, "MB"),
        Case("`PATCH` of one request, by the rows of stock", 100_000, patch_among_stock),
        Case("`GET /v1/plan`, by the shipments in one window", 1_000, plan_of_one_window),
    )
}


async def run(case: Case, size: int) -> tuple[float, float]:
    """The figure, and the server's peak memory."""
    async with holding(PAIR) as server, asyncio.timeout(MOST_SECONDS):
        server.cap_memory()
        return await case.measure(server, size), server.peak_megabytes()


async def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"of {', '.join(CASES)}; all by default")
    chosen = [CASES[name] for name in parser.parse_args().cases or CASES]
    print("| Case | Size | At that size | At ten times it | Ratio | Peak memory, MB |\n|---|--:|--:|--:|--:|--:|")
    for case in chosen:
        (small, small_peak), (large, large_peak) = await run(case, case.size), await run(case, 10 * case.size)
        figures = f"{small:.3g} {case.unit} | {large:.3g} {case.unit} | {large / small:.1f}"
        print(f"| {case.title} | {case.size:,} | {figures} | {small_peak:,.0f} / {large_peak:,.0f} |", flush=True)


if __name__ == "__main__":
    asyncio.run(main())
