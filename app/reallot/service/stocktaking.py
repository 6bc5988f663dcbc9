"""Checks written stock against what is stored, and books what it changes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from reallot.domain.counts import change_by_count, counted, in_the_past, last_count
from reallot.domain.movement import StockChange
from reallot.domain.network import Stock
from reallot.domain.units import Moment, format_time
from reallot.errors import BadInput, Conflict, Fault
from reallot.service.unit_of_work import UnitOfWork
from reallot.store.database import Connection
from reallot.store.movements import movements_since
from reallot.store.stock import date_counts, find_stock


@dataclass(frozen=True)
class Stocktaking:
    standing: list[Stock] = field(default_factory=list)  # as each will stand, in the order given
    changes: list[StockChange] = field(default_factory=list)
    confirmed: list[Stock] = field(default_factory=list)  # only their `as_of` is new


def take_stock(
    connection: Connection, network: int, counts: Sequence[Stock], states_keep: Sequence[bool], now: Moment
) -> Stocktaking:
    """It only reads."""
    result = Stocktaking()
    if not counts:
        return result
    stored = find_stock(connection, network, [(count.enterprise, count.resource) for count in counts])
    dated = {(count.enterprise, count.as_of) for count in counts if count.as_of}
    since = min((moment for _, moment in dated), default=now)
    recent = movements_since(connection, network, {enterprise for enterprise, _ in dated}, since)
    wrong, stale = [], []
    for index, (count, has_keep) in enumerate(zip(counts, states_keep, strict=True)):
        holding = count.enterprise, count.resource
        held, movements = stored.get(holding), recent.get(holding, ())
        if held and not has_keep and held.keep != count.keep:
            count = replace(count, keep=held.keep)
        try:
            if count.as_of and count.as_of > now:
                count = replace(count, as_of=in_the_past(count.as_of, now))
            if count.as_of and count.as_of < (last := last_count(held, movements)):
                cause = f"this count is older than the last one of {count.resource!r}, at {format_time(last)}"
                stale.append(Fault(f"stock[{index}].as_of", cause))
            result.standing.append(after := counted(count, held, movements))
        except ValueError as error:
            wrong.append(Fault(f"stock[{index}].as_of", str(error)))
            continue
        if held is None or held.quantity != after.quantity or held.keep != after.keep:
            result.changes.append(change_by_count(held, after))
        elif held.as_of != after.as_of:
            result.confirmed.append(after)
    if wrong or stale:
        raise BadInput(*wrong) if wrong else Conflict(*stale)
    return result


def book_counts(work: UnitOfWork, stocktaking: Stocktaking) -> None:
    date_counts(work.connection, work.state.id, stocktaking.confirmed)
    if stocktaking.changes:
        work.book(stocktaking.changes)
        work.calls_for_round("stock")
