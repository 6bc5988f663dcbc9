"""Stores records. Every way of writing them comes through here: one record, a list, a table, a scenario."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from sqlalchemy import Connection

from app.dispatch.ledger import Entry, Step
from app.dispatch.names import key_of
from app.dispatch.pricing import dearest_prices, may_be_too_dear
from app.dispatch.records import Lane, Request, Scenario, Window
from app.errors import Conflict, Fault, Forbidden, UserError
from app.files.resolve import check_costs, check_overlaps, resolve
from app.files.schema import RequestIn, ScenarioIn, WindowIn
from app.service.change import ARRIVAL, Change
from app.service.core import Caller, Service
from app.service.directory import StoredNames
from app.service.ids import IdMaker
from app.store import supply
from app.store.entries import find_entries

Created = TypeVar("Created", Window, Request)


@dataclass(frozen=True)
class Loaded:
    scenario: Scenario  # the records as stored, in the order given
    entries: list[Entry]  # one for each of its requests; none in a dry run
    created: bool  # whether any window or request is new
    due_revision: int  # the planner has seen these records once it has planned this revision


class Posting(NamedTuple):
    caller: Caller
    written: ScenarioIn
    idempotency_key: str | None = None


def load(
    service: Service, caller: Caller, written: ScenarioIn, *, idempotency_key: str | None = None, dry_run: bool = False
) -> Loaded:
    """Replaces enterprises, stock and lanes, and creates windows and requests: all of them, or none."""
    posting = Posting(caller, written, idempotency_key)
    with service.change(caller.network) as change:
        return _Loader(change, [posting]).load(posting, dry_run=dry_run)


def load_together(service: Service, network: int, postings: Sequence[Posting]) -> list[Loaded | UserError]:
    """Postings of requests alone, in one transaction. Each is stored or refused as if it had come by itself."""
    results: list[Loaded | UserError] = []
    with service.change(network) as change:
        loader = _Loader(change, postings)
        for posting in postings:
            try:
                results.append(loader.load(posting))
            except UserError as error:
                results.append(error)
    return results


class _Loader:
    def __init__(self, change: Change, postings: Sequence[Posting]) -> None:
        connection, network = change.connection, change.state.id
        self.change = change
        self.names = StoredNames(connection, network, [posting.written for posting in postings])
        requests = {key for posting in postings for key in _keys(posting, "request", posting.written.requests)}
        windows = {key for posting in postings for key in _keys(posting, "window", posting.written.windows)}
        self.entries = find_entries(connection, network, requests)
        self.windows = supply.find_windows(connection, network, windows)
        known = [enterprise.id for enterprise in self.names.enterprises.values()]
        self.dearest = supply.dearest_lanes(connection, network, known)

    def load(self, posting: Posting, *, dry_run: bool = False) -> Loaded:
        """Everything is checked before anything is written."""
        (caller, written, idempotency_key), change = posting, self.change
        check_own_side(caller, written)
        directory, make_id = self.names.directory(caller, written), IdMaker(caller, idempotency_key)
        scenario = resolve(written, directory, change.now, change.state.settings, make_id)
        windows = _new("windows", scenario.windows, self.windows.get, make_id)
        if windows:
            check_overlaps(scenario.windows, _others(change.connection, caller.network, scenario.windows))
        requests = _new("requests", scenario.requests, self._stored_request, make_id)
        check_affordable(change, scenario, self.dearest)

        if not dry_run:
            self.names.keep(directory)
            self._write(replace(scenario, windows=windows, requests=requests))
        as_stored = [self.windows.get(key_of(window.id), window) for window in scenario.windows]
        entries = [] if dry_run else [self.entries[key_of(request.id)] for request in scenario.requests]
        created = bool(windows or requests)
        return Loaded(replace(scenario, windows=as_stored), entries, created, change.state.due_revision)

    def _stored_request(self, key: str) -> Request | None:
        return entry.request if (entry := self.entries.get(key)) else None

    def _write(self, new: Scenario) -> None:
        change = self.change
        if new.settings is not None:
            change.state.settings = new.settings
            change.calls_for_round("settings")
        supplied: dict[str, Sequence[supply.Record]] = {
            "enterprise": new.enterprises,
            "stock": new.stock,
            "lane": new.lanes,
            "window": new.windows,
        }
        for trigger, records in supplied.items():
            if records:
                change.put(records)
                change.calls_for_round(trigger)
        for request in new.requests:
            entry = Entry(change.new_serial(), request, change.now)
            self.entries[key_of(request.id)] = change.record(None, Step(entry, "request.created"))
        if new.requests:
            change.calls_for_round(ARRIVAL)


def check_own_side(caller: Caller, written: ScenarioIn) -> None:
    if caller.enterprise is None:
        return
    for name in ("settings", "enterprises", "lanes"):
        if getattr(written, name):
            caller.must_be_operator(f"set {name}")
    if faults := list(_trespasses(caller.enterprise, written)):
        raise Forbidden(*faults)


def check_affordable(change: Change, scenario: Scenario, dearest: Sequence[Lane]) -> None:
    """`dearest` are at least as dear as any stored lane to the scenario's customers."""
    settings = scenario.settings or change.state.settings
    ceiling = dearest_prices([*scenario.lanes, *dearest], settings.tariff)
    if any(may_be_too_dear(request, *ceiling) for request in scenario.requests):
        customers = {request.customer for request in scenario.requests}
        around = supply.network_around(change.connection, change.state.id, settings, customers)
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
