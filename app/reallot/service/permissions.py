"""What a terminal may write: its own enterprise's side, and no more records than the operator allows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from reallot.domain.names import key_of
from reallot.domain.request import Request
from reallot.domain.scenario import Scenario
from reallot.domain.settings import Settings
from reallot.domain.units import Moment
from reallot.domain.validation import past_terminal_bounds
from reallot.errors import Conflict, Fault, Forbidden
from reallot.schemas.scenario import COLLECTIONS, ScenarioIn
from reallot.service.context import Caller
from reallot.store.database import Connection
from reallot.store.requests import count_open_requests
from reallot.store.stock import count_stock, find_stock
from reallot.store.windows import count_windows_ahead

OWNERS = {name: model.owner for name, model in COLLECTIONS.items() if model.owner}
FOR_OPERATORS = ["settings", "receiving", *(name for name in COLLECTIONS if name not in OWNERS)]


def check_own_side(caller: Caller, written: ScenarioIn) -> None:
    if caller.enterprise is None:
        return
    for name in FOR_OPERATORS:
        if getattr(written, name, None):
            caller.must_be_operator(f"set {name}")
    if faults := list(_trespasses(caller.enterprise, written)):
        raise Forbidden(*faults)


def _trespasses(enterprise: str, written: ScenarioIn) -> Iterator[Fault]:
    own = key_of(enterprise)
    for name, owner in OWNERS.items():
        for index, row in enumerate(getattr(written, name)):
            if key_of(getattr(row, owner) or "") != own:
                yield Fault(f"{name}[{index}].{owner}", f"this key acts only for {enterprise!r}")
    for index, request in enumerate(written.requests):
        if request.costs is not None:
            yield Fault(f"requests[{index}].costs", "only an operator's key may set costs")
        if request.created_at is not None:
            yield Fault(f"requests[{index}].created_at", "only an operator's key may say when a request was placed")


def check_terminal_bounds(
    caller: Caller, settings: Settings, requests: Iterable[tuple[int, Request]], earlier: Request | None = None
) -> None:
    """`requests` come with their places in the call."""
    if not caller.is_operator and (
        faults := [
            Fault(f"requests[{index}].{fault.place}", fault.cause)
            for index, request in requests
            for fault in past_terminal_bounds(request, settings, earlier)
        ]
    ):
        raise Forbidden(*faults)


class Quota:
    """For one transaction. Every round pays for every open record, so no enterprise may pile them up without end."""

    def __init__(self, connection: Connection, now: Moment, most: int) -> None:
        self.connection, self.now, self.most = connection, now, most
        self._unwritten: Counter[tuple[str, str]] = Counter()

    def take(self, caller: Caller, new: Scenario) -> None:
        """Refuses the new records, or counts them in."""
        if (enterprise := caller.enterprise) is None:
            return
        whose = self.connection, caller.network, enterprise
        if new.requests:
            self._add(enterprise, "open requests", count_open_requests(*whose), len(new.requests))
        if new.windows:
            self._add(enterprise, "windows ahead", count_windows_ahead(*whose, self.now), len(new.windows))
        if new.stock:
            held, pairs = count_stock(*whose), {(item.enterprise, item.resource) for item in new.stock}
            if held + len(pairs) > self.most:  # one that is there already is only replaced
                pairs -= find_stock(self.connection, caller.network, pairs).keys()
            self._add(enterprise, "resources in stock", held, len(pairs))

    def _add(self, enterprise: str, what: str, stored: int, added: int) -> None:
        held = stored + self._unwritten[enterprise, what]
        if added and held + added > self.most:
            cause = (
                f"{added:,} more would take {enterprise!r} from {held:,} past a terminal's limit of "
                f"{self.most:,} {what}; an operator can add them, or raise the limit"
            )
            raise Conflict(Fault("", cause))
        self._unwritten[enterprise, what] += added
