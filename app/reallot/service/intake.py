"""Stores records. Every way of writing them comes through here: one record, a list, a table, a scenario."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from reallot.domain.lifecycle import Entry
from reallot.domain.names import key_of
from reallot.domain.scenario import Scenario
from reallot.errors import UserError
from reallot.planning.collector import collector_paused
from reallot.schemas.scenario import COLLECTIONS, ScenarioIn
from reallot.service.context import Caller, Service
from reallot.service.intake_checks import Checked, Checker, Completion, Posting
from reallot.service.quota import Quota
from reallot.service.stocktaking import book_counts
from reallot.service.unit_of_work import ARRIVAL, UnitOfWork
from reallot.store.batch import Record
from reallot.store.networks import read_network

MANY_RECORDS = 200  # more than these are checked before the network's lock is taken, so that others can write meanwhile


@dataclass(frozen=True)
class Stored:
    scenario: Scenario  # the records as stored, in the order given
    new: Scenario  # those of them that were not stored so already
    entries: list[Entry]  # one for each of its requests; none in a dry run
    created: bool  # whether any window, schedule or request is new
    due_revision: int  # the planner has seen these records once it has planned this revision


def store_records(
    service: Service,
    caller: Caller,
    written: ScenarioIn,
    *,
    idempotency_key: str | None = None,
    dry_run: bool = False,
    complete: Completion | None = None,
) -> Stored:
    """Replaces enterprises, stock and lanes, and creates windows, schedules and requests: all of them, or none.

    A record that is stored already, just as it is given, is not written again and starts no round.
    """
    posting, checked = Posting(caller, written, idempotency_key, complete), None
    if dry_run or sum(len(getattr(written, name)) for name in COLLECTIONS) > MANY_RECORDS:
        with collector_paused(), service.database.read() as connection:
            checker = Checker(connection, read_network(connection, caller.network), service.now(), [posting])
            checked = checker.check(posting)
            Quota(service, connection, checker.state, checker.now).take(caller, checked.new)
        if dry_run or checked.is_a_repeat:
            return _stored(checked, None if dry_run else checker.entries, checker.state.due_revision)
    with collector_paused(), service.unit_of_work(caller.network) as work:
        if checked is None or not checker.still_holds(checked, work.connection, work.state):
            checker = Checker(work.connection, work.state, work.now, [posting])
            checked = checker.check(posting)
        _store(work, checker, checked, Quota(service, work.connection, work.state, work.now))
    return _stored(checked, checker.entries, work.state.due_revision)


def store_together(service: Service, network: int, postings: Sequence[Posting]) -> list[Stored | UserError]:
    """Postings of requests alone, in one transaction. Each is stored or refused as if it had come by itself."""
    results: list[Stored | UserError] = []
    with service.unit_of_work(network) as work:
        checker = Checker(work.connection, work.state, work.now, postings)
        quota = Quota(service, work.connection, work.state, work.now)
        for posting in postings:
            try:
                _store(work, checker, checked := checker.check(posting), quota)
                results.append(_stored(checked, checker.entries, work.state.due_revision))
            except UserError as error:
                results.append(error)
        service.rushes.note_commit(network, len(postings))
    return results


def _store(work: UnitOfWork, checker: Checker, checked: Checked, quota: Quota) -> None:
    """The checker learns of what is stored, since it may check another posting in the same transaction."""
    new = checked.new
    quota.take(checked.caller, new)
    checker.names.keep(work.connection, checked.directory)
    if new.settings is not None:
        work.state.settings = new.settings
        work.calls_for_round("settings")
    supplied: dict[str, Sequence[Record]] = {
        "enterprise": new.enterprises,
        "resource": new.resources,
        "lane": new.lanes,
        "window": new.windows,
        "schedule": new.schedules,
    }
    for trigger, records in supplied.items():
        if records:
            work.put(records)
            work.calls_for_round(trigger)
    book_counts(work, checked.stocktaking)
    call = work.state.last_serial + 1
    for arrival in checked.arrivals:
        checker.entries[arrival.row["key"]] = work.admit(arrival, call)
    if new.requests:
        work.calls_for_round(ARRIVAL)


def _stored(checked: Checked, by_key: dict[str, Entry] | None, due_revision: int) -> Stored:
    entries = [] if by_key is None else [by_key[key_of(request.id)] for request in checked.given.requests]
    return Stored(
        checked.given,
        checked.new,
        entries,
        bool(checked.new.windows or checked.new.schedules or checked.new.requests),
        due_revision,
    )
