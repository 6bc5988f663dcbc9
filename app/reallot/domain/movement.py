"""Changes to stock. Each leaves a movement, so that an enterprise's movements of a resource add up to what it holds."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal, NamedTuple

from reallot.domain.network import NOTHING, Stock
from reallot.domain.units import MICRO, NUMBER_LIMIT, Micros, Moment, from_micros

MovementKind = Literal["opening", "count", "removed", "shipped", "received", "undone", "adjustment"]
Holding = tuple[str, str]  # an enterprise and a resource


class Movement(NamedTuple):
    serial: int
    enterprise: str
    resource: str
    change: Micros
    quantity: Micros  # afterwards
    booked_at: Moment
    kind: MovementKind
    at: Moment  # when it happened
    shipment: int | None
    request: str | None
    adjustment: str | None
    note: str | None


class Cause(NamedTuple):
    """The last fields of a movement."""

    kind: MovementKind
    at: Moment | None = None  # None is the moment of the booking
    shipment: int | None = None
    request: str | None = None
    adjustment: str | None = None
    note: str | None = None


class StockChange(NamedTuple):
    before: Micros
    after: Stock
    cause: Cause

    def movement(self, serial: int, now: Moment) -> Movement:
        item, (kind, at, *about) = self.after, self.cause
        amounts = item.quantity - self.before, item.quantity
        return Movement._make((serial, item.enterprise, item.resource, *amounts, now, kind, at or now, *about))


class Adjustment(NamedTuple):
    id: str
    enterprise: str
    resource: str
    change: Micros
    note: str | None = None

    @property
    def cause(self) -> Cause:
        return Cause("adjustment", adjustment=self.id, note=self.note)


def moved(item: Stock, change: int, cause: Cause) -> list[StockChange]:
    """What happened before the last dated count is in that count already, so a second movement offsets it.

    It raises ValueError where the stock cannot take the change.
    """
    if cause.at is not None and item.as_of is not None and cause.at < item.as_of:
        offset = cause._replace(kind="count", at=item.as_of, note="The count included this")
        first, second = (cause, offset) if change > 0 else (offset, cause)  # so that no figure is below 0
        between = replace(item, quantity=Micros(item.quantity + abs(change)))
        return [StockChange(item.quantity, between, first), StockChange(between.quantity, item, second)]
    quantity = Micros(item.quantity + change)
    if quantity < 0:
        holds = f"{item.enterprise!r} holds {from_micros(item.quantity)} of {item.resource!r}"
        raise ValueError(f"{holds}, less than the {from_micros(Micros(-change))} to be taken off")
    return [StockChange(item.quantity, replace(item, quantity=within_limit(quantity)), cause)]


def within_limit(quantity: int) -> Micros:
    if quantity >= NUMBER_LIMIT * MICRO:
        raise ValueError("the stock would reach 10^12, and must stay below that")
    return Micros(quantity)


def removal(item: Stock) -> StockChange:
    return StockChange(item.quantity, replace(item, quantity=NOTHING), Cause("removed"))
