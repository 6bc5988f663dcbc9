"""The event log, by page or as a stream."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator, Collection
from typing import Annotated

from fastapi import Header, Query
from fastapi.sse import EventSourceResponse, format_sse_event
from pydantic import AfterValidator

from reallot.api.dependencies import Authorized, Call
from reallot.api.pagination import LARGEST_PAGE, Paging
from reallot.api.parameters import Name
from reallot.api.routing import router_for
from reallot.formats.json import dump_json
from reallot.schemas.event import Event
from reallot.schemas.forms import Page
from reallot.service.events import list_events
from reallot.service.keys import authenticate
from reallot.service.signals import Pulse
from reallot.service.webhooks.registry import known_event_type
from reallot.store.database import DATABASE_AWAY
from reallot.store.sql import PageQuery

KEEP_ALIVE_SECONDS = 15
RETRY_SECONDS = 1
STREAM = "text/event-stream"
LAST_ID = 10**18

router = router_for("Messages")


@router.get(
    "/events",
    response_model=Page[Event],  # a stream is no form, so the annotation cannot stand for it
    responses={200: {"content": {STREAM: {"schema": {"type": "string"}}}}},
)
async def read_events(
    call: Authorized,
    page: Paging,
    after: Annotated[int, Query(ge=0, le=LAST_ID, description="Only events with a greater id.")] = 0,
    types: Annotated[tuple[Annotated[Name, AfterValidator(known_event_type)], ...], Query(alias="type")] = (),
    request: Name | None = None,
    pulse: Annotated[bool, Query(description="In a stream: also send `pulse` after any write, as to stock.")] = False,
    last_event_id: Annotated[int | None, Header(ge=0, le=LAST_ID, description="Resumes a stream.")] = None,
) -> Page[Event] | EventSourceResponse:
    """A page of the log. With `Accept: text/event-stream`, a stream that goes on with each new event."""
    if STREAM in call.request.headers.get("accept", ""):
        start = after if last_event_id is None else last_event_id
        headers = {"Cache-Control": "no-cache", "X-Accel-Buffering": "no"}
        return EventSourceResponse(_stream(call, start, types, request, pulse), headers=headers)
    return await call.run(list_events, page, types, request, after)


async def _stream(
    call: Call, after: int, types: Collection[str], request: str | None, pulse: bool
) -> AsyncIterator[bytes]:
    service, network, page = call.service, call.caller.network, PageQuery(LARGEST_PAGE)

    def read() -> Page[Event] | None:
        # The key is checked after the read, so nothing written after its revocation is ever sent.
        found = list_events(service, call.caller, page, types, request, after)
        return found if authenticate(service, [call.key])[0][0] == call.caller else None

    def written_since(latest: Pulse) -> bool:
        return latest.revision > seen

    yield format_sse_event(comment="connected")
    while not service.signals.closed:
        seen = service.signals.latest(network).revision
        try:
            found = await call.work(read)
        except DATABASE_AWAY:  # the stream outlasts a restart of the database
            await asyncio.sleep(RETRY_SECONDS)
            continue
        if found is None:
            return
        if events := found["items"]:
            after = events[-1]["id"]
            yield b"".join(
                format_sse_event(data_str=dump_json(e).decode(), event=e["type"], id=str(e["id"])) for e in events
            )
        if found["next"] is not None:
            continue
        if pulse:
            yield format_sse_event(data_str="{}", event="pulse")
        while not await service.signals.until(network, written_since, KEEP_ALIVE_SECONDS):
            if service.signals.closed:
                return
            yield format_sse_event(comment="keep-alive")
