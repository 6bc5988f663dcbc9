"""Checks written records against what is stored, and gets them ready to be written. It only reads."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

from reallot.domain.names import key_of
from reallot.domain.pricing import dearest_prices, may_be_too_dear
from reallot.domain.request import Request
from reallot.domain.scenario import Scenario
from reallot.domain.units import Moment
from reallot.domain.validation import (
    check_costs,
    check_overlaps,
    check_schedules,
    check_window_ids,
    check_zones,
    usurped_schedule,
)
from reallot.domain.window import Schedule, Window, made_id_readings
from reallot.errors import Conflict, Fault
from reallot.schemas.request import RequestIn
from reallot.schemas.resolve import Directory, resolve
from reallot.schemas.scenario import ScenarioIn
from reallot.schemas.schedule import ScheduleIn
from reallot.schemas.window import WindowIn
from reallot.service.context import Caller
from reallot.service.directory import StoredNames
from reallot.service.ids import IdMaker
from reallot.service.permissions import check_own_side, check_terminal_bounds
from reallot.service.stocktaking import Stocktaking, take_stock
from reallot.service.unit_of_work import Arrival
from reallot.store import enterprises, lanes, resources, schedules, stock, windows
from reallot.store.database import Connection
from reallot.store.mapping import Rows
from reallot.store.networks import NetworkState
from reallot.store.requests import changed_keys, find_entries
from reallot.store.surroundings import around_requests

Created = TypeVar("Created", Window, Schedule, Request)
Completion = Callable[[Connection, Scenario], Scenario]  # fills in resolved records from the stored ones


class Posting(NamedTuple):
    caller: Caller
    written: ScenarioIn
    idempotency_key: str | None = None
    complete: Completion | None = None


@dataclass(frozen=True)
class Checked:
    caller: Caller
    given: Scenario  # the records as they will stand, in the order given
    new: Scenario  # the same, less what is stored already
    arrivals: list[Arrival]  # one for each new request
    directory: Directory
    stocktaking: Stocktaking

    @property
    def is_a_repeat(self) -> bool:
        return self.new == Scenario(self.new.now) and not self.stocktaking.confirmed


class Checker:
    """Reads at once all that the checks of the postings' requests need."""

    def __init__(self, connection: Connection, state: NetworkState, now: Moment, postings: Sequence[Posting]) -> None:
        self.connection, self.state, self.now = connection, state, now
        self.names = StoredNames(connection, state.id, [posting.written for posting in postings])
        self._request_keys = {key for one in postings for key in _keys(one, "request", one.written.requests)}
        self.entries = find_entries(connection, state.id, self._request_keys)

    def check(self, posting: Posting) -> Checked:
        caller, written, idempotency_key, complete = posting
        check_own_side(caller, written)
        directory, make_id = self.names.directory(caller, written), IdMaker(caller, idempotency_key)
        given = resolve(written, directory, self.now, self.state.settings, make_id)
        given = complete(self.connection, given) if complete else given
        states_keep = [row.keep is not None for row in written.stock]
        stocktaking = take_stock(self.connection, caller.network, given.stock, states_keep, self.now)
        given = replace(given, stock=stocktaking.standing)
        new = self._replacements(given)
        new.stock.extend(change.after for change in stocktaking.changes)
        if given.schedules:
            keys = _keys(posting, "schedule", written.schedules)
            stored_schedules = schedules.find_schedules(self.connection, caller.network, keys)
            new.schedules.extend(_new("schedules", given.schedules, stored_schedules.get, make_id))
            if new.schedules:
                self._check_schedules(given, directory)
            given = replace(given, schedules=[stored_schedules.get(key_of(one.id), one) for one in given.schedules])
        if given.windows:
            stored = windows.find_windows(self.connection, caller.network, _keys(posting, "window", written.windows))
            new.windows.extend(_new("windows", given.windows, stored.get, make_id))
            if new.windows:
                self._check_windows(given)
            given = replace(given, windows=[stored.get(key_of(window.id), window) for window in given.windows])
        new.requests.extend(
            _new(
                "requests", list(map(self._as_stored, given.requests, written.requests)), self._stored_request, make_id
            )
        )
        arriving = ((index, one) for index, one in enumerate(given.requests) if key_of(one.id) not in self.entries)
        check_terminal_bounds(caller, self.state.settings, arriving)
        check_affordable(self.connection, self.state, given)
        return Checked(caller, given, new, list(map(Arrival.of, new.requests)), directory, stocktaking)

    def still_holds(self, checked: Checked, connection: Connection, later: NetworkState) -> bool:
        """Whether nothing that the checks read has changed by a later moment.

        Stock counts only where some is given. It also bears on whether a cost is too large, but the planner checks
        that again.
        """
        network, since, given = later.id, self.state.revision, checked.given
        watched: list[Rows[Any]] = [enterprises.ROWS, lanes.ROWS]
        watched += [stock.ROWS] if given.stock else []
        watched += [resources.ROWS] if given.resources else []
        watched += [windows.ROWS, schedules.ROWS] if given.windows or given.schedules else []
        return (
            later.settings == self.state.settings
            and not later.has_lost_records(since)
            and not any(rows.has_changed(connection, network, since) for rows in watched)
            and self._request_keys.isdisjoint(changed_keys(connection, network, since))
            and self.names.are_still_new(connection, checked.directory)
        )

    def _replacements(self, given: Scenario) -> Scenario:
        """The settings, enterprises, resources and lanes that differ from the stored ones."""
        where, known = (self.connection, self.state.id), self.names.enterprises
        new = Scenario(given.now, None if given.settings == self.state.settings else given.settings)
        new.enterprises.extend(one for one in given.enterprises if one != known.get(key_of(one.id)))
        if given.resources:
            described = resources.find_resources(*where, (resource.id for resource in given.resources))
            new.resources.extend(one for one in given.resources if one != described.get(one.id))
        if routes := {(lane.supplier, lane.customer): lane for lane in given.lanes}:
            stored = lanes.find_lanes(*where, routes)
            new.lanes.extend(lane for pair, lane in routes.items() if lane != stored.get(pair))
        return new

    def _check_schedules(self, given: Scenario, directory: Directory) -> None:
        where, served = (self.connection, self.state.id), directory.enterprises
        if any(schedule.supplier is None for schedule in given.schedules):
            served = enterprises.all_enterprises(*where) | served
        check_zones(given.schedules, served.values(), given.settings or self.state.settings)
        check_among_stored_schedules(*where, given.schedules)
        by_key = {key_of(schedule.id): schedule for schedule in given.schedules}
        for window in windows.windows_named_like_made_ones(*where):
            if schedule := usurped_schedule(window, by_key):
                cause = "a stated window has an id that this schedule would make; choose another id"
                raise Conflict(Fault(f"schedules[{given.schedules.index(schedule)}].id", cause))

    def _check_windows(self, scenario: Scenario) -> None:
        where, given = (self.connection, self.state.id), scenario.windows
        named = {key_of(name) for window in given for name, _, _ in made_id_readings(window.id)}
        coming = {key_of(schedule.id): schedule for schedule in scenario.schedules}
        check_window_ids(given, schedules.find_schedules(*where, named) | coming)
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

    def _as_stored(self, request: Request, row: RequestIn) -> Request:
        """A request that comes again is the same whether or not it states the `created_at` and `divide` it has."""
        entry = self.entries.get(key_of(request.id)) if self.entries else None
        if entry and row.divide is None:
            request = replace(request, divide=entry.request.divide)
        if entry and request.created_at in (None, entry.created_at):
            return replace(request, created_at=entry.request.created_at)
        return request

    def _stored_request(self, key: str) -> Request | None:
        return entry.request if (entry := self.entries.get(key)) else None


def check_among_stored_schedules(connection: Connection, network: int, given: Sequence[Schedule]) -> None:
    suppliers = {schedule.supplier for schedule in given if schedule.supplier}
    check_schedules(given, schedules.schedules_of(connection, network, suppliers))


def check_affordable(connection: Connection, state: NetworkState, scenario: Scenario) -> None:
    settings = scenario.settings or state.settings
    ceiling = dearest_prices([*scenario.lanes, state.dearest_lane], settings.tariff)
    if doubtful := [request for request in scenario.requests if may_be_too_dear(request, *ceiling)]:
        around = around_requests(connection, state.id, settings, doubtful)
        around.put(scenario.enterprises, scenario.stock, scenario.lanes)
        check_costs(around, scenario.requests)


def _keys(posting: Posting, kind: str, rows: Sequence[WindowIn | ScheduleIn | RequestIn]) -> Iterator[str]:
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
