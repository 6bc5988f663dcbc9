"""Pieces that the queries share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import msgspec
from sqlalchemy import (
    ColumnElement,
    Connection,
    Executable,
    Row,
    Select,
    Table,
    bindparam,
    or_,
    select,
    true,
    union_all,
)

AnyRow = Row[*tuple[Any, ...]]
AnySelect = Select[*tuple[Any, ...]]
Values = dict[str, Any]
CHUNK = 5_000  # well under either database's limit on parameters
_ENCODER = msgspec.json.Encoder(decimal_format="number")


@dataclass(frozen=True)
class PageQuery:
    limit: int = 100
    after: int | None = None  # the serial of the last row of the page before
    newest_first: bool = False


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
    wanted = list(values)
    for start in range(0, len(wanted), CHUNK):
        yield from connection.execute(statement, {**parameters, "values": wanted[start : start + CHUNK]}).all()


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
) -> tuple[Sequence[AnyRow], int | None]:
    """One page in order of serial, and where the next one starts.

    Each of `any_of` is read in the order of an index of its own. As one OR, they would walk all rows or sort them.
    """
    serial = table.c.serial
    statement = rows_of(table).where(*conditions).order_by(serial.desc() if page.newest_first else serial)
    if page.after is not None:
        statement = statement.where(serial < page.after if page.newest_first else serial > page.after)
    statement = statement.limit(page.limit + 1)
    if len(any_of) == 1:
        rows = connection.execute(statement.where(*any_of), {"network": network}).all()
    else:
        heads = (statement.with_only_columns(serial).where(way).subquery().select() for way in any_of)
        rows = connection.execute(statement.where(serial.in_(union_all(*heads))), {"network": network}).all()
    return rows[: page.limit], rows[page.limit - 1].serial if len(rows) > page.limit else None
