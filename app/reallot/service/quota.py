"""How many records a network may hold, and how many of them one enterprise's terminals may add.

Every round pays for every open record, so nobody may pile them up without end.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from functools import partial
from typing import NamedTuple

from reallot.domain.names import key_of
from reallot.domain.request import MAX_LINES, Request
from reallot.domain.scenario import Scenario
from reallot.domain.units import Moment
from reallot.domain.window import Window
from reallot.errors import Conflict, Fault
from reallot.service.context import Caller, Service
from reallot.store import enterprises, lanes, resources, stock, windows
from reallot.store.database import Connection
from reallot.store.networks import NetworkState
from reallot.store.requests import count_open_jobs

JOBS = "open jobs"


class Claim(NamedTuple):
    whose: str | None  # an enterprise, or None for the whole network
    what: str
    added: int
    count_stored: Callable[[], int]
    find: Callable[[], Collection[object]] = tuple  # those of the added ones that only replace a stored one


class Quota:
    """For one transaction. Make it before anything is written there."""

    def __init__(self, service: Service, connection: Connection, state: NetworkState, now: Moment) -> None:
        self._config, self._counted, self._now = service.config, service.counted, now
        self._where, self._serial = (connection, state.id), state.last_serial
        self._unwritten: Counter[tuple[str | None, str]] = Counter()

    def take(self, caller: Caller, new: Scenario) -> None:
        """Refuses the new records, or counts them in."""
        taken = {(claim.whose, claim.what): self._granted(claim) for claim in self._claims(caller, new)}
        self.check_docks(caller, new.windows)
        self._unwritten.update(taken)

    def check_growth(self, caller: Caller, before: Request, after: Request) -> None:
        for whose in _held_to_account(caller):
            count = partial(count_open_jobs, *self._where, whose)
            self._granted(Claim(whose, JOBS, after.job_count - before.job_count, count))

    def check_docks(self, caller: Caller, new: Collection[Window]) -> None:
        """A round weighs each job against each dock of its suppliers. A dock that is in use already always passes."""
        if not (wanted := {(window.supplier, window.dock) for window in new if window.end > self._now}):
            return
        in_use = windows.docks_in_use(*self._where, {supplier for supplier, _ in wanted}, self._now)
        held, added = (Counter(supplier for supplier, _ in docks) for docks in (in_use, wanted - in_use))
        most = self._config.supplier_docks if caller.is_operator else self._config.terminal_docks
        for supplier, more in added.items():
            if held[supplier] + more > most:
                raise _refusal(supplier, "docks", held[supplier], more, most, for_terminal=not caller.is_operator)

    def _claims(self, caller: Caller, new: Scenario) -> Iterator[Claim]:
        where, jobs = self._where, sum(request.job_count for request in new.requests)
        for whose in _held_to_account(caller):
            if jobs:
                yield Claim(whose, JOBS, jobs, partial(count_open_jobs, *where, whose))
            if new.windows:
                count = partial(windows.count_windows_ahead, *where, whose, self._now)
                yield Claim(whose, "windows ahead", len(new.windows), count)
            if held := {(item.enterprise, item.resource) for item in new.stock}:
                count, find = partial(stock.count_stock, *where, whose), partial(stock.find_stock, *where, held)
                yield Claim(whose, "resources in stock", len(held), count, find)
        if pairs := {(lane.supplier, lane.customer) for lane in new.lanes}:
            yield Claim(
                None, "lanes", len(pairs), partial(lanes.ROWS.count, *where), partial(lanes.find_lanes, *where, pairs)
            )
        if keys := {key_of(enterprise.id) for enterprise in new.enterprises}:
            count, known = partial(enterprises.ROWS.count, *where), partial(enterprises.find_enterprises, *where, keys)
            yield Claim(None, "enterprises", len(keys), count, known)
        if names := {resource.id for resource in new.resources}:
            count, described = partial(resources.ROWS.count, *where), partial(resources.find_resources, *where, names)
            yield Claim(None, "resources", len(names), count, described)

    def _granted(self, claim: Claim) -> int:
        """Each record takes a serial, so the last count and the serials given since usually spare a new count."""
        whose, what, added, count, find = claim
        network_most = self._config.network_jobs if what == JOBS else self._config.network_records
        most = self._config.terminal_records if whose else network_most
        key, unwritten = (self._where[1], whose, what), self._unwritten[whose, what]
        stored, serial = self._counted.get(key, (0, 0))
        at_most = stored + (self._serial - serial) * (MAX_LINES if what == JOBS else 1)
        if serial <= self._serial and at_most + unwritten + added <= most:
            return added
        self._counted[key] = (stored := count()), self._serial
        if (held := stored + unwritten) + added > most and (added := added - len(find())) and held + added > most:
            raise _refusal(whose, what, held, added, most, for_terminal=whose is not None)
        return added


def _held_to_account(caller: Caller) -> list[str | None]:
    return [None] if caller.is_operator else [caller.enterprise, None]


def _refusal(whose: str | None, what: str, held: int, added: int, most: int, *, for_terminal: bool) -> Conflict:
    """It does not say how many the network holds, which is not for a terminal to know."""
    grown = f"{whose!r} from {held:,}" if whose else "the network"
    limit = "a terminal's limit" if for_terminal else "the limit"
    advice = "an operator can add them, or raise the limit" if for_terminal else "whoever runs the service can raise it"
    return Conflict(Fault("", f"{added:,} more would take {grown} past {limit} of {most:,} {what}; {advice}"))
