"""Reading the event log."""

from __future__ import annotations

from collections.abc import Collection

import msgspec

from reallot.domain.units import format_time
from reallot.schemas.views import View
from reallot.service.context import Caller, Service
from reallot.service.views import page_view
from reallot.store.events import LoggedEvent, page_of_events
from reallot.store.sql import PageQuery


def list_events(
    service: Service,
    caller: Caller,
    page: PageQuery,
    types: Collection[str] = (),
    request: str | None = None,
    after: int = 0,
) -> View:
    with service.database.read() as connection:
        events, last = page_of_events(
            connection, caller.network, page, caller.enterprise, types=types, request=request, after=after
        )
    return page_view(map(_view, events), last)


def _view(event: LoggedEvent) -> View:
    return event._asdict() | {"at": format_time(event.at), "data": msgspec.Raw(event.data.encode())}
