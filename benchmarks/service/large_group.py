"""Whether the running service takes a large group, goes on answering meanwhile, and stops when it is told to.

    python -m benchmarks.service.large_group SCENARIO

The server's memory and time are capped.
"""

from __future__ import annotations

import argparse
import asyncio
import json
import time
from pathlib import Path

from benchmarks.service.growth import MOST_SECONDS
from benchmarks.service.rig import Json, copies, dated_from_now, holding, median_and_tail
from benchmarks.service.throughput import beside

NEWCOMERS = 50
STOP_AFTER = (0.1, 1, 3, 6)  # seconds from the post's answer, so that each stop meets another stage of the round


async def serve(scenario: Json) -> dict[str, str]:
    found, body = {}, json.dumps(scenario).encode()
    sites = {"enterprises": scenario["enterprises"]}
    async with holding(sites) as server, asyncio.timeout(MOST_SECONDS):
        server.cap_memory()

        async def load() -> None:
            began = time.perf_counter()
            await server.expect_success("POST", "/v1/scenario", body)
            found["Seconds to store it"] = f"{time.perf_counter() - began:.1f}"
            await server.call("GET", f"/v1/requests/{scenario['requests'][-1]['id']}?wait=30")
            found["Seconds until all its requests are answered"] = f"{time.perf_counter() - began:.1f}"

        reads, writes = await beside(load(), server, copies(scenario, 1)[0])
        found["Another's read meanwhile, ms: median / 99th / worst"] = reads
        found["Another's write meanwhile, ms"] = writes
        statuses = {one["id"]: one["status"] for one in (await server.call("GET", "/v1/plan?wait=30"))["requests"]}
        served = sum(statuses[request["id"]] == "assigned" for request in scenario["requests"])
        found["Requests served"] = f"{served:,} of {len(scenario['requests']):,}"
        waits = [(await server.timed("POST", "/v1/requests?wait=30", one))[0] for one in copies(scenario, NEWCOMERS)]
        found["`?wait` for one more, ms: median / 99th"] = median_and_tail(waits)
        found["Peak memory, MB"] = f"{server.peak_megabytes():,.0f}"
    return found


async def seconds_to_stop(scenario: Json, after: float) -> float:
    async with holding(scenario) as server:
        await asyncio.sleep(after)
        return server.stop()


async def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario", type=Path)
    scenario = dated_from_now(parser.parse_args().scenario)
    print(f"| {len(scenario['enterprises']):,} sites | Measured |\n|---|--:|")
    for name, figure in (await serve(scenario)).items():
        print(f"| {name} | {figure} |", flush=True)
    longest = max([await seconds_to_stop(scenario, after) for after in STOP_AFTER])
    print(f"| Seconds from SIGTERM to the exit, the most of {len(STOP_AFTER)} | {longest:.1f} |")


if __name__ == "__main__":
    asyncio.run(main())
