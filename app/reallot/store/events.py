"""Reading the event log. Events are written by the unit of work, with the rows that they tell of."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import Connection, exists, select

from reallot.domain.units import Moment
from reallot.store.filters import by_request, one_of
from reallot.store.sql import PageQuery, page_of, side
from reallot.store.tables import events


class LoggedEvent(NamedTuple):
    id: int
    type: str
    at: Moment
    request: str
    data: str  # JSON, as the viewer may read it


def page_of_events(
    connection: Connection,
    network: int,
    page: PageQuery,
    viewer: str | None,
    *,
    types: Collection[str] = (),
    request: str | None = None,
    after: int = 0,
) -> tuple[list[LoggedEvent], int | None]:
    about = by_request(connection, network, events.c.request_serial, request)
    conditions = (side(viewer, events.c.audience), one_of(events.c.type, types), about, events.c.serial > after)
    rows, last = page_of(connection, events, network, page, *conditions)
    return [
        LoggedEvent(
            row.serial, row.type, row.at, row.request, row.data if viewer is None else row.discreet_data or row.data
        )
        for row in rows
    ], last


def has_events_after(connection: Connection, network: int, viewer: str | None, after: int) -> bool:
    newer = (events.c.network_id == network, events.c.serial > after, side(viewer, events.c.audience))
    return bool(connection.scalar(select(exists().where(*newer))))
