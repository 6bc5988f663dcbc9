"""Which columns each table has. They are the schema's fields, and a few that only a table needs."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from reallot.formats.spreadsheets.vocabulary import USUAL_HEADINGS
from reallot.schemas.fields import Input, InputField, Kind, fields_of
from reallot.schemas.hours import WeeklyHoursIn
from reallot.schemas.scenario import ScenarioInTables
from reallot.schemas.settings import SettingsIn

MAX_NAME = 100
HOURS = "hours"  # `from` and `to` in one cell
UNIT = "unit"  # of a row's quantities
DATE, END_DATE = "date", "end_date"  # of a window whose `start` and `end` are clock times
ONLY_IN_TABLES = {
    "stock": {UNIT: Kind.ID},
    "requests": {UNIT: Kind.ID},
    "windows": {DATE: Kind.DATE, END_DATE: Kind.DATE},
    "schedules": {HOURS: Kind.ID},
    "receiving": {HOURS: Kind.ID},
}
QUANTITIES = ("quantity", "keep")  # the columns that are in a resource's unit
EXACT = 0  # the rank of a column's own name; its usual headings follow


@dataclass(frozen=True)
class Layout:
    table: str
    columns: dict[str, InputField]  # in order
    withheld: frozenset[str] = field(default_factory=frozenset)  # columns that are passed over for this reader

    @cached_property
    def meanings(self) -> dict[str, dict[str, int]]:
        """By a heading's key: the columns that it may be, each with its rank."""
        found = {name_key(column): {column: EXACT} for column in self.columns}
        for column, headings in USUAL_HEADINGS.get(self.table, {}).items():
            for rank, group in enumerate(headings.split("|") if column in self.columns else (), EXACT + 1):
                for key in keys_of(group):
                    found.setdefault(key, {}).setdefault(column, rank)
        return found

    @property
    def stated(self) -> dict[str, InputField]:
        """The columns that an export writes."""
        only_read = (*ONLY_IN_TABLES.get(self.table, ()), "as_of")
        return {name: one for name, one in self.columns.items() if name not in only_read}

    @property
    def listed(self) -> str:
        return ", ".join(self.stated)

    def without(self, withheld: frozenset[str]) -> Layout:
        return Layout(self.table, {name: one for name, one in self.columns.items() if name not in withheld}, withheld)


def place(row: int, column: str | None = None) -> str:
    return f"row {row}, column {column}" if column else f"row {row}"


def name_key(cell: object) -> str:
    """What the names of columns and sheets are matched by: `Unit cost *` is `unit_cost`."""
    return "".join(words_of(cell)) if isinstance(cell, str) and len(cell) <= MAX_NAME else ""


def keys_of(headings: str) -> frozenset[str]:
    return frozenset(filter(None, map(name_key, headings.split(","))))


def words_of(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name).casefold().replace("ё", "е"))


def _columns(model: type[Input], prefix: str = "") -> Iterator[tuple[str, InputField]]:
    for name, one in fields_of(model).items():
        if not one.model:
            yield prefix + name, one._replace(required=one.required and not prefix)
        elif name not in TABLES:  # a request's lines are its rows
            yield from _columns(one.model, "" if one.many else f"{prefix}{name}.")


def _layout(table: str, model: type[Input]) -> Layout:
    columns = dict(_columns(model))
    if issubclass(model, WeeklyHoursIn):
        whose = {name: one for name, one in columns.items() if name not in fields_of(WeeklyHoursIn)}
        columns = whose | columns | {name: columns[name]._replace(required=False) for name in ("from", "to")}
    more = {name: InputField(name, kind, required=False) for name, kind in ONLY_IN_TABLES.get(table, {}).items()}
    return Layout(table, columns | more)


TABLES = {name: one.model for name, one in fields_of(ScenarioInTables).items() if one.model and one.many}
LAYOUTS = {table: _layout(table, model) for table, model in TABLES.items()}
# One row, which lets a workbook or a folder state all that a JSON scenario can.
LAYOUTS["settings"] = Layout("settings", {"now": fields_of(ScenarioInTables)["now"], **dict(_columns(SettingsIn))})
