"""An .xls or .ods workbook's sheets, by Calamine. What it leaves out and a table needs is looked up beside it."""

from __future__ import annotations

import json
import math
import re
import subprocess
import sys
import threading
from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import product
from typing import Any

from reallot.errors import BadInput, Fault, TooLarge
from reallot.formats.spreadsheets import calamine_process
from reallot.formats.spreadsheets.archive import Archive, Attributes
from reallot.formats.spreadsheets.sheet import MAX_CELLS, SHOWN_DIGITS, Broken, Cell, Number, Row, Sheet, check_extent
from reallot.formats.text import MAX_BYTES, check_size

OLD_EXCEL = b"\xd0\xcf\x11\xe0"
MAX_SECONDS = 60
AT_ONCE = threading.Semaphore(2)
AN_ERROR = Broken("holds a spreadsheet error, such as #N/A; mend its formula")
# The records BOOLERR and FORMULA, where they hold an error: each begins with its row, its column and its style.
XLS_ERROR = re.compile(rb"\x05\x02\x08\0(..)(.)\0...\x01|\x06\0.[\0-\x20](..)(.)\0..\x02\0.\0\0\0\xff\xff", re.DOTALL)
ODS_ERROR = re.compile(r"#[A-ZА-Я/0]+[!?]?|Err:\d+|Ошибка:\d+")
PADDED = re.compile(r"0\d+")
WITH_A_WORD = re.compile(r"[\d\s.,-]+([^\W\d_].{0,20})")
Spot = tuple[int, int]  # a row from 1, and a column from 0


@dataclass
class Marks:
    """Of one sheet. Calamine reads an error as an empty cell, and gives no number's format."""

    errors: set[Spot] = field(default_factory=set)
    formats: dict[Spot, str] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # the first row, the last, and the column


def is_ods(data: bytes) -> bool:
    return "content.xml" in Archive(data).parts


class OtherWorkbook:
    def __init__(self, data: bytes) -> None:
        check_size(len(data))
        self._is_xls = data.startswith(OLD_EXCEL)
        marks = None if self._is_xls else _OdsMarks(Archive(data)).by_sheet
        self._sheets = _read_apart(data)
        self.titles = list(self._sheets)
        self._marks = _xls_marks(data, self.titles) if marks is None else marks

    def sheet(self, name: str) -> Sheet:
        marks, read = self._marks.get(name, Marks()), self._sheets[name]
        rows = [
            Row(number, {column: _cell(value, marks.formats.get((number, column), "")) for column, value in cells})
            for number, cells in read["rows"]
        ]
        numbers, filled = [row.number for row in rows], 0
        by_number = dict(zip(numbers, rows, strict=True))
        for number, column in marks.errors:
            if number in by_number:
                by_number[number].cells.setdefault(column, AN_ERROR)
        for top, bottom, column in (*marks.merged, *read["merged"]):
            if top in by_number and (cell := by_number[top].cells.get(column)) is not None:
                below = rows[bisect_left(numbers, top) + 1 : bisect_right(numbers, bottom)]
                check_extent(top, filled := filled + len(below))
                for row in below:
                    row.cells[column] = cell
        return Sheet(rows, lacks_formats=self._is_xls)


def _read_apart(data: bytes) -> dict[str, Any]:
    command = [sys.executable, "-P", calamine_process.__file__, str(MAX_CELLS), str(MAX_BYTES)]
    too_large = TooLarge(Fault("", "this workbook holds too much to read; send it in parts, or as CSV"))
    try:
        with AT_ONCE:
            done = subprocess.run(command, input=data, capture_output=True, timeout=MAX_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise too_large from None
    match done.returncode:
        case 0:
            sheets: dict[str, Any] = json.loads(done.stdout)
            return sheets
        case calamine_process.TOO_LARGE:
            raise too_large
        case calamine_process.HAS_PASSWORD:
            raise BadInput(Fault("", "this workbook has a password; save it without one"))
    cause = "this workbook is damaged, has a password, or has cells too far apart to read; save it as .xlsx or CSV"
    raise BadInput(Fault("", cause))


def _cell(value: Any, format: str) -> Cell:
    match value:
        case str() | bool():
            return value
        case {"seconds": seconds}:
            return timedelta(seconds=seconds)
        case {"date": text} if "T" in text:
            moment = datetime.fromisoformat(text)
            return moment.replace(microsecond=0) + timedelta(seconds=round(moment.microsecond / 1e6))
        case {"date": text}:
            return date.fromisoformat(text)
    return Number(Decimal(f"{value:.{SHOWN_DIGITS}g}"), format) if math.isfinite(value) else AN_ERROR


def _xls_marks(data: bytes, titles: list[str]) -> dict[str, Marks]:
    """The bytes do not say which sheet an error is in, so it counts in any that has that cell empty."""
    found = ((match[1] or match[3], match[2] or match[4]) for match in XLS_ERROR.finditer(data))
    return dict.fromkeys(titles, Marks({(int.from_bytes(row, "little") + 1, column[0]) for row, column in found}))


class _OdsMarks:
    def __init__(self, archive: Archive) -> None:
        self.by_sheet: dict[str, Marks] = defaultdict(Marks)
        self._marks, self._count = Marks(), 0
        self._rows, self._columns = range(1, 1), range(0)
        self._attributes: Attributes = {}
        self._text = ""
        archive.parse("content.xml", self._start, self._end)

    def _start(self, name: str, attributes: Attributes) -> None:
        if name == "table":
            self._marks, self._rows = self.by_sheet[attributes.get("table:name", "")], range(1, 1)
        elif name == "table-row":
            self._rows, self._columns = _next(self._rows, attributes.get("table:number-rows-repeated")), range(0)
        elif name in ("table-cell", "covered-table-cell"):
            self._columns = _next(self._columns, attributes.get("table:number-columns-repeated"))
            self._attributes, self._text = attributes, ""

    def _end(self, name: str, content: str) -> None:
        if name == "p":
            self._text = content.strip()
        elif name == "table-cell":
            self._mark(self._attributes, self._text)

    def _mark(self, attributes: Attributes, text: str) -> None:
        if (span := int(attributes.get("table:number-rows-spanned", 1))) > 1:
            self._marks.merged.append((self._rows.start, self._rows.start + span - 1, self._columns.start))
        if not text:
            return
        self._count += len(self._rows) * len(self._columns)
        check_extent(self._rows.stop - 1, self._count)
        spots = product(self._rows, self._columns)
        if attributes.get("calcext:value-type") == "error" or (
            "table:formula" in attributes and ODS_ERROR.fullmatch(text)
        ):
            self._marks.errors.update(spots)
        elif attributes.get("office:value-type") == "float" and (format := _format_showing(text)):
            self._marks.formats |= dict.fromkeys(spots, format)


def _next(last: range, repeated: str | None) -> range:
    return range(last.stop, last.stop + max(1, int(repeated or 1)))


def _format_showing(text: str) -> str:
    if PADDED.fullmatch(text):
        return "0" * len(text)
    if "E+" in text:
        return "0E+00"
    return f'0 "{word[1]}"' if (word := WITH_A_WORD.fullmatch(text[:60])) else ""
