"""What a table of stock means beyond its rows: when it was counted, and what it does not list."""

from __future__ import annotations

from collections.abc import Collection
from datetime import datetime

from reallot.domain.names import key_of
from reallot.schemas.stock import StockIn
from reallot.service.context import Caller, Service
from reallot.store.enterprises import find_enterprises
from reallot.store.stock import holdings_above_zero

NAMED = 5
Holding = tuple[str, str]  # an enterprise and a resource


def unlisted(service: Service, caller: Caller, rows: Collection[StockIn]) -> list[Holding]:
    """What the enterprises in these rows hold, and the rows do not list."""
    listed = {(key_of(row.enterprise), key_of(row.resource)) for row in rows}
    with service.database.read() as connection:
        found = find_enterprises(connection, caller.network, {enterprise for enterprise, _ in listed})
        keys = {one.id: key for key, one in found.items() if caller.sees(one.id)}
        held = holdings_above_zero(connection, caller.network, keys)
    return sorted(pair for pair in held if (keys[pair[0]], key_of(pair[1])) not in listed)


def note_on_unlisted(holdings: list[Holding], *, snapshot: bool) -> str:
    names = ", ".join(f"{resource!r} at {enterprise!r}" for enterprise, resource in holdings[:NAMED])
    names += f" and {len(holdings) - NAMED:,} more" if len(holdings) > NAMED else ""
    outcome = "set to 0" if snapshot else "left as it is; the `snapshot` option would set it to 0"
    return f"not listed, and {outcome}: {names}"


def counts(rows: list[StockIn], zeroed: list[Holding], as_of: datetime | None) -> list[StockIn]:
    """The rows, and one of 0 for each of `zeroed`. A row's own `as_of` comes before the option's."""
    if as_of:
        rows = [row if row.as_of else row.model_copy(update={"as_of": as_of}) for row in rows]
    latest: dict[str, datetime] = {}  # a snapshot was taken when its rows were
    for row in rows if zeroed and not as_of else ():
        if row.as_of:
            latest[key_of(row.enterprise)] = row.as_of
    return rows + [
        StockIn(enterprise=enterprise, resource=resource, quantity=0, as_of=as_of or latest.get(key_of(enterprise)))
        for enterprise, resource in zeroed
    ]
