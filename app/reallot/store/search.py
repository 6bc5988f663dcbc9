"""Conditions for the `search` of lists: every word must be part of some id, name or note, in any case."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from sqlalchemy import ColumnElement, Connection, Select, and_, or_, select, true

from reallot.domain.names import search_words, start_of_made_id
from reallot.store.filters import Condition
from reallot.store.sql import side
from reallot.store.tables import enterprises, names, resources


class Word:
    """One word, and the places where it may be found."""

    def __init__(self, connection: Connection, network: int, text: str) -> None:
        self.text, self._network, self._on_sqlite = text, network, connection.dialect.name == "sqlite"

    def is_in(self, column: ColumnElement[Any]) -> Condition:
        """Each letter is given in all its cases, since SQLite, and PostgreSQL in the C locale, fold only ASCII."""
        if self._on_sqlite:
            return column.bool_op("GLOB")(f"*{_pattern(self.text, '*?[', '[{}]')}*")
        return column.bool_op("~")(_pattern(self.text, "\\^$.|?*+()[]{}", "\\{}"))

    def names_enterprise(self, *columns: ColumnElement[str], viewer: str | None = None) -> Condition:
        """With a `viewer`, the other enterprises are found by their ids alone."""
        row = enterprises.c
        found = self.is_in(row.id) | (side(viewer, row.id) & self.is_in(row.name))
        return or_(*(column.in_(select(row.id).where(row.network_id == self._network, found)) for column in columns))

    def names_request(self, column: ColumnElement[str]) -> Condition:
        """By its id, or by the short form of a made one."""
        start = start_of_made_id("request", self.text)
        return self.is_in(column) | column.startswith(start) if start else self.is_in(column)

    def resources(self) -> Select[Any]:
        row, record = names.c, resources.c
        titled = select(record.id).where(record.network_id == self._network, self.is_in(record.name))
        found = self.is_in(row.name) | row.name.in_(titled)
        return select(row.name).where(row.network_id == self._network, row.kind == "resource", found).correlate(None)


def searched(
    connection: Connection, network: int, search: str, places: Callable[[Word], Iterable[Condition]]
) -> Condition:
    return and_(true(), *(or_(*places(Word(connection, network, text))) for text in search_words(search)))


def _pattern(text: str, special: str, escape: str) -> str:
    def one(letter: str) -> str:
        cases = {case for case in (letter, letter.lower(), letter.upper(), letter.casefold()) if len(case) == 1}
        if len(cases) > 1:
            return f"[{''.join(sorted(cases))}]"
        return escape.format(letter) if letter in special else letter

    return "".join(map(one, text))
