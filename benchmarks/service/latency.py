"""How soon `POST /v1/requests?wait` answers, at 10 arrivals a second.

    python -m benchmarks.service.latency SCENARIO...

All of a scenario's requests are open. More like them arrive at random moments, whether or not the last has its answer.
They come in waves that are cancelled afterwards, so that the number open stays near the scenario's. The
windows are the scenario's own, or those and one for each day of the year after them: stated, or made by a schedule.
"""

from __future__ import annotations

import argparse
import asyncio
import random
import statistics
from collections.abc import Callable
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any

from benchmarks.service.rig import Client, Json, bare, copies, dated_from_now, holding, median_and_tail, tail_of
from reallot.domain.hours import WEEK

RATE = 10
WAVE = 100
OPENS, CLOSES = "08:00", "17:00"


def days_of_a_year(scenario: Json) -> list[date]:
    """From when the scenario's own windows have ended."""
    last = max(datetime.fromisoformat(window["end"]) for window in scenario["windows"]).date()
    return [last + timedelta(days=number) for number in range(1, 366)]


def with_a_year_stated(scenario: Json) -> Json:
    year = [
        {"id": f"{supplier} {day}", "supplier": supplier, "start": f"{day}T{OPENS}Z", "end": f"{day}T{CLOSES}Z"}
        for supplier in sorted({window["supplier"] for window in scenario["windows"]})
        for day in days_of_a_year(scenario)
    ]
    return scenario | {"windows": scenario["windows"] + year}


def with_a_year_scheduled(scenario: Json) -> Json:
    first, *_, last = map(str, days_of_a_year(scenario))
    year = {"id": "year", "days": WEEK, "from": OPENS, "to": CLOSES, "first": first, "last": last}
    return scenario | {"schedules": [year], "settings": scenario.get("settings", {}) | {"timezone": "UTC"}}


CALENDARS: dict[str, Callable[[Json], Json]] = {
    "own": lambda scenario: scenario,
    "stated": with_a_year_stated,
    "scheduled": with_a_year_scheduled,
}


async def wave(client: Client, path: str, requests: list[Json], rng: random.Random) -> list[tuple[float, Any]]:
    calls = []
    for request in requests:
        calls.append(asyncio.create_task(client.timed("POST", path, request)))
        await asyncio.sleep(rng.expovariate(RATE))
    return await asyncio.gather(*calls)


async def measure(scenario: Json, waves: int, peer: Client) -> str:
    """The peer has a short wave before each of the service's, so that both meet the same machine."""
    rng, answers, stored = random.Random(1), list[tuple[float, Any]](), []
    async with holding(scenario) as client:
        for number in range(waves):
            for _, request in answers[-WAVE:]:
                await client.call("POST", f"/v1/requests/{request['id']}/cancel")
            await client.settled()
            stored += [seconds for seconds, _ in await wave(peer, "/v1/requests", copies(scenario, WAVE // 5), rng)]
            answers += await wave(client, "/v1/requests?wait=30", copies(scenario, WAVE, number * WAVE), rng)
    if any(request["status"] == "pending" for _, request in answers):
        raise RuntimeError("a call came back before the planner's answer")
    waited, write = [seconds for seconds, _ in answers], statistics.median(stored)
    served = sum(request["status"] == "assigned" for _, request in answers) / len(answers)
    ratios = f"{statistics.median(waited) / write:.1f} / {tail_of(waited) / write:.0f}"
    return f"{len(scenario['requests']):,} | {served:.0%} | {median_and_tail(waited)} | {1000 * write:.1f} | {ratios}"


async def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="+", type=Path)
    parser.add_argument("--waves", type=int, default=3)
    parser.add_argument("--windows", nargs="+", choices=CALENDARS, default=list(CALENDARS))
    arguments = parser.parse_args()
    print("| Round | Windows | Open | Given a time | `?wait`, ms: median / 99th | Bare stored POST, ms | Ratios |")
    print("|---|---|--:|--:|--:|--:|--:|")
    async with bare() as peer:
        for path in arguments.scenarios:
            for name in arguments.windows:
                figures = await measure(CALENDARS[name](dated_from_now(path)), arguments.waves, peer)
                print(f"| {path.stem} | {name} | {figures} |", flush=True)


if __name__ == "__main__":
    asyncio.run(main())
