"""One authenticated call. The key is checked, and its limits applied, before any of the body is read."""

from __future__ import annotations

import asyncio
import math
from collections.abc import Callable, Iterator
from contextlib import AsyncExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Annotated, Any, Concatenate, ParamSpec, TypeVar
from urllib.parse import unquote

from fastapi import Depends, Header, HTTPException, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from starlette.concurrency import run_in_threadpool

from reallot.api.group_commit import Batcher
from reallot.api.rate_limit import Allowance
from reallot.errors import Fault, UserError
from reallot.formats.json import load_json
from reallot.formats.text import check_size
from reallot.planning.collector import collector_paused
from reallot.service.context import Caller, Service
from reallot.service.intake import Stored, store_together
from reallot.service.intake_checks import Posting
from reallot.service.keys import authenticate, note_seen

LARGE_BODY = 2**20
WRITES_AT_ONCE = 8  # of the server's 40 threads, so that a network whose lock is held leaves the rest to others
Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")

bearer = HTTPBearer(auto_error=False, scheme_name="Key", description="An operator's or a terminal's key.")
IdempotencyKey = Annotated[
    str | None,
    Header(min_length=1, max_length=200, description="Any text. A retry with the same one creates nothing twice."),
]


class Gate:
    """What all calls to one server share."""

    def __init__(self, service: Service) -> None:
        self.service = service
        self.allowances: dict[Caller, Allowance] = {}
        # Parsing a large body takes much memory and processor time, so only one is worked on at a time.
        self.large_body = asyncio.Semaphore()
        self.writes = cache(lambda network: asyncio.Semaphore(WRITES_AT_ONCE))
        self.authenticate = Batcher[str, tuple[Caller | None, bool]](partial(authenticate, service))
        self.arrivals = cache(lambda network: Batcher[Posting, Stored](partial(store_together, service, network)))

    def allowance(self, caller: Caller) -> Allowance:
        if caller not in self.allowances:
            config = self.service.config
            self.allowances[caller] = Allowance(config.operator_rate_limit if caller.is_operator else config.rate_limit)
        return self.allowances[caller]


@dataclass
class Call:
    request: Request
    gate: Gate
    caller: Caller
    key: str = field(repr=False)
    body_size: int = 0

    @property
    def service(self) -> Service:
        return self.gate.service

    async def run(
        self,
        use_case: Callable[Concatenate[Service, Caller, Arguments], Answer],
        *args: Arguments.args,
        **kwargs: Arguments.kwargs,
    ) -> Answer:
        return await self.work(partial(use_case, self.service, self.caller, *args, **kwargs))

    async def work(self, work: Callable[[], Answer]) -> Answer:
        """Runs it off the event loop."""
        async with AsyncExitStack() as turns:
            if not self.caller.is_operator:
                await turns.enter_async_context(self.gate.allowance(self.caller).threads)
            if self.request.method != "GET":
                await turns.enter_async_context(self.gate.writes(self.caller.network))
            if self.body_size > LARGE_BODY:
                await turns.enter_async_context(self.gate.large_body)
                work = collector_paused()(work)
            return await run_in_threadpool(work)

    async def body(self) -> bytes:
        declared = self.request.headers.get("content-length", "")
        check_size(int(declared) if declared.isdecimal() else 0)
        chunks, allowance = [], self.gate.allowance(self.caller)
        async for chunk in self.request.stream():
            if self.body_size <= LARGE_BODY < self.body_size + len(chunk):
                _take_a_call(allowance)  # again, so that one key cannot fill the memory with many bodies at once
            self.body_size += len(chunk)
            check_size(self.body_size)
            allowance.charge(len(chunk))
            chunks.append(chunk)
        return b"".join(chunks)

    def pair(self, first: str, second: str) -> tuple[str, str]:
        """The two ids that end a path. The router takes a `%2F` in the first for its end, so that is read again."""
        sent = self.request.scope.get("raw_path", b"").decode("latin-1").partition("/v1/")[2].split("/")
        whole, own = f"{first}/{second}", unquote(sent[1]) if len(sent) > 2 else first
        return (own, whole.removeprefix(f"{own}/")) if whole.startswith(f"{own}/") else (first, second)

    async def with_json(self, work: Callable[[Any], Answer]) -> Answer:
        body = await self.body()
        return await self.work(lambda: work(load_json(body)))

    async def planned(self, revision: int, seconds: float) -> None:
        """Waits for the planner to have seen this revision, or for the time to pass."""
        with self.service.rushes.answer_awaited(network := self.caller.network):
            await self.service.signals.until(network, lambda pulse: pulse.planned_revision >= revision, seconds)


async def _admit(request: Request, given: Annotated[HTTPAuthorizationCredentials | None, Depends(bearer)]) -> Call:
    gate: Gate = request.app.state.gate
    caller, unseen = await gate.authenticate(given.credentials) if given else (None, False)
    if given is None or caller is None:
        cause = "this key is unknown or revoked" if given else "send a key in the header 'Authorization: Bearer KEY'"
        raise HTTPException(401, cause, {"WWW-Authenticate": "Bearer"})
    request.scope["caller"] = caller  # for the log
    _take_a_call(gate.allowance(caller))
    call = Call(request, gate, caller, given.credentials)
    if unseen:
        await call.run(note_seen)
    return call


def _take_a_call(allowance: Allowance) -> None:
    if wait := allowance.admit():
        cause = f"this key may make {allowance.rate:g} calls a second; send records as lists, or wait"
        raise HTTPException(429, cause, {"Retry-After": str(math.ceil(wait))})


Authorized = Annotated[Call, Depends(_admit)]


@contextmanager
def placed_in_body(table: str, *, many: bool) -> Iterator[None]:
    """Use cases place faults as `requests[3].lines`. In a body that is `[3].lines`, or `lines` for one record."""
    try:
        yield
    except UserError as error:
        prefix = table if many else f"{table}[0]"
        faults = (Fault(fault.place.removeprefix(prefix).removeprefix("."), fault.cause) for fault in error.faults)
        raise type(error)(*faults, **error.details) from None
