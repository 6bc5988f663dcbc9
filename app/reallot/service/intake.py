"""Stores records. Every way of writing them comes through here: one record, a list, a table, a scenario."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from reallot.domain.lifecycle import Entry
from reallot.domain.names import key_of
from reallot.domain.scenario import Scenario
from reallot.errors import UserError
from reallot.planning.collector import collector_paused
from reallot.schemas.inputs import TABLES, ScenarioIn
from reallot.service.context import Caller, Service
from reallot.service.intake_checks import Draft, Drafter, Posting
from reallot.service.permissions import Quota
from reallot.service.unit_of_work import ARRIVAL, Change
from reallot.store.networks import read_network
from reallot.store.supply import Record

MANY_RECORDS = 200  # more than these are checked before the network's lock is taken, so that others can write meanwhile


@dataclass(frozen=True)
class Loaded:
    scenario: Scenario  # the records as stored, in the order given
    entries: list[Entry]  # one for each of its requests; none in a dry run
    created: bool  # whether any window or request is new
    due_revision: int  # the planner has seen these records once it has planned this revision


def load(
    service: Service, caller: Caller, written: ScenarioIn, *, idempotency_key: str | None = None, dry_run: bool = False
) -> Loaded:
    """Replaces enterprises, stock and lanes, and creates windows and requests: all of them, or none."""
    posting, draft = Posting(caller, written, idempotency_key), None
    if dry_run or sum(len(getattr(written, table)) for table in TABLES) > MANY_RECORDS:
        with service.database.read() as connection:
            drafter = Drafter(connection, read_network(connection, caller.network), service.now(), [posting])
            draft = drafter.draft(posting)
            Quota(connection, drafter.now, service.config.terminal_records).take(caller, draft.new)
        if dry_run or draft.is_a_repeat:
            return _loaded(draft, None if dry_run else drafter.entries, drafter.state.due_revision)
    with collector_paused(), service.change(caller.network) as change:
        if draft is None or not drafter.still_holds(draft, change.connection, change.state):
            drafter = Drafter(change.connection, change.state, change.now, [posting])
            draft = drafter.draft(posting)
        _store(change, drafter, draft, Quota(change.connection, change.now, service.config.terminal_records))
    return _loaded(draft, drafter.entries, change.state.due_revision)


def load_together(service: Service, network: int, postings: Sequence[Posting]) -> list[Loaded | UserError]:
    """Postings of requests alone, in one transaction. Each is stored or refused as if it had come by itself."""
    results: list[Loaded | UserError] = []
    with service.change(network) as change:
        drafter = Drafter(change.connection, change.state, change.now, postings)
        quota = Quota(change.connection, change.now, service.config.terminal_records)
        for posting in postings:
            try:
                _store(change, drafter, draft := drafter.draft(posting), quota)
                results.append(_loaded(draft, drafter.entries, change.state.due_revision))
            except UserError as error:
                results.append(error)
    return results


def _store(change: Change, drafter: Drafter, draft: Draft, quota: Quota) -> None:
    """The drafter learns of what is stored, since it may check another posting in the same transaction."""
    new = draft.new
    quota.take(draft.caller, new)
    drafter.names.keep(change.connection, draft.directory)
    if new.settings is not None:
        change.state.settings = new.settings
        change.calls_for_round("settings")
    supplied: dict[str, Sequence[Record]] = {
        "enterprise": new.enterprises,
        "stock": new.stock,
        "lane": new.lanes,
        "window": new.windows,
    }
    for trigger, records in supplied.items():
        if records:
            change.put(records)
            change.calls_for_round(trigger)
    for arrival in draft.arrivals:
        drafter.entries[arrival.row["key"]] = change.admit(arrival)
    if new.requests:
        change.calls_for_round(ARRIVAL)


def _loaded(draft: Draft, stored: dict[str, Entry] | None, due_revision: int) -> Loaded:
    entries = [] if stored is None else [stored[key_of(request.id)] for request in draft.given.requests]
    return Loaded(draft.given, entries, bool(draft.new.windows or draft.new.requests), due_revision)
