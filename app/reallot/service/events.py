"""Reading the event log."""

from __future__ import annotations

from collections.abc import Collection

import msgspec

from reallot.domain.units import format_time
from reallot.schemas.views import View
from reallot.service.context import Caller, Service
from reallot.service.views import page_view
from reallot.store.filters import by_request, one_of
from reallot.store.sql import AnyRow, PageQuery, page_of
from reallot.store.tables import events


def list_events(
    service: Service,
    caller: Caller,
    page: PageQuery,
    types: Collection[str] = (),
    request: str | None = None,
    after: int = 0,
) -> View:
    with service.database.read() as connection:
        about = by_request(connection, caller.network, events.c.request_serial, request)
        conditions = (caller.side(events.c.audience), one_of(events.c.type, types), about, events.c.serial > after)
        rows, last = page_of(connection, events, caller.network, page, *conditions)
    return page_view((_view(row, caller) for row in rows), last)


def _view(row: AnyRow, caller: Caller) -> View:
    data = row.data if caller.is_operator else row.discreet_data or row.data
    head = {"id": row.serial, "type": row.type, "at": format_time(row.at), "request": row.request}
    return head | {"data": msgspec.Raw(data.encode())}
