"""Starts the service and its users, deals the faults, lets it settle, and audits it."""

from __future__ import annotations

import json
import random
import resource
import threading
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from benchmarks.faults.audit import audit
from benchmarks.faults.clients import Users
from benchmarks.postgres import Postgres
from benchmarks.processes import Process, create_networks, wait_for

NETWORKS, CLIENTS_EACH = 2, 4
ON_POSTGRESQL = ("serve", "serve --no-planner", "worker", "worker")
# So short that a busy worker is now and then taken for dead, which must do no harm either.
WORKER_TIMEOUT = 2
REFUSALS = "calls answered 503, and repeated"


def run_faults(
    url: str, postgres: Postgres | None, kills: int, outages: int, engine: str, seed: int
) -> tuple[Counter[str], list[str]]:
    """What was done, and the faults that were found. The seed fixes the order of things, but not their timing."""
    rng, counts, began = random.Random(seed), Counter[str](), time.monotonic()
    keys = create_networks(url, NETWORKS)
    settings = {"engine": engine, "threads": 1, "worker_timeout": WORKER_TIMEOUT, "webhook_allow": "127.0.0.1/32"}
    stop_work, stop_streams = threading.Event(), threading.Event()
    with ExitStack() as stack:
        threads = stack.enter_context(ThreadPoolExecutor(NETWORKS * (CLIENTS_EACH + 1)))
        processes = []
        for command in ON_POSTGRESQL if postgres else ["serve"]:
            processes.append(Process(command, database_url=url, **settings))
            stack.callback(processes[-1].kill)
        stack.callback(stop_work.set)
        stack.callback(stop_streams.set)
        networks = [Users([p for p in processes if p.command != "worker"], key) for key in keys]
        for process in processes:
            process.wait_until_up()
        for users in networks:
            users.set_up(rng, stack.enter_context(_receiver(users.memory.pushed)))
            threads.submit(users.follow_stream, stop_streams)
        clients = [
            threads.submit(users.work, number, random.Random(rng.random()), stop_work)
            for users in networks
            for number in range(CLIENTS_EACH)
        ]

        for is_kill in rng.sample([True, False], kills + outages, counts=[kills, outages]):
            _let_work(rng, networks)
            if is_kill:
                _kill(rng, rng.choice(processes), counts)
            elif postgres:
                _restart(rng, postgres, counts)
            else:
                _fill(rng, processes[0], networks, counts)
        _let_work(rng, networks)
        stop_work.set()

        faults = [f"a client failed: {error!r}" for client in clients if (error := client.exception())]
        for users in networks:
            faults += _settle_and_audit(users)
            counts += users.counts
        for process in processes:
            faults += _complaints(process)
    counts["seconds"] = round(time.monotonic() - began)
    return counts, faults


def _total(networks: Sequence[Users], name: str) -> int:
    return sum(users.counts[name] for users in networks)


def _let_work(rng: random.Random, networks: Sequence[Users]) -> None:
    answered = _total(networks, "calls answered")
    if not wait_for(lambda: _total(networks, "calls answered") >= answered + 10):
        raise RuntimeError("the service has stopped answering")
    time.sleep(rng.uniform(0, 1))


def _kill(rng: random.Random, process: Process, counts: Counter[str]) -> None:
    process.wait_until_up()  # fails if it has died by itself
    process.kill()
    counts[f"SIGKILLs of `reallot {process.command}`"] += 1
    if rng.random() < 0.1:
        process.start()
        time.sleep(rng.uniform(0, 0.5))
        process.kill()
        counts["further SIGKILLs soon after a start"] += 1
    process.start()
    process.wait_until_up()


def _restart(rng: random.Random, postgres: Postgres, counts: Counter[str]) -> None:
    crash = counts["PostgreSQL crashes"] <= counts["PostgreSQL clean restarts"]
    postgres.stop(crash=crash)
    time.sleep(rng.uniform(0, 2 * WORKER_TIMEOUT))
    postgres.start()
    counts["PostgreSQL crashes" if crash else "PostgreSQL clean restarts"] += 1


def _fill(rng: random.Random, server: Process, networks: Sequence[Users], counts: Counter[str]) -> None:
    """Caps the size of the server's files, as a full disk would, until writes have been refused for a while."""
    refused, unlimited = _total(networks, REFUSALS), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (rng.randint(2**16, 2**20), unlimited[1]))
    if not wait_for(lambda: _total(networks, REFUSALS) >= refused + 100):
        raise RuntimeError("no write was refused past the cap")
    networks[0].call("GET", "stock")  # reading goes on
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, unlimited)
    counts["spells of a full file"] += 1


def _settle_and_audit(users: Users) -> list[str]:
    memory = users.memory

    def last_event() -> int:
        return int(users.call("GET", "events", params={"limit": 1, "order": "newest"})["items"][0]["id"])

    def told_everything() -> bool:
        return memory.streamed[-1:] == memory.pushed[-1:] == [last_event()]

    def catches_up() -> bool:
        """Kills can leave a webhook thousands of events behind, so it has time for as long as it gains on them."""
        reached = None
        while not wait_for(told_everything):
            if reached == (reached := max(memory.pushed, default=0)):
                return False
            users.counts["further waits for a webhook's backlog"] += 1
        return True

    wait_for(lambda: not users.items("requests", status="pending"))
    while True:  # a search may still move shipments, so read until nothing changed meanwhile
        before, all_told = last_event(), catches_up()
        requests, stock, events, movements = map(users.items, ("requests", "stock", "events", "movements"))
        faults = audit(memory, requests, stock, events, movements)
        if not all_told or last_event() == before:
            break
    users.counts += Counter(f"requests {request['status']} in the end" for request in requests)
    users.counts += Counter(f"movements of the kind {movement['kind']}" for movement in movements)
    users.counts += Counter({"events": len(events), "events pushed again": len(memory.pushed) - len(events)})
    rounds = users.items("rounds")
    users.counts += Counter(f"rounds on record by {found['engine']}" for found in rounds)
    failed = [found for found in rounds if found["status"] == "failed"]
    return [*users.faults, *faults, *(f"a round failed: {found['error']}" for found in failed)]


def _complaints(process: Process) -> Iterator[str]:
    if not process.alive:
        yield f"reallot {process.command} ended by itself"
    yield from (line for line in process.log if "has stopped" in line or '"status": 500' in line)


@contextmanager
def _receiver(pushed: list[int]) -> Iterator[str]:
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            body = self.rfile.read(length := int(self.headers["Content-Length"]))
            if len(body) == length:  # its sender may have been killed
                pushed.append(json.loads(body)["id"])
                self.send_response_only(204)
                self.end_headers()

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()
