"""From a sheet's rows to one table's records, each remembering the rows it came from."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from reallot.domain.names import key_of
from reallot.formats.spreadsheets.columns import Column
from reallot.formats.spreadsheets.layout import HOURS, Layout, name_key
from reallot.formats.spreadsheets.options import Options
from reallot.formats.spreadsheets.sheet import Row, Sheet, column_letters
from reallot.schemas.clock import split_hours
from reallot.schemas.line import LineIn
from reallot.schemas.validate import check_request_count
from reallot.schemas.values import shown

MAX_FAULTS = 10_000
TOTALS = ("total", "totals", "grandtotal", "sum", "итого", "всего")
# Stands for a cell whose fault is already noted. The schema refuses it, so its record goes no further.
UNREADABLE = object()
Spot = tuple[int, str]  # a row, and a column's name or letters; "" for the whole row


class Origin(NamedTuple):
    rows: list[int]  # a request has one for each line
    stated_in: dict[str, int]  # the row that gave each of a request's own fields

    def row(self, line: int | None = None, column: str = "") -> int:
        return self.stated_in.get(column, self.rows[0]) if line is None else self.rows[line]


class Record(NamedTuple):
    fields: dict[str, Any]
    origin: Origin


class SheetReader:
    def __init__(self, layout: Layout, sheet: Sheet, options: Options) -> None:
        self.name, self.sheet = layout.table, sheet
        self.header = header = layout.header(sheet)
        self.required = {index for index, name in header.columns.items() if layout.columns[name].required}
        self.first_named = min(header.row.cells)
        # Files that were joined repeat their header.
        repeats = header.row.cells if len(header.columns) > 1 else None
        self.rows = [row for row in sheet.rows if row.number > header.row.number and row.cells != repeats]
        self.columns = {
            index: Column(
                layout.columns[name].kind,
                (row.cells[index] for row in self.rows if index in row.cells),
                options,
                comma_separated=sheet.separator == ",",
            )
            for index, name in header.columns.items()
        }
        self.widths = Counter(row.width for row in self.rows)
        self.causes: dict[Spot, str] = {}

    def records(self) -> Iterable[Record]:
        """Faults that only a table can have are left in `causes`."""
        rows = ((self._fields(row), row.number) for row in self.rows if len(self.causes) < MAX_FAULTS)
        if self.name == "requests":
            return self._requests(rows)
        return (Record(fields, Origin([number], {})) for fields, number in rows if (number, HOURS) not in self.causes)

    def _fields(self, row: Row) -> dict[str, Any]:
        fields = {}
        for index, cell in row.cells.items():
            if name := self.header.columns.get(index):
                try:
                    fields[name] = self.columns[index].read(cell)
                except ValueError as error:
                    fields[name], self.causes[row.number, name] = UNREADABLE, str(error)
        if isinstance(hours := fields.pop(HOURS, None), str):
            try:
                if fields.keys() & {"from", "to"}:
                    raise ValueError("give either this, or `from` and `to`")
                fields["from"], fields["to"] = split_hours(hours)
            except ValueError as error:
                self.causes[row.number, HOURS] = str(error)
        if misshapen := self._misshapen(row):
            self.causes[row.number, misshapen[0]] = misshapen[1]
        return fields

    def _misshapen(self, row: Row) -> tuple[str, str] | None:
        """Signs that a row's cells are not under their own columns."""
        header = self.header.row
        hint = f"; if a value holds {self.sheet.separator!r}, put it in quotes" if self.sheet.separator else ""
        for index in row.cells:
            if index > self.first_named and index not in header.cells:
                return column_letters(index), f"has a value under no column name{hint}"
        if not self.required <= row.cells.keys() and name_key(row.cells[min(row.cells)]) in TOTALS:
            return "", "this looks like a row of totals; delete it"
        others_differ = len(self.rows) == 1 or len(self.widths) > 1
        if row.width > header.width and others_differ and self.sheet.separator == "," and _may_be_a_split_number(row):
            return "", f"has {row.width} cells, and the header has {header.width}{hint}"
        only_short_one = row.width < header.width and self.widths[header.width] == len(self.rows) - 1 > 0
        if only_short_one and row is self.rows[-1] and self.sheet.ends_mid_line:
            return "", "the file ends in the middle of this row; is it cut short?"
        return None

    def _requests(self, rows: Iterator[tuple[dict[str, Any], int]]) -> Iterable[Record]:
        """Rows that share an id are one request. Its other fields may be repeated, or given in any one of them."""
        requests: dict[str | int, Record] = {}
        for fields, number in rows:
            line = {name: fields.pop(name) for name in LineIn.model_fields if name in fields}
            key = key_of(fields["id"]) if isinstance(fields.get("id"), str) else number
            request = requests.setdefault(key, Record({"lines": []}, Origin([], {})))
            for name, value in fields.items():
                stated = request.fields.setdefault(name, value)
                first = request.origin.stated_in.setdefault(name, number)
                if stated != value and UNREADABLE not in (stated, value) and not _alike(stated, value):
                    cause = f"is {shown(value)}, and row {first} has {shown(stated)}"
                    self.causes[number, name] = f"{cause}; rows that share an id are one request"
            request.fields["lines"].append(line)
            request.origin.rows.append(number)
        check_request_count(len(requests))
        return requests.values()


def _may_be_a_split_number(row: Row) -> bool:
    return any(str(left)[-1:].isdigit() and str(right).isdigit() for left, right in pairwise(row.cells.values()))


def _alike(one: object, other: object) -> bool:
    return key_of(str(one)) == key_of(str(other))
