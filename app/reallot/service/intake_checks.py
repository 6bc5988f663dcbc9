"""Checks written records against what is stored, and gets them ready to be written. It only reads."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from sqlalchemy import Connection

from reallot.domain.names import key_of
from reallot.domain.network import Lane
from reallot.domain.pricing import dearest_prices, may_be_too_dear
from reallot.domain.request import Request
from reallot.domain.scenario import Scenario
from reallot.domain.window import Window
from reallot.errors import Conflict, Fault
from reallot.schemas.inputs import RequestIn, ScenarioIn, WindowIn
from reallot.schemas.resolve import Directory, check_costs, check_overlaps, resolve
from reallot.service.context import Caller
from reallot.service.directory import StoredNames
from reallot.service.ids import IdMaker
from reallot.service.permissions import check_own_side
from reallot.service.unit_of_work import Arrival
from reallot.store import supply, tables
from reallot.store.networks import NetworkState
from reallot.store.requests import changed_keys, find_entries

Created = TypeVar("Created", Window, Request)


class Posting(NamedTuple):
    caller: Caller
    written: ScenarioIn
    idempotency_key: str | None = None


@dataclass(frozen=True)
class Checked:
    caller: Caller
    given: Scenario  # the records as they will stand, in the order given
    new: Scenario  # the same, less the windows and requests that are stored already
    arrivals: list[Arrival]  # one for each new request
    directory: Directory

    @property
    def is_a_repeat(self) -> bool:
        return self.new == Scenario(self.new.now)


class Checker:
    """Reads at once all that the postings' checks need."""

    def __init__(self, connection: Connection, state: NetworkState, now: int, postings: Sequence[Posting]) -> None:
        self.connection, self.state, self.now = connection, state, now
        self.names = StoredNames(connection, state.id, [posting.written for posting in postings])
        self._request_keys = {key for one in postings for key in _keys(one, "request", one.written.requests)}
        window_keys = {key for one in postings for key in _keys(one, "window", one.written.windows)}
        self.entries = find_entries(connection, state.id, self._request_keys)
        self._windows = supply.find_windows(connection, state.id, window_keys)
        known = [enterprise.id for enterprise in self.names.enterprises.values()]
        self._dearest = supply.dearest_lanes(connection, state.id, known)

    def check(self, posting: Posting) -> Checked:
        caller, written, idempotency_key = posting
        check_own_side(caller, written)
        directory, make_id = self.names.directory(caller, written), IdMaker(caller, idempotency_key)
        scenario = resolve(written, directory, self.now, self.state.settings, make_id)
        windows = _new("windows", scenario.windows, self._windows.get, make_id)
        if windows:
            check_overlaps(scenario.windows, _others(self.connection, caller.network, scenario.windows))
        requests = _new("requests", scenario.requests, self._stored_request, make_id)
        check_affordable(self.connection, self.state, scenario, self._dearest)
        given = replace(scenario, windows=[self._windows.get(key_of(window.id), window) for window in scenario.windows])
        new = replace(scenario, windows=windows, requests=requests)
        return Checked(caller, given, new, list(map(Arrival.of, requests)), directory)

    def still_holds(self, checked: Checked, connection: Connection, later: NetworkState) -> bool:
        """Whether nothing that the checks read has changed by a later moment.

        Stock is left out. It bears only on whether a cost is too large, which the planner checks again.
        """
        network, since = later.id, self.state.revision
        watched = [tables.enterprises, tables.lanes, *([tables.windows] if checked.given.windows else [])]
        return (
            later.settings == self.state.settings
            and not any(supply.has_changed(connection, network, table, since) for table in watched)
            and self._request_keys.isdisjoint(changed_keys(connection, network, since))
            and self.names.are_still_new(connection, checked.directory)
        )

    def _stored_request(self, key: str) -> Request | None:
        return entry.request if (entry := self.entries.get(key)) else None


def check_affordable(connection: Connection, state: NetworkState, scenario: Scenario, dearest: Sequence[Lane]) -> None:
    """`dearest` are at least as dear as any stored lane to the scenario's customers."""
    settings = scenario.settings or state.settings
    ceiling = dearest_prices([*scenario.lanes, *dearest], settings.tariff)
    if any(may_be_too_dear(request, *ceiling) for request in scenario.requests):
        customers = {request.customer for request in scenario.requests}
        around = supply.network_around(connection, state.id, settings, customers)
        around.put(scenario.enterprises, scenario.stock, scenario.lanes)
        check_costs(around, scenario.requests)


def _others(connection: Connection, network: int, given: Sequence[Window]) -> list[Window]:
    keys = {key_of(window.id) for window in given}
    return [window for window in supply.windows_around(connection, network, given) if key_of(window.id) not in keys]


def _keys(posting: Posting, kind: str, rows: Sequence[WindowIn | RequestIn]) -> Iterator[str]:
    """The keys under which these records may be stored already."""
    yield from (key_of(row.id) for row in rows if row.id)
    if rows and posting.idempotency_key is not None:
        yield from IdMaker(posting.caller, posting.idempotency_key).of_a_first_try(kind, len(rows))


def _new(
    table: str, given: Sequence[Created], stored: Callable[[str], Created | None], make_id: IdMaker
) -> list[Created]:
    """The records that are not stored yet. One that is must have the same content."""
    kind, new, faults = table.removesuffix("s"), [], []
    for index, record in enumerate(given):
        if (earlier := stored(key_of(record.id))) is None:
            new.append(record)
        elif earlier != replace(record, id=earlier.id):
            faults.append(Fault(f"{table}[{index}].id", f"{kind} {earlier.id!r} exists, with other content"))
    if make_id.idempotency_key is not None and given:
        made = make_id.of_a_first_try(kind, len(given))
        first_try, this_try = set(filter(stored, made)), made & {record.id for record in given}
        if first_try and (faults or first_try != this_try):
            raise Conflict(Fault("Idempotency-Key", "it was used before, with other content"))
    if faults:
        raise Conflict(*faults)
    return new
