"""How soon `POST /v1/requests?wait` answers, at 10 arrivals a second.

    python -m benchmarks.service.latency SCENARIO...

All of a scenario's requests are open. More like them arrive at random moments, whether or not the last has its answer.
They come in waves that are cancelled afterwards, so that the number open stays near the scenario's.
"""

from __future__ import annotations

import argparse
import asyncio
import random
import statistics
from pathlib import Path
from typing import Any

from benchmarks.service.rig import Client, Json, bare, copies, dated_from_now, holding, median_and_tail

RATE = 10
WAVE = 50


async def wave(client: Client, path: str, requests: list[Json], rng: random.Random) -> list[tuple[float, Any]]:
    calls = []
    for request in requests:
        calls.append(asyncio.create_task(client.timed("POST", path, request)))
        await asyncio.sleep(rng.expovariate(RATE))
    return await asyncio.gather(*calls)


async def measure(path: Path, waves: int) -> str:
    scenario, rng = dated_from_now(path), random.Random(1)
    answers = []
    async with holding(scenario) as client:
        for number in range(waves):
            await client.settled()
            answers += await wave(client, "/v1/requests?wait=30", copies(scenario, WAVE, number * WAVE), rng)
            for _, request in answers[-WAVE:]:
                await client.call("POST", f"/v1/requests/{request['id']}/cancel")
    async with bare() as peer:
        stored = [seconds for seconds, _ in await wave(peer, "/v1/requests", copies(scenario, 2 * WAVE + 1), rng)][1:]
    if any(request["status"] == "pending" for _, request in answers):
        raise RuntimeError("a call came back before the planner's answer")
    waited = [seconds for seconds, _ in answers]
    served = sum(request["status"] == "assigned" for _, request in answers) / len(answers)
    ratio = statistics.median(waited) / statistics.median(stored)
    figures = f"{served:.0%} | {median_and_tail(waited)} | {median_and_tail(stored)} | {ratio:.1f}"
    return f"| {path.stem} | {len(scenario['requests']):,} | {figures} |"


async def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="+", type=Path)
    parser.add_argument("--waves", type=int, default=6)
    arguments = parser.parse_args()
    print("| Round | Open | Given a time | `?wait`, ms: median / 99th | Bare stored POST, ms | Ratio of medians |")
    print("|---|--:|--:|--:|--:|--:|")
    for path in arguments.scenarios:
        print(await measure(path, arguments.waves), flush=True)


if __name__ == "__main__":
    asyncio.run(main())
