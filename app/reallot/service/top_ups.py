"""Placing requests for what enterprises hold too little of."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count, takewhile

from reallot.domain.lifecycle import Entry
from reallot.domain.names import key_of
from reallot.domain.request import Request
from reallot.domain.scenario import Scenario
from reallot.domain.top_ups import on_order, top_up_id, top_ups
from reallot.schemas import request as schema
from reallot.service.context import Caller, Service
from reallot.service.ids import IdMaker
from reallot.service.intake import Stored
from reallot.service.quota import Quota
from reallot.service.unit_of_work import ARRIVAL, Arrival
from reallot.store.database import Connection
from reallot.store.requests import entries_under_way, find_entries
from reallot.store.stock import stock_below_keep

KIND = "top-up"


def preview(service: Service, caller: Caller) -> list[schema.Request]:
    with service.database.read() as connection:
        needed = _needed(connection, caller, top_up_id)
    return [schema.request_form(Entry(0, request, service.now()), {}, discreet=True) for request in needed]


def place(service: Service, caller: Caller, idempotency_key: str | None = None) -> Stored:
    """The shortfalls are read under the network's lock, so two calls at once do not order twice."""
    make_id, numbers = IdMaker(caller, idempotency_key), count(1)
    with service.unit_of_work(caller.network) as work:
        if not (entries := _first_try(work.connection, make_id)):
            needed = _needed(work.connection, caller, lambda *_: make_id(KIND, next(numbers)))
            Quota(service, work.connection, work.state, work.now).take(caller, Scenario(work.now, requests=needed))
            call = work.state.last_serial + 1
            if entries := [work.admit(Arrival.of(request), call) for request in needed]:
                work.calls_for_round(ARRIVAL)
    placed = Scenario(work.now, requests=[entry.request for entry in entries])
    new = placed if work.touched else Scenario(work.now)
    return Stored(scenario=placed, new=new, entries=entries, created=work.touched, due_revision=work.state.due_revision)


def _needed(connection: Connection, caller: Caller, make_id: Callable[[str, int], str]) -> list[Request]:
    if not (short := stock_below_keep(connection, caller.network, caller.enterprise)):
        return []
    return top_ups(short, on_order(entries_under_way(connection, caller.network, caller.enterprise)), make_id)


def _first_try(connection: Connection, make_id: IdMaker) -> list[Entry]:
    """What an earlier call with the same idempotency key placed."""
    if make_id.idempotency_key is None:
        return []
    found = (find_entries(connection, make_id.caller.network, [key_of(make_id(KIND, number))]) for number in count(1))
    return [entry for one in takewhile(bool, found) for entry in one.values()]
