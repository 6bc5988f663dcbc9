"""Stored requests, each with its shipments and reasons."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple, TypedDict, cast, get_args

import msgspec
from sqlalchemy import Connection, bindparam, case, func, select, true

from reallot.domain.lifecycle import OPEN_STATUSES, Entry, RequestStatus
from reallot.domain.names import key_of
from reallot.domain.period import Period
from reallot.domain.reasons import Reason
from reallot.domain.request import PRIORITIES, Request
from reallot.domain.reserves import Demand
from reallot.domain.units import Moment
from reallot.schemas.hints import hints_of
from reallot.store.filters import Condition, by_enterprise, during, one_of, spelling_of
from reallot.store.json_columns import field_of, has_line_of
from reallot.store.search import Word, searched
from reallot.store.shipments import bookings_of, requests_awaiting_delivery, requests_on_the_road
from reallot.store.sql import AnyRow, Order, PageQuery, Values, among, each_of, encode, page_of, rows_of, side
from reallot.store.tables import requests

# A request's fields that lists filter by have columns. The others are kept together as JSON, and need no migration.
IN_COLUMNS = ("id", "customer", "priority")
CONTENT = {name: hint.type for name, hint in hints_of(Request).items() if name not in IN_COLUMNS}

_content_of = attrgetter(*CONTENT)
_CONTENT = msgspec.json.Decoder(cast(Any, TypedDict)("Content", CONTENT, total=False))
_REASONS = msgspec.json.Decoder(dict[str, Reason])
_of_row = itemgetter(
    *map(requests.c.keys().index, ("serial", "status", "content", "reasons", "created_at", "call", *IN_COLUMNS))
)
_BY_KEY = rows_of(requests).where(among(requests.c.key))
_STATED_BY_KEY = _BY_KEY.with_only_columns(*(requests.c[name] for name in (*IN_COLUMNS, "content")))
_BY_SERIAL = rows_of(requests).where(among(requests.c.serial))
_BY_STATUS = rows_of(requests).where(among(requests.c.status))
_CHANGED = rows_of(requests).where(requests.c.revision > bindparam("since"))
_BY_URGENCY = Order(case({name: rank for rank, name in enumerate(PRIORITIES)}, value=requests.c.priority), 10**17)


class RequestFilter(NamedTuple):
    status: Collection[str] = ()
    priority: Collection[str] = ()
    customer: str | None = None
    resource: str | None = None
    placed: Period = Period()
    by_urgency: bool = False


def request_row(entry: Entry) -> Values:
    request = entry.request
    content = {name: value for name, value in zip(CONTENT, _content_of(request), strict=True) if value is not None}
    return {
        "serial": entry.serial,
        "key": key_of(request.id),
        "id": request.id,
        "customer": request.customer,
        "priority": request.priority,
        "status": entry.status,
        "content": encode(content),
        "reasons": encode(entry.reasons),
        "created_at": entry.created_at,
        "call": entry.call,
        "jobs": request.job_count,
    }


def find_entries(connection: Connection, network: int, keys: Iterable[str]) -> dict[str, Entry]:
    found = _entries(connection, network, each_of(connection, _BY_KEY, keys, network=network))
    return {key_of(entry.request.id): entry for entry in found}


def find_requests(connection: Connection, network: int, keys: Iterable[str]) -> list[Request]:
    """Without their shipments."""
    return [
        Request(id=name, customer=customer, priority=priority, **_CONTENT.decode(content))
        for name, customer, priority, content in each_of(connection, _STATED_BY_KEY, keys, network=network)
    ]


def entries_by_serial(connection: Connection, network: int, serials: Iterable[int]) -> list[Entry]:
    return _entries(connection, network, each_of(connection, _BY_SERIAL, serials, network=network))


def open_entries(connection: Connection, network: int) -> list[Entry]:
    found = _entries(connection, network, each_of(connection, _BY_STATUS, OPEN_STATUSES, network=network))
    return sorted(found, key=lambda entry: entry.serial)


def entries_on_the_road(connection: Connection, network: int, now: Moment) -> list[Entry]:
    return entries_by_serial(connection, network, requests_on_the_road(connection, network, now))


def recent_demand(connection: Connection, network: int, since: Moment) -> list[Demand]:
    """The requests that were placed since then."""
    columns = requests.c.created_at, requests.c.priority, requests.c.content
    recent = requests.c.created_at >= since
    statement = rows_of(requests).with_only_columns(*columns).where(recent)
    rows = connection.execute(statement, {"network": network})
    return [Demand(at, priority, _CONTENT.decode(content)["lines"]) for at, priority, content in rows]


def entries_under_way(connection: Connection, network: int, customer: str | None = None) -> list[Entry]:
    """The open ones, and those whose goods are still to arrive; of one customer, or of all."""
    whose = side(customer, requests.c.customer)
    rows = list(each_of(connection, _BY_STATUS.where(whose), OPEN_STATUSES, network=network))
    closed = requests_awaiting_delivery(connection, network) - {row.serial for row in rows}
    rows += each_of(connection, _BY_SERIAL.where(whose), closed, network=network)
    return sorted(_entries(connection, network, rows), key=lambda entry: entry.serial)


def changed_entries(connection: Connection, network: int, since: int) -> list[Entry]:
    return _entries(connection, network, connection.execute(_CHANGED, {"network": network, "since": since}).all())


def changed_keys(connection: Connection, network: int, since: int) -> Sequence[str]:
    statement = _CHANGED.with_only_columns(requests.c.key)
    return connection.execute(statement, {"network": network, "since": since}).scalars().all()


def count_open_jobs(connection: Connection, network: int, customer: str | None) -> int:
    row = requests.c
    still_open = row.network_id == network, side(customer, row.customer), row.status.in_(OPEN_STATUSES)
    return int(connection.scalar(select(func.sum(row.jobs)).where(*still_open)) or 0)


def page_of_requests(
    connection: Connection, network: int, viewer: str | None, page: PageQuery, wanted: RequestFilter
) -> tuple[list[Entry], int | None]:
    lines, note = (field_of(connection, requests.c.content, name) for name in ("lines", "note"))

    def places(word: Word) -> list[Condition]:
        named = word.names_request(requests.c.id), word.names_enterprise(requests.c.customer)
        return [*named, word.is_in(note), has_line_of(connection, lines, word.resources())]

    conditions = (
        side(viewer, requests.c.customer),
        by_enterprise(connection, network, requests.c.customer, wanted.customer),
        one_of(requests.c.priority, wanted.priority),
        during(requests.c.created_at, wanted.placed),
        true() if wanted.resource is None else has_line_of(connection, lines, spelling_of(network, wanted.resource)),
        searched(connection, network, page.search, places),
    )
    # A customer's requests are indexed by status, so they are read that way even where all are wanted.
    statuses = wanted.status or (() if viewer is None and wanted.customer is None else get_args(RequestStatus))
    ways = [requests.c.status == status for status in set(statuses)] or [true()]
    rows, after = page_of(
        connection, requests, network, page, *conditions, any_of=ways, order=_BY_URGENCY if wanted.by_urgency else None
    )
    return _entries(connection, network, rows), after


def _entries(connection: Connection, network: int, rows: Iterable[AnyRow]) -> list[Entry]:
    """In the order of the rows."""
    found = list(map(_of_row, rows))
    bookings = bookings_of(connection, network, [values[0] for values in found])
    return [
        Entry(
            serial,
            Request(id=name, customer=customer, priority=priority, **_CONTENT.decode(content)),
            created_at,
            status,
            tuple(sorted(bookings.get(serial, ()))),
            _REASONS.decode(reasons),
            call,
        )
        for serial, status, content, reasons, created_at, call, name, customer, priority in found
    ]
