"""A record's columns, and the conversions between it and a row. All follow from the record's own annotations."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from inspect import signature
from itertools import chain
from operator import attrgetter, itemgetter
from typing import Any, Generic, Literal, TypeVar

import msgspec
from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    ColumnElement,
    Connection,
    Double,
    Table,
    Text,
    bindparam,
    delete,
    func,
)

from reallot.schemas.hints import Hint, hints_of
from reallot.store.sql import AnyRow, AnySelect, PageQuery, Values, among, each_of, encode, page_of, rows_of

Record = TypeVar("Record")
PLAIN_TYPES = {str: Text, int: BigInteger, float: Double, bool: Boolean}  # any other is stored as JSON


def columns_of(kind: type, renamed: Mapping[str, str] = {}, null_for: Mapping[str, object] = {}) -> list[Column[Any]]:
    """One for each field. `null_for` gives a field's value that is stored as NULL."""
    return [
        Column(
            renamed.get(name, name),
            _plain_type(hint) or Text,
            nullable=hint.nullable or name in null_for,
            autoincrement=False,
            info={"field": name, "null": null_for.get(name)},
        )
        for name, hint in hints_of(kind).items()
    ]


def _plain_type(hint: Hint) -> Any:
    return Text if hint.container is Literal else PLAIN_TYPES.get(getattr(hint.type, "__supertype__", hint.type))


class Rows(Generic[Record]):
    """The records in a table that has `columns_of` their kind. `derived` gives the values of its other columns."""

    def __init__(self, kind: type[Record], table: Table, derived: Callable[[Record], Values] = lambda _: {}) -> None:
        self.kind, self.table, self._derived = kind, table, derived
        self.all = rows_of(table)
        hints = hints_of(kind)
        by_field = {column.info["field"]: column for column in table.c if column.info}
        columns = [by_field[name] for name in hints]
        self._columns = [column.name for column in columns]
        self._fields = list(hints)
        self._by_keyword = any(p.kind is p.KEYWORD_ONLY for p in signature(kind).parameters.values())
        self._of_record = attrgetter(*hints)
        self._of_row = itemgetter(*map(table.c.keys().index, self._columns))
        self._nulls = [(i, column.info["null"]) for i, column in enumerate(columns) if column.info["null"] is not None]
        self._json = [
            (i, msgspec.json.Decoder(hint.type).decode)
            for i, hint in enumerate(hints.values())
            if not _plain_type(hint)
        ]

    def record(self, row: AnyRow) -> Record:
        """From a row of the whole table."""
        values = list(self._of_row(row))
        for index, decode in self._json:
            if values[index] is not None:
                values[index] = decode(values[index])
        for index, null in self._nulls:
            if values[index] is None:
                values[index] = null
        return self.kind(**dict(zip(self._fields, values, strict=True))) if self._by_keyword else self.kind(*values)

    def row(self, record: Record) -> Values:
        values = list(self._of_record(record))
        for index, _ in self._json:
            if values[index] is not None:
                values[index] = encode(values[index])
        for index, null in self._nulls:
            if values[index] == null:
                values[index] = None
        return dict(zip(self._columns, values, strict=True), **self._derived(record))

    def read(self, connection: Connection, network: int, statement: AnySelect, **parameters: Any) -> list[Record]:
        """`statement` is `all`, or that narrowed."""
        return list(map(self.record, connection.execute(statement, {"network": network, **parameters}).all()))

    def find(self, connection: Connection, network: int, statement: AnySelect, values: Iterable[Any]) -> list[Record]:
        """`statement` has an `among` condition."""
        return list(map(self.record, each_of(connection, statement, values, network=network)))

    def find_pairs(
        self, connection: Connection, network: int, columns: tuple[str, str], pairs: Iterable[tuple[str, str]]
    ) -> list[Record]:
        """A query for each value of the column that has fewer. One for both lists would try every combination."""
        groups: tuple[dict[str, list[str]], ...] = defaultdict(list), defaultdict(list)
        for first, second in pairs:
            groups[0][first].append(second)
            groups[1][second].append(first)
        by = int(len(groups[1]) < len(groups[0]))
        one, other = self.table.c[columns[by]], self.table.c[columns[1 - by]]
        statement = self.all.where(one == bindparam("one"), among(other))
        found = (each_of(connection, statement, group, network=network, one=name) for name, group in groups[by].items())
        return list(map(self.record, chain.from_iterable(found)))

    def count(self, connection: Connection, network: int, *conditions: ColumnElement[bool]) -> int:
        statement = self.all.with_only_columns(func.count()).where(*conditions)
        return connection.execute(statement, {"network": network}).scalar_one()

    def changed(self, connection: Connection, network: int, since: int) -> list[Record]:
        revision, serial = self.table.c.revision, self.table.c.serial
        statement = self.all.where(revision > bindparam("since")).order_by(revision, serial)
        return self.read(connection, network, statement, since=since)

    def has_changed(self, connection: Connection, network: int, since: int) -> bool:
        return bool(self.read(connection, network, self.all.where(self.table.c.revision > since).limit(1)))

    def delete(self, connection: Connection, network: int, records: Iterable[Record]) -> None:
        key = self.table.primary_key.columns
        statement = delete(self.table).where(*(column == bindparam(f"of_{column.name}") for column in key))
        if rows := [self.row(record) | {"network_id": network} for record in records]:
            connection.execute(statement, [{f"of_{c.name}": row[c.name] for c in key} for row in rows])

    def page(
        self, connection: Connection, network: int, page: PageQuery, *conditions: ColumnElement[bool]
    ) -> tuple[list[Record], int | None]:
        rows, after = page_of(connection, self.table, network, page, *conditions)
        return list(map(self.record, rows)), after
