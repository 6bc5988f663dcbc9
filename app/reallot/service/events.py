"""Reading the event log."""

from __future__ import annotations

from collections.abc import Collection

import msgspec

from reallot.domain.units import format_time
from reallot.schemas.event import Event
from reallot.schemas.forms import Page, page_form
from reallot.service.context import Caller, Service
from reallot.store.events import LoggedEvent, page_of_events
from reallot.store.sql import PageQuery


def list_events(
    service: Service,
    caller: Caller,
    page: PageQuery,
    types: Collection[str] = (),
    request: str | None = None,
    after: int = 0,
) -> Page[Event]:
    with service.database.read() as connection:
        events, last = page_of_events(
            connection, caller.network, page, caller.enterprise, types=types, request=request, after=after
        )
    return page_form(map(_form, events), last)


def _form(event: LoggedEvent) -> Event:
    at, data = format_time(event.at), msgspec.Raw(event.data.encode())
    return {"id": event.id, "type": event.type, "at": at, "request": event.request, "data": data}
