"""Checks written records against what is stored, and gets them ready to be written. It only reads."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

from reallot.domain.names import key_of
from reallot.domain.network import Lane
from reallot.domain.pricing import dearest_prices, may_be_too_dear
from reallot.domain.request import Request
from reallot.domain.scenario import Scenario
from reallot.domain.units import Moment
from reallot.domain.validation import check_costs, check_overlaps
from reallot.domain.window import Window
from reallot.errors import Conflict, Fault
from reallot.schemas.request import RequestIn
from reallot.schemas.resolve import Directory, resolve
from reallot.schemas.scenario import ScenarioIn
from reallot.schemas.window import WindowIn
from reallot.service.context import Caller
from reallot.service.directory import StoredNames
from reallot.service.ids import IdMaker
from reallot.service.permissions import check_own_side
from reallot.service.unit_of_work import Arrival
from reallot.store import enterprises, lanes, stock, windows
from reallot.store.database import Connection
from reallot.store.mapping import Rows
from reallot.store.networks import NetworkState
from reallot.store.open_state import network_around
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
    new: Scenario  # the same, less what is stored already
    arrivals: list[Arrival]  # one for each new request
    directory: Directory

    @property
    def is_a_repeat(self) -> bool:
        return self.new == Scenario(self.new.now)


class Checker:
    """Reads at once all that the checks of the postings' requests need."""

    def __init__(self, connection: Connection, state: NetworkState, now: Moment, postings: Sequence[Posting]) -> None:
        self.connection, self.state, self.now = connection, state, now
        self.names = StoredNames(connection, state.id, [posting.written for posting in postings])
        self._request_keys = {key for one in postings for key in _keys(one, "request", one.written.requests)}
        self.entries = find_entries(connection, state.id, self._request_keys)
        known = [enterprise.id for enterprise in self.names.enterprises.values()]
        self._dearest = lanes.dearest_lanes(connection, state.id, known)

    def check(self, posting: Posting) -> Checked:
        caller, written, idempotency_key = posting
        check_own_side(caller, written)
        directory, make_id = self.names.directory(caller, written), IdMaker(caller, idempotency_key)
        given = resolve(written, directory, self.now, self.state.settings, make_id)
        new = self._replacements(given)
        if given.windows:
            stored = windows.find_windows(self.connection, caller.network, _keys(posting, "window", written.windows))
            new.windows.extend(_new("windows", given.windows, stored.get, make_id))
            if new.windows:
                self._check_windows(given.windows)
            given = replace(given, windows=[stored.get(key_of(window.id), window) for window in given.windows])
        new.requests.extend(_new("requests", given.requests, self._stored_request, make_id))
        check_affordable(self.connection, self.state, given, self._dearest)
        return Checked(caller, given, new, list(map(Arrival.of, new.requests)), directory)

    def still_holds(self, checked: Checked, connection: Connection, later: NetworkState) -> bool:
        """Whether nothing that the checks read has changed by a later moment.

        Stock counts only where some is given. It also bears on whether a cost is too large, but the planner checks
        that again.
        """
        network, since, given = later.id, self.state.revision, checked.given
        watched: list[Rows[Any]] = [enterprises.ROWS, lanes.ROWS]
        watched += [rows for rows, some in ((stock.ROWS, given.stock), (windows.ROWS, given.windows)) if some]
        return (
            later.settings == self.state.settings
            and not any(rows.has_changed(connection, network, since) for rows in watched)
            and self._request_keys.isdisjoint(changed_keys(connection, network, since))
            and self.names.are_still_new(connection, checked.directory)
        )

    def _replacements(self, given: Scenario) -> Scenario:
        """The settings, enterprises, stock and lanes that differ from the stored ones."""
        where, known = (self.connection, self.state.id), self.names.enterprises
        new = Scenario(given.now, None if given.settings == self.state.settings else given.settings)
        new.enterprises.extend(one for one in given.enterprises if one != known.get(key_of(one.id)))
        if items := {(item.enterprise, item.resource): item for item in given.stock}:
            held = stock.find_stock(*where, items)
            new.stock.extend(item for pair, item in items.items() if item != held.get(pair))
        if routes := {(lane.supplier, lane.customer): lane for lane in given.lanes}:
            stored = lanes.find_lanes(*where, routes)
            new.lanes.extend(lane for pair, lane in routes.items() if lane != stored.get(pair))
        return new

    def _check_windows(self, given: Sequence[Window]) -> None:
        where = self.connection, self.state.id
        # Shipments and events name a window by its id, so that stays with its supplier.
        withdrawn = windows.find_withdrawn(*where, (key_of(window.id) for window in given))
        faults = [
            Fault(f"windows[{index}].id", f"window {earlier.id!r} exists, with other content")
            for index, window in enumerate(given)
            if (earlier := withdrawn.get(key_of(window.id))) and earlier.supplier != window.supplier
        ]
        if faults:
            raise Conflict(*faults)
        check_overlaps(given, windows.windows_around(*where, given))

    def _stored_request(self, key: str) -> Request | None:
        return entry.request if (entry := self.entries.get(key)) else None


def check_affordable(connection: Connection, state: NetworkState, scenario: Scenario, dearest: Sequence[Lane]) -> None:
    """`dearest` are at least as dear as any stored lane to the scenario's customers."""
    settings = scenario.settings or state.settings
    ceiling = dearest_prices([*scenario.lanes, *dearest], settings.tariff)
    if any(may_be_too_dear(request, *ceiling) for request in scenario.requests):
        around = network_around(connection, state.id, settings, {request.customer for request in scenario.requests})
        around.put(scenario.enterprises, scenario.stock, scenario.lanes)
        check_costs(around, scenario.requests)


def _keys(posting: Posting, kind: str, rows: Sequence[WindowIn | RequestIn]) -> Iterator[str]:
    """The keys under which these records may be stored already."""
    yield from (key_of(row.id) for row in rows if row.id)
    if rows and posting.idempotency_key is not None:
        yield from IdMaker(posting.caller, posting.idempotency_key).of_a_first_try(kind, len(rows))


def _new(
    collection: str, given: Sequence[Created], stored: Callable[[str], Created | None], make_id: IdMaker
) -> list[Created]:
    """The records that are not stored yet. One that is must have the same content."""
    kind, new, faults = collection.removesuffix("s"), [], []
    for index, record in enumerate(given):
        if (earlier := stored(key_of(record.id))) is None:
            new.append(record)
        elif earlier != replace(record, id=earlier.id):
            faults.append(Fault(f"{collection}[{index}].id", f"{kind} {earlier.id!r} exists, with other content"))
    if make_id.idempotency_key is not None and given:
        made = make_id.of_a_first_try(kind, len(given))
        first_try, this_try = set(filter(stored, made)), made & {record.id for record in given}
        if first_try and (faults or first_try != this_try):
            raise Conflict(Fault("Idempotency-Key", "it was used before, with other content"))
    if faults:
        raise Conflict(*faults)
    return new
