"""Finds a sheet's header, and which column each of its headings is."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from reallot.errors import Fault
from reallot.formats.spreadsheets.layout import EXACT, MAX_NAME, QUANTITIES, Layout, name_key, place, words_of
from reallot.formats.spreadsheets.measures import CURRENCIES, SYMBOLS, TIME_SYMBOLS
from reallot.formats.spreadsheets.options import PASS_OVER, Choice
from reallot.formats.spreadsheets.sheet import Row, Sheet, column_letters
from reallot.formats.spreadsheets.vocabulary import USUAL_HEADINGS
from reallot.schemas.fields import Kind
from reallot.schemas.values import shown, suggestion

HEADER_ROWS = 50  # the header is among this many first rows that hold something
MAX_COLUMNS = 1_000
LINE_PREFIX = re.compile(r"\s*order[ _]lines?\s*/", re.IGNORECASE)  # Odoo's
BEFORE_A_UNIT = ("in", "в")


class Meaning(NamedTuple):
    rank: int
    unit: str | None = None


@dataclass
class Header:
    """All is by a column's index."""

    row: Row
    columns: dict[int, str] = field(default_factory=dict)  # those that are read
    units: dict[int, str] = field(default_factory=dict)  # that their headings state
    exact: set[int] = field(default_factory=set)  # headed by the column's own name
    chosen: dict[int, Choice] = field(default_factory=dict)  # settled by the option `columns`
    outranked: dict[int, int] = field(default_factory=dict)  # passed over for another that is the same column
    in_doubt: set[int] = field(default_factory=set)  # the subject of a fault
    suggested: set[str] = field(default_factory=set)  # the columns that those faults suggest
    faults: list[Fault] = field(default_factory=list)

    @property
    def unread(self) -> list[int]:
        return [index for index in self.row.cells if index not in self.columns]

    def heading(self, index: int) -> str:
        cell = self.row.cells.get(index)
        return " ".join(cell[:MAX_NAME].split()) if isinstance(cell, str) else column_letters(index)

    def refuse(self, index: int, cause: str) -> None:
        self.in_doubt.add(index)
        self.faults.append(Fault(place(self.row.number, column_letters(index)), cause))


class Matcher:
    def __init__(self, layout: Layout, choices: Iterable[Choice] = ()) -> None:
        self.layout = layout
        self.choices = {_choice_key(one.heading): one for one in choices if one.table in (None, layout.table)}

    def score(self, cells: Collection[object]) -> tuple[int, int]:
        """How many columns these cells name, and how many of them by their own names."""
        if len(cells) > MAX_COLUMNS:
            return 0, 0
        keys = set(map(name_key, cells))
        named = {next(iter(found)) for cell in cells if (found := self._meanings(cell))}
        exact = keys.intersection(map(name_key, self.layout.columns))
        return len(named) + len(keys & self.choices.keys()), len(exact)

    def header_row(self, sheet: Sheet) -> Row | None:
        """The first of the rows that name the most columns, or else the first widest. Above it stands a title."""
        rows = [row for row in sheet.rows[:HEADER_ROWS] if len(row.cells) <= MAX_COLUMNS]
        best = max(rows, key=lambda row: self.score(row.cells.values()), default=None)
        return best and (best if any(self.score(best.cells.values())) else max(rows, key=lambda row: len(row.cells)))

    def match(self, row: Row) -> Header:
        header = Header(row)
        self._follow_choices(header)
        meanings = {index: self._meanings(cell) for index, cell in row.cells.items() if index not in header.chosen}
        for column in dict.fromkeys([*USUAL_HEADINGS.get(self.layout.table, ()), *self.layout.columns]):
            rivals = {i: found[column] for i, found in meanings.items() if column in found and i not in header.columns}
            if rivals:
                self._settle(header, column, rivals)
        return header

    def missing(self, header: Header) -> list[str]:
        present = set(header.columns.values())
        if "keep" in present:  # a table may set only what is kept
            present.add("quantity")
        return [name for name, one in self.layout.columns.items() if one.required and name not in present]

    def _follow_choices(self, header: Header) -> None:
        for index in range(min(MAX_COLUMNS, max(max(header.row.cells) + 2, header.row.width))):
            cell = header.row.cells.get(index)
            by_heading = self.choices.get(_choice_key(cell)) if isinstance(cell, str) else None
            if not (choice := self.choices.get(f"#{column_letters(index)}") or by_heading):
                continue
            header.chosen[index] = choice
            if choice.column == PASS_OVER:
                continue
            named = [(name, one.unit) for name, one in self._meanings(choice.column).items()]
            if not named:
                columns = self.layout.columns
                hint = suggestion(choice.column, columns) or f"; they are {', '.join(columns)}"
                header.refuse(index, f"`columns` names {shown(choice.column)}, no column of {self.layout.table}{hint}")
            elif (column := named[0][0]) in header.columns.values():
                header.refuse(index, f"`columns` names {column!r} twice")
            else:
                header.columns[index] = column
                if unit := named[0][1] or self._unit_ending(header.heading(index), column):
                    header.units[index] = unit

    def _settle(self, header: Header, column: str, rivals: dict[int, Meaning]) -> None:
        winner = next((index for index, name in header.columns.items() if name == column), None)
        if winner is None:
            winner, *tied = (i for i, one in rivals.items() if one.rank == min(m.rank for m in rivals.values()))
            for index in tied:
                both = f"{shown(header.heading(winner))} and {shown(header.heading(index))} could both be {column!r}"
                remedy = f"choose one with the `columns` option, as in {shown(f'{header.heading(index)}={column}')}"
                is_twice = rivals[index].rank == EXACT
                header.refuse(index, f"{column!r} is named twice" if is_twice else f"{both}; {remedy}")
            header.columns[winner] = column
            if unit := rivals[winner].unit:
                header.units[winner] = unit
            if rivals[winner].rank == EXACT:
                header.exact.add(winner)
        header.outranked |= {index: winner for index in rivals if index != winner}

    def _meanings(self, cell: object) -> dict[str, Meaning]:
        """The columns that a heading may be. It may end in a unit or a currency: `Duration (min)`, `Цена, руб.`."""
        if not isinstance(cell, str) or len(cell) > MAX_NAME:
            return {}
        words = words_of(cell[prefix.end() :] if (prefix := LINE_PREFIX.match(cell)) else cell)
        if ranks := self.layout.meanings.get("".join(words)):
            return {column: Meaning(rank) for column, rank in ranks.items()}
        for length in (1, 2) if "/" not in cell else ():  # `Cost, $/t` is for each unit
            stem = words[:-length]
            ranks = self.layout.meanings.get("".join(stem[:-1] if stem and stem[-1] in BEFORE_A_UNIT else stem), {})
            found = {
                column: Meaning(max(rank, EXACT + 1), unit or None)
                for column, rank in ranks.items()
                if (unit := self._unit(words[-length:], column)) is not None
            }
            if found:
                return found
        return {}

    def _unit_ending(self, heading: str, column: str) -> str | None:
        words = words_of(heading)
        return self._unit(words[-2:], column) or self._unit(words[-1:], column) or None

    def _unit(self, words: Sequence[str], column: str) -> str | None:
        """The unit's symbol; empty for a currency, and None where the words are no unit of this column."""
        key, kind = "".join(words), self.layout.columns[column].kind
        if column in QUANTITIES:
            return SYMBOLS.get(key)
        if kind is Kind.DURATION:
            return TIME_SYMBOLS.get(key)
        return "" if kind is Kind.NUMBER and key in CURRENCIES else None


def _choice_key(heading: str) -> str:
    heading = heading.strip()
    return heading.upper() if re.fullmatch(r"#[A-Za-z]{1,3}", heading) else name_key(heading) or heading
