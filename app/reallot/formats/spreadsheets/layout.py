"""Which columns each table has, and finding them in a sheet. They are the schema's fields."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property
from typing import NamedTuple

from reallot.errors import BadInput, Fault
from reallot.formats.spreadsheets.sheet import Row, Sheet, column_letters
from reallot.schemas.fields import Input, InputField, Kind, fields_of
from reallot.schemas.hours import WeeklyHoursIn
from reallot.schemas.scenario import ScenarioInTables
from reallot.schemas.settings import SettingsIn
from reallot.schemas.values import shown

HEADER_ROWS = 50  # the header is among this many first rows that hold something
MAX_NAME = 100
LIKENESS = 0.75
HOURS = "hours"  # `from` and `to` in one cell
# Files that hold a "created by" are not refused for being like this.
MATCHED_EXACTLY = ("created_at",)


class Header(NamedTuple):
    row: Row
    columns: dict[int, str]  # the known ones
    ignored: dict[int, str]  # as written


@dataclass(frozen=True)
class Layout:
    table: str
    columns: dict[str, InputField]  # in order

    @cached_property
    def by_key(self) -> dict[str, str]:
        return {name_key(column): column for column in self.columns}

    def count_known(self, cells: Iterable[object]) -> int:
        return len(self.by_key.keys() & map(name_key, cells))

    def header_row(self, sheet: Sheet) -> Row | None:
        """The first of the rows that name the most columns. Whatever stands above it is a title."""
        row = max(sheet.rows[:HEADER_ROWS], key=lambda row: self.count_known(row.cells.values()), default=None)
        return row if row and self.count_known(row.cells.values()) else None

    def missing(self, row: Row) -> list[str]:
        keys = set(map(name_key, row.cells.values()))
        return [name for name, field in self.columns.items() if field.required and name_key(name) not in keys]

    def header(self, sheet: Sheet) -> Header:
        if not (row := self.header_row(sheet)):
            lack = "no row names the columns" if sheet.rows else "the table is empty"
            raise BadInput(Fault("", f"{lack}; the columns of {self.table} are {', '.join(self.columns)}"))
        columns: dict[int, str] = {}
        ignored, faults = {}, []
        for index, cell in row.cells.items():
            if (column := self.by_key.get(name_key(cell))) is None:
                ignored[index] = cell.strip()[:MAX_NAME] if isinstance(cell, str) else column_letters(index)
            elif column in columns.values():
                faults.append(Fault(place(row.number, column_letters(index)), f"{column!r} is named twice"))
            else:
                columns[index] = column
        absent = [column for column in self.columns if column not in columns.values()]
        for index, written in ignored.items():
            # Ignoring "dedline" or "duration, min" would lose what the user meant to say.
            if meant := next(
                (column for column in absent if column not in MATCHED_EXACTLY and _resembles(written, column)), None
            ):
                absent.remove(meant)
                cause = f"unknown column {shown(written)}; did you mean {meant!r}? If not, give it another name"
                faults.append(Fault(place(row.number, column_letters(index)), cause))
        faults += [Fault(place(row.number, c), "this column is missing") for c in absent if self.columns[c].required]
        if faults:
            raise BadInput(*faults)
        return Header(row, columns, ignored)


def place(row: int, column: str | None = None) -> str:
    return f"row {row}, column {column}" if column else f"row {row}"


def name_key(cell: object) -> str:
    """What the names of columns and sheets are matched by: `Unit cost *` is `unit_cost`."""
    return "".join(_words(cell)) if isinstance(cell, str) and len(cell) <= MAX_NAME else ""


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name).casefold())


def _resembles(written: str, column: str) -> bool:
    key, wanted = name_key(written), name_key(column)
    longer = key.startswith(wanted) or wanted in _words(written)
    return longer or SequenceMatcher(None, key, wanted).ratio() >= LIKENESS


def _columns(model: type[Input], prefix: str = "") -> Iterator[tuple[str, InputField]]:
    for name, field in fields_of(model).items():
        if not field.model:
            yield prefix + name, field._replace(required=field.required and not prefix)
        elif name not in TABLES:  # a request's lines are its rows
            yield from _columns(field.model, "" if field.many else f"{prefix}{name}.")


def _layout(table: str, model: type[Input]) -> Layout:
    columns = dict(_columns(model))
    if not issubclass(model, WeeklyHoursIn):
        return Layout(table, columns)
    whose = {name: field for name, field in columns.items() if name not in fields_of(WeeklyHoursIn)}
    ends = {name: columns[name]._replace(required=False) for name in ("from", "to")}
    return Layout(table, whose | columns | ends | {HOURS: InputField(HOURS, Kind.ID, required=False)})


TABLES = {name: field.model for name, field in fields_of(ScenarioInTables).items() if field.model and field.many}
LAYOUTS = {table: _layout(table, model) for table, model in TABLES.items()}
# One row, which lets a workbook or a folder state all that a JSON scenario can.
LAYOUTS["settings"] = Layout("settings", {"now": fields_of(ScenarioInTables)["now"], **dict(_columns(SettingsIn))})
