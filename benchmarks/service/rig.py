"""Servers in processes of their own, and a client light enough to leave them the processor."""

from __future__ import annotations

import asyncio
import json
import re
import statistics
import subprocess
import sys
import time
from collections.abc import AsyncIterator, Iterator, Sequence
from contextlib import asynccontextmanager, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self
from urllib.parse import urlencode

import psutil

from benchmarks.launch import announced_url, code_of, environment_with
from reallot.service.planner.pacing import LULL_PER_JOB

KEY = "benchmark"
START_SECONDS = 180
STOP_SECONDS = 60
MOST_BYTES = 8 * 2**30
Json = dict[str, Any]


class Client:
    """One kept-alive HTTP/1.1 connection at a time; more are opened while calls overlap."""

    def __init__(self, port: int, key: str = KEY) -> None:
        self.port, self.key = port, key
        self._idle: list[tuple[float, asyncio.StreamReader, asyncio.StreamWriter]] = []

    @classmethod
    def at(cls, url: str, key: str = KEY) -> Self:
        return cls(int(url.rpartition(":")[2]), key)

    async def send(self, method: str, path: str, body: bytes = b"") -> tuple[int, bytes]:
        while self._idle and time.monotonic() - self._idle[0][0] > 2:  # the server closes idle ones
            self._idle.pop(0)[2].close()
        reader, writer = self._idle.pop()[1:] if self._idle else await asyncio.open_connection("127.0.0.1", self.port)
        head = f"{method} {path} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {self.key}\r\n"
        writer.write(f"{head}Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n".encode() + body)
        headers = await reader.readuntil(b"\r\n\r\n")
        length = re.search(rb"content-length: (\d+)", headers)
        answer = await reader.readexactly(int(length[1])) if length else b""
        self._idle.append((time.monotonic(), reader, writer))
        return int(headers[9:12]), answer

    async def expect_success(self, method: str, path: str, body: bytes = b"") -> bytes:
        status, answer = await self.send(method, path, body)
        if status >= 300:
            raise RuntimeError(f"{method} {path} answered {status}: {answer[:300]!r}")
        return answer

    async def timed(self, method: str, path: str, body: Any = None) -> tuple[float, Any]:
        """The seconds that a call took, and its answer. It must succeed."""
        encoded = b"" if body is None else json.dumps(body).encode()
        began = time.perf_counter()
        answer = await self.expect_success(method, path, encoded)
        seconds = time.perf_counter() - began
        return seconds, json.loads(answer or "null")

    async def call(self, method: str, path: str, body: Any = None) -> Any:
        return (await self.timed(method, path, body))[1]

    async def answered(self, **filters: str) -> None:
        """Waits until no request is pending."""
        query = urlencode({"status": "pending", "limit": 1, **filters})
        while (await self.call("GET", f"/v1/requests?{query}"))["items"]:
            await asyncio.sleep(0.05)

    async def settled(self) -> None:
        """Waits until the planner has answered everything, and has had time for its search."""
        jobs = len((await self.call("GET", "/v1/plan?wait=30"))["requests"])
        await asyncio.sleep(LULL_PER_JOB * jobs + 1.2 * (await self.call("GET", "/v1/settings"))["time_limit"])


class Server(Client):
    """A client with the operator's key, and the process that it talks to."""

    process: subprocess.Popen[bytes]

    def cap_memory(self) -> None:
        psutil.Process(self.process.pid).rlimit(psutil.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))

    def peak_megabytes(self) -> float:
        [kilobytes] = re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{self.process.pid}/status").read_text())
        return int(kilobytes) / 1024

    async def terminal(self, enterprise: str) -> Client:
        return Client(self.port, (await self.call("POST", "/v1/terminals", {"enterprise": enterprise}))["key"])

    def stop(self) -> float:
        """The seconds from SIGTERM to its end."""
        began = time.perf_counter()
        self.process.terminate()
        try:
            self.process.wait(STOP_SECONDS)
        finally:
            self.process.kill()
        return time.perf_counter() - began


@contextmanager
def scratch_database() -> Iterator[str]:
    with TemporaryDirectory() as folder:
        yield f"sqlite:///{Path(folder) / 'benchmark.db'}"


@asynccontextmanager
async def reallot(database_url: str, checkout: Path | None = None) -> AsyncIterator[Server]:
    """The service with its defaults, once its compiled engine is loaded. `checkout` is another version's."""
    async with _server(["app", "serve", "--port", "0"], database_url, checkout) as client:
        async with asyncio.timeout(START_SECONDS):
            while (await client.call("GET", "/readyz"))["engine"] != "lagrange":
                await asyncio.sleep(0.2)
        yield client


@asynccontextmanager
async def holding(scenario: Json, checkout: Path | None = None) -> AsyncIterator[Server]:
    """The service on a new database, with the scenario loaded."""
    with scratch_database() as url:
        async with reallot(url, checkout) as client:
            await client.call("POST", "/v1/scenario", scenario)
            yield client


@asynccontextmanager
async def demo() -> AsyncIterator[Server]:
    with scratch_database() as url:
        async with _server(["app", "demo", "--port", "0"], url) as client:
            yield client


@asynccontextmanager
async def bare() -> AsyncIterator[Server]:
    with scratch_database() as url:
        async with _server(["benchmarks.service.bare", url], url) as client:
            yield client


@asynccontextmanager
async def _server(arguments: list[str], database_url: str, checkout: Path | None = None) -> AsyncIterator[Server]:
    environment = environment_with(database_url=database_url, operator_key=KEY) | code_of(checkout)
    with TemporaryDirectory() as folder, (log := Path(folder) / "log").open("wb") as output:
        process = subprocess.Popen(
            [sys.executable, "-m", *arguments], cwd=checkout, env=environment, stdout=output, stderr=output
        )
        try:
            while not (url := announced_url(log.read_text())):
                if process.poll() is not None:
                    raise RuntimeError(log.read_text())
                await asyncio.sleep(0.05)
            server = Server.at(url)
            server.process = process
            yield server
        finally:
            process.kill()
            process.wait()


def dated_from_now(path: Path) -> Json:
    """The scenario with all its times moved, so that its `now` is the clock's."""
    scenario: Json = json.loads(path.read_bytes())
    shift = datetime.now(UTC).replace(microsecond=0) - datetime.fromisoformat(scenario["now"])
    for record in (*scenario["windows"], *scenario["requests"]):
        for field in record.keys() & {"start", "end", "deadline"}:
            record[field] = (datetime.fromisoformat(record[field]) + shift).isoformat()
    return scenario


def copies(scenario: Json, count: int, start: int = 0) -> list[Json]:
    """More requests like the scenario's own, without ids."""
    requests = scenario["requests"]
    return [requests[(start + index) % len(requests)] | {"id": None} for index in range(count)]


def tail_of(seconds: Sequence[float]) -> float:
    """The 99th percentile."""
    return statistics.quantiles(seconds, n=100, method="inclusive")[98]


def median_and_tail(seconds: Sequence[float]) -> str:
    """In milliseconds."""
    return f"{1000 * statistics.median(seconds):.1f} / {1000 * tail_of(seconds):.0f}"
