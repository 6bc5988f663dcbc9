"""What a second worker adds with eight busy networks on PostgreSQL, and how soon a killed one is taken over from.

    python -m benchmarks.service.workers SCENARIO... [--sleeping N]

Each network holds the scenario. Its client cancels a request, posts another, waits for the answer, and does so again.
Each worker plans one network at a time, on one thread. One worker and two take turns, each from a fresh database.
Each spell of two ends with one of them being killed.
"""

from __future__ import annotations

import argparse
import asyncio
import itertools
import operator
import re
import statistics
import time
from contextlib import ExitStack, closing
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.postgres import scratch_postgres
from benchmarks.processes import Process, create_networks
from benchmarks.service.rig import Client, Json, copies, dated_from_now
from reallot.store.database import Database
from reallot.store.leases import Lease, Turn, hand_over
from reallot.store.networks import add_network

NETWORKS = 8
WARM_UP_SECONDS = 3
LEASES_IN_HAND = "SELECT job FROM duties JOIN procrastinate_jobs ON id = job WHERE status = 'doing'"
LAST_ROUNDS = "SELECT last_round FROM networks WHERE last_round > 0 ORDER BY id"


class Pace(NamedTuple):
    rounds: float  # a second
    cores: float  # that the workers used
    megabytes: float  # of one worker
    takeover: float = 0


def add_sleeping_networks(url: str, count: int) -> None:
    """Each has a timer in the queue, as a network with open requests and no news has."""
    with closing(Database(url)) as database, database.write() as connection:
        for number in range(count):
            network = add_network(connection, f"sleeping-{number}", f"sleeping-{number}")
            hand_over(connection, Lease(network), Turn(time.time() + 86_400))
        connection.exec_driver_sql("ANALYZE")


async def keep_busy(client: Client, scenario: Json) -> None:
    for number in itertools.count():
        placed = await client.call("POST", "/v1/requests?wait=30", copies(scenario, 1, number)[0])
        if placed["status"] == "pending":
            raise RuntimeError("a request had no answer within 30 s")
        await client.call("POST", f"/v1/requests/{placed['id']}/cancel")


async def pace(clients: list[Client], workers: list[Process], seconds: float) -> Pace:
    async def counters() -> tuple[float, float, float]:
        texts = b"".join([(await client.send("GET", "/metrics"))[1] for client in clients])
        rounds = sum(map(float, re.findall(rb"^reallot_round_seconds_count\S* (\S+)", texts, re.MULTILINE)))
        return time.monotonic(), rounds, sum(sum(psutil.Process(w.pid).cpu_times()[:2]) for w in workers)

    await asyncio.sleep(WARM_UP_SECONDS)
    before = await counters()
    await asyncio.sleep(seconds)
    elapsed, rounds, processor = (after - first for after, first in zip(await counters(), before, strict=True))
    return Pace(rounds / elapsed, processor / elapsed, psutil.Process(workers[0].pid).memory_info().rss / 2**20)


async def takeover(url: str, victim: Process) -> float:
    """Seconds from a kill in the middle of a job until every busy network has stored another round."""

    def numbers(query: str) -> list[int]:
        with database.read() as connection:
            return list(connection.exec_driver_sql(query).scalars())

    with closing(Database(url)) as database:
        psutil.Process(victim.pid).suspend()
        while len(numbers(LEASES_IN_HAND)) < 2:
            psutil.Process(victim.pid).resume()
            await asyncio.sleep(0.02)
            psutil.Process(victim.pid).suspend()
        victim.kill()
        killed_at = time.monotonic()
        await asyncio.sleep(0.5)  # for a commit that was on its way
        before = numbers(LAST_ROUNDS)
        while any(map(operator.eq, numbers(LAST_ROUNDS), before)):
            await asyncio.sleep(0.1)
    return time.monotonic() - killed_at


def client_of(process: Process, key: str = "") -> Client:
    return Client.at(process.wait_until_up(), key)


async def measure(url: str, scenario: Json, count: int, sleeping: int, seconds: float) -> Pace:
    keys = create_networks(url, NETWORKS)
    add_sleeping_networks(url, sleeping)
    with ExitStack() as stack:
        commands = ("serve --no-planner", *["worker"] * count)
        server, *workers = processes = [Process(c, database_url=url, threads=1, networks_at_once=1) for c in commands]
        for process in processes:
            stack.callback(process.kill)
        for probe in map(client_of, workers):
            while (await probe.call("GET", "/readyz"))["engine"] != "lagrange":
                await asyncio.sleep(0.2)
        clients = [client_of(server, key) for key in keys]
        for client in clients:
            await client.call("POST", "/v1/scenario", scenario)
        for client in clients:
            await client.call("GET", f"/v1/requests/{scenario['requests'][0]['id']}?wait=30")

        async with asyncio.TaskGroup() as tasks:
            busy = [tasks.create_task(keep_busy(client, scenario)) for client in clients]
            found = await pace(clients, workers, seconds)
            if count > 1:
                found = found._replace(takeover=await takeover(url, workers.pop()))
            for task in busy:
                task.cancel()
    return found


def figures(ones: list[Pace], twos: list[Pace]) -> str:
    one, two = (Pace(*map(statistics.median, zip(*spells, strict=True))) for spells in (ones, twos))
    each = ", ".join(f"{b.rounds / a.rounds:.2f}" for a, b in zip(ones, twos, strict=True))
    rates = f"{one.rounds:.1f} | {two.rounds:.1f} | {two.rounds / one.rounds:.2f} | {each}"
    return f"{rates} | {one.cores:.2f} / {two.cores:.2f} | {two.takeover:.1f} | {one.megabytes:.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="+", type=Path)
    parser.add_argument("--sleeping", type=int, default=0, help="further networks, which only wait for a timer")
    parser.add_argument("--seconds", type=float, default=15, help="how long each spell runs")
    parser.add_argument("--turns", type=int, default=3, help="how many spells each count gets")
    arguments = parser.parse_args()
    print("| Round | Open | One worker, rounds/s | Two | Ratio | Each turn's | Cores used | Takeover, s | Worker, MB |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|--:|")
    with scratch_postgres() as postgres:
        for path in arguments.scenarios:
            scenario = dated_from_now(path)
            spells: dict[int, list[Pace]] = {1: [], 2: []}
            for count in [1, 2] * arguments.turns:
                url = postgres.create_database()
                spells[count].append(asyncio.run(measure(url, scenario, count, arguments.sleeping, arguments.seconds)))
                postgres.drop_database(url)
            print(f"| {path.stem} | {len(scenario['requests']):,} | {figures(*spells.values())} |", flush=True)


if __name__ == "__main__":
    main()
