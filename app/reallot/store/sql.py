"""Pieces that the queries share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import msgspec
from sqlalchemy import (
    BigInteger,
    ColumnElement,
    Connection,
    Executable,
    Row,
    Select,
    Table,
    bindparam,
    cast,
    func,
    or_,
    select,
    true,
    union_all,
)

AnyRow = Row[*tuple[Any, ...]]
AnySelect = Select[*tuple[Any, ...]]
Values = dict[str, Any]
CHUNK = 5_000  # well under either database's limit on parameters
HALF = 2**30
_ENCODER = msgspec.json.Encoder(decimal_format="number")


@dataclass(frozen=True)
class PageQuery:
    limit: int = 100
    after: int | None = None  # the serial of the last row of the page before
    newest_first: bool = False
    search: str = ""


class Order(NamedTuple):
    """By `key`, and then by serial. A cursor holds both: the key times `span`, and what fits of the serial below it."""

    key: ColumnElement[int]
    span: int


def encode(value: Any) -> str:
    return _ENCODER.encode(value).decode()


def decode(text: str | None) -> Any:
    return None if text is None else msgspec.json.decode(text)


def rows_of(table: Table) -> AnySelect:
    """A network's rows; the statement takes `network`."""
    return select(table).where(table.c.network_id == bindparam("network"))


def side(viewer: str | None, *parties: ColumnElement[str]) -> ColumnElement[bool]:
    """The rows in which the viewer's enterprise is one of the parties. None is the operator, who sees all."""
    return true() if viewer is None else or_(*(party == viewer for party in parties))


def among(column: ColumnElement[Any]) -> ColumnElement[bool]:
    """A condition for `each_of`."""
    return column.in_(bindparam("values", expanding=True))


def each_of(
    connection: Connection, statement: Executable, values: Iterable[Any], **parameters: Any
) -> Iterator[AnyRow]:
    """Runs a statement with an `among` condition over any number of values."""
    for some in chunks_of(values):
        yield from connection.execute(statement, {**parameters, "values": some}).all()


def chunks_of(values: Iterable[Any]) -> list[list[Any]]:
    whole = list(values)
    return [whole[start : start + CHUNK] for start in range(0, len(whole), CHUNK)]


def exact_sum(amount: ColumnElement[int]) -> tuple[ColumnElement[int], ColumnElement[int]]:
    """Two columns for `summed`. One would overflow in SQLite, whose sums have 64 bits."""
    return func.sum(amount // HALF), func.sum(amount % HALF)


def summed(high: int | None, low: int | None) -> int:
    return int(high or 0) * HALF + int(low or 0)


def unindexed(column: ColumnElement[str]) -> ColumnElement[str]:
    """The column as an expression, so that the database takes the index of another condition."""
    return column.concat("")


def page_of(
    connection: Connection,
    table: Table,
    network: int,
    page: PageQuery,
    *conditions: ColumnElement[bool],
    any_of: Sequence[ColumnElement[bool]] = (true(),),
    order: Order | None = None,
) -> tuple[Sequence[AnyRow], int | None]:
    """One page in order of serial, or in `order`, and where the next one starts.

    Each of `any_of` is read in the order of an index of its own. As one OR, they would walk all rows or sort them.
    """
    serial, back = table.c.serial, page.newest_first
    place = serial if order is None else cast(order.key, BigInteger) * order.span + serial % order.span
    keys = [place] if order is None else [order.key, place]
    statement = rows_of(table).add_columns(*keys[1:]).where(*conditions)
    statement = statement.order_by(*(key.desc() if back else key for key in keys)).limit(page.limit + 1)
    if page.after is not None:
        statement = statement.where(place < page.after if back else place > page.after)
        if order:  # it follows from the above, and lets an index skip ahead
            reached = page.after // order.span
            statement = statement.where(order.key <= reached if back else order.key >= reached)
    if len(any_of) == 1:
        rows = connection.execute(statement.where(*any_of), {"network": network}).all()
    else:
        heads = (statement.with_only_columns(serial).where(way).subquery().select() for way in any_of)
        rows = connection.execute(statement.where(serial.in_(union_all(*heads))), {"network": network}).all()
    if len(rows) <= page.limit:
        return rows, None
    return rows[:-1], rows[-2][-1] if order else rows[-2].serial
