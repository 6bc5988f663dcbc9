"""Stores records. Every way of writing them comes through here: one record, a list, a table, a scenario."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from sqlalchemy import Connection

from app.dispatch.ledger import Entry, Step
from app.dispatch.names import key_of
from app.dispatch.pricing import dearest_prices, may_be_too_dear
from app.dispatch.records import Request, Scenario, Window
from app.errors import Conflict, Fault, Forbidden
from app.files.resolve import Directory, check_costs, check_overlaps, mentions, resolve
from app.files.schema import ScenarioIn
from app.service.change import ARRIVAL, Change
from app.service.core import Caller, Service
from app.service.ids import IdMaker
from app.store import supply
from app.store.entries import find_entries

Created = TypeVar("Created", Window, Request)


@dataclass(frozen=True)
class Loaded:
    scenario: Scenario  # the records as stored, in the order given
    entries: list[Entry]  # one for each of its requests
    created: bool  # whether any window or request is new
    due_revision: int  # the planner has seen these records once it has planned this revision


def load(
    service: Service, caller: Caller, written: ScenarioIn, *, idempotency_key: str | None = None, dry_run: bool = False
) -> Loaded:
    """Replaces enterprises, stock and lanes, and creates windows and requests: all of them, or none."""
    check_own_side(caller, written)
    make_id = IdMaker(caller, idempotency_key)
    with service.change(caller.network, dry_run=dry_run) as change:
        connection, network = change.connection, caller.network
        directory = directory_for(connection, caller, written)
        known_names = set(directory.names)
        scenario = resolve(written, directory, change.now, change.state.settings, make_id)
        if scenario.settings is not None:
            change.state.settings = scenario.settings
            change.calls_for_round("settings")

        stored_windows = supply.find_windows(connection, network, _keys(scenario.windows, "window", make_id))
        windows = _new("windows", scenario.windows, stored_windows, make_id)
        if windows:
            check_overlaps(scenario.windows, _others(connection, network, scenario.windows))
        stored = find_entries(connection, network, _keys(scenario.requests, "request", make_id))
        requests = _new("requests", scenario.requests, {key: entry.request for key, entry in stored.items()}, make_id)
        check_affordable(change, scenario)

        supplied: dict[str, Sequence[supply.Record]] = {
            "enterprise": scenario.enterprises,
            "stock": scenario.stock,
            "lane": scenario.lanes,
            "window": windows,
        }
        for trigger, records in supplied.items():
            if records:
                change.put(records)
                change.calls_for_round(trigger)
        for request in requests:
            entry = Entry(change.new_serial(), request, change.now)
            stored[key_of(request.id)] = change.record(None, Step(entry, "request.created"))
        if requests:
            change.calls_for_round(ARRIVAL)
        if not dry_run:
            store_names(change, directory, known_names)
    as_stored = [stored_windows.get(key_of(window.id), window) for window in scenario.windows]
    entries = [stored[key_of(request.id)] for request in scenario.requests]
    return Loaded(replace(scenario, windows=as_stored), entries, bool(windows or requests), change.state.due_revision)


def check_own_side(caller: Caller, written: ScenarioIn) -> None:
    if caller.enterprise is None:
        return
    for name in ("settings", "enterprises", "lanes"):
        if getattr(written, name):
            caller.must_be_operator(f"set {name}")
    if faults := list(_trespasses(caller.enterprise, written)):
        raise Forbidden(*faults)


def directory_for(connection: Connection, caller: Caller, written: ScenarioIn) -> Directory:
    enterprises, names = mentions(written)
    found = supply.find_enterprises(connection, caller.network, enterprises)
    if caller.is_operator and enterprises - found.keys() - {key_of(new.id) for new in written.enterprises}:
        found = supply.all_enterprises(connection, caller.network)  # to suggest the nearest to the unknown one
    return Directory(found, supply.find_names(connection, caller.network, names))


def store_names(change: Change, directory: Directory, known: set[tuple[str, str]]) -> None:
    new = {key: name for key, name in directory.names.items() if key not in known}
    supply.add_names(change.connection, change.state.id, new)


def check_affordable(change: Change, scenario: Scenario) -> None:
    connection, network = change.connection, change.state.id
    settings = change.state.settings
    customers = {request.customer for request in scenario.requests}
    ceiling = dearest_prices([*scenario.lanes, *supply.dearest_lanes(connection, network, customers)], settings.tariff)
    if any(may_be_too_dear(request, *ceiling) for request in scenario.requests):
        around = supply.network_around(connection, network, settings, customers)
        around.put(scenario.enterprises, scenario.stock, scenario.lanes)
        check_costs(around, scenario.requests)


def _trespasses(enterprise: str, written: ScenarioIn) -> Iterator[Fault]:
    own = key_of(enterprise)
    for table, field in (("stock", "enterprise"), ("windows", "supplier"), ("requests", "customer")):
        for index, row in enumerate(getattr(written, table)):
            if key_of(getattr(row, field)) != own:
                yield Fault(f"{table}[{index}].{field}", f"this key acts only for {enterprise!r}")
    for index, request in enumerate(written.requests):
        if request.costs is not None:
            yield Fault(f"requests[{index}].costs", "only an operator's key may set costs")


def _others(connection: Connection, network: int, given: Sequence[Window]) -> list[Window]:
    keys = {key_of(window.id) for window in given}
    return [window for window in supply.windows_around(connection, network, given) if key_of(window.id) not in keys]


def _keys(records: Sequence[Window | Request], kind: str, make_id: IdMaker) -> list[str]:
    """The records' keys. With an idempotency key also the next, which exists if the first try was a longer list."""
    keys = [key_of(record.id) for record in records]
    if keys and make_id.idempotency_key is not None:
        keys.append(make_id(kind, len(records) + 1))
    return keys


def _new(table: str, given: Sequence[Created], stored: Mapping[str, Created], make_id: IdMaker) -> list[Created]:
    """The records that are not stored yet. One that is must have the same content."""
    kind, new, faults = table.removesuffix("s"), [], []
    for index, record in enumerate(given):
        if (earlier := stored.get(key_of(record.id))) is None:
            new.append(record)
        elif earlier != replace(record, id=earlier.id):
            faults.append(Fault(f"{table}[{index}].id", f"{kind} {earlier.id!r} exists, with other content"))
    if make_id.idempotency_key is not None and stored:
        made = {make_id(kind, number) for number in range(1, len(given) + 2)}
        first_try, this_try = made & stored.keys(), made & {record.id for record in given}
        if first_try and (faults or first_try != this_try):
            raise Conflict(Fault("Idempotency-Key", "it was used before, with other content"))
    if faults:
        raise Conflict(*faults)
    return new
