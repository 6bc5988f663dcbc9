"""What a terminal may write: its own enterprise's side, and no more records than the operator allows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from sqlalchemy import Connection, bindparam, func, select

from reallot.domain.lifecycle import OPEN_STATUSES
from reallot.domain.names import key_of
from reallot.domain.scenario import Scenario
from reallot.errors import Conflict, Fault, Forbidden
from reallot.schemas.inputs import ScenarioIn
from reallot.service.context import Caller
from reallot.store.supply import find_stock
from reallot.store.tables import requests, stock, windows

_HELD = {
    table.name: select(func.count()).where(
        table.c.network_id == bindparam("network"), table.c[owner] == bindparam("enterprise"), *conditions
    )
    for table, owner, *conditions in (
        (requests, "customer", requests.c.status.in_(OPEN_STATUSES)),
        (windows, "supplier", windows.c.ends > bindparam("now"), ~windows.c.withdrawn),
        (stock, "enterprise"),
    )
}
_COUNTED_AS = {"requests": "open requests", "windows": "windows ahead", "stock": "resources in stock"}


def check_own_side(caller: Caller, written: ScenarioIn) -> None:
    if caller.enterprise is None:
        return
    for name in ("settings", "enterprises", "lanes"):
        if getattr(written, name):
            caller.must_be_operator(f"set {name}")
    if faults := list(_trespasses(caller.enterprise, written)):
        raise Forbidden(*faults)


def _trespasses(enterprise: str, written: ScenarioIn) -> Iterator[Fault]:
    own = key_of(enterprise)
    for table, field in (("stock", "enterprise"), ("windows", "supplier"), ("requests", "customer")):
        for index, row in enumerate(getattr(written, table)):
            if key_of(getattr(row, field)) != own:
                yield Fault(f"{table}[{index}].{field}", f"this key acts only for {enterprise!r}")
    for index, request in enumerate(written.requests):
        if request.costs is not None:
            yield Fault(f"requests[{index}].costs", "only an operator's key may set costs")


class Quota:
    """For one transaction. Every round pays for every open record, so no enterprise may pile them up without end."""

    def __init__(self, connection: Connection, now: int, most: int) -> None:
        self.connection, self.now, self.most = connection, now, most
        self._unwritten: Counter[tuple[str, str]] = Counter()

    def take(self, caller: Caller, new: Scenario) -> None:
        """Refuses the new records, or counts them in."""
        if caller.enterprise is None:
            return
        whose = {"network": caller.network, "enterprise": caller.enterprise, "now": self.now}
        added = {"requests": len(new.requests), "windows": len(new.windows), "stock": len(new.stock)}
        for table in filter(added.get, _HELD):
            held = self.connection.execute(_HELD[table], whose).scalar_one() + self._unwritten[caller.enterprise, table]
            if table == "stock" and held + added[table] > self.most:  # one that is there already is only replaced
                there = {item.resource for item in find_stock(self.connection, caller.network, [caller.enterprise])}
                added[table] = sum(item.resource not in there for item in new.stock)
            if added[table] and held + added[table] > self.most:
                cause = (
                    f"{added[table]:,} more would take {caller.enterprise!r} from {held:,} past a terminal's limit of "
                    f"{self.most:,} {_COUNTED_AS[table]}; an operator can add them, or raise the limit"
                )
                raise Conflict(Fault("", cause))
        self._unwritten.update({(caller.enterprise, table): count for table, count in added.items()})
