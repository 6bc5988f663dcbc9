"""A workbook's sheets, cell by cell.

Calamine reads #N/A as an empty cell, drops the format that makes 7 the id 007, and lays a sparse sheet out in full.
Each of those would be a wrong import or an outage, so the few parts that matter are read here.
"""

from __future__ import annotations

import math
import re
from bisect import bisect_left, bisect_right
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache

from reallot.formats.spreadsheets.archive import Archive, Attributes, damaged
from reallot.formats.spreadsheets.sheet import SHOWN_DIGITS, Broken, Cell, Number, Row, Sheet, check_extent
from reallot.formats.text import check_size

ZIP = b"PK\x03\x04"
DAY = 86_400
# The formats that a workbook uses by number, without spelling them out; only what they show matters here.
BUILT_IN_FORMATS = (
    {1: "0", 2: "0.00", 11: "0.00E+00", 48: "##0.0E+0", 22: "d/m/y h:mm"}
    | dict.fromkeys([*range(14, 18), *range(27, 32), 36, *range(50, 59)], "d/m/y")
    | dict.fromkeys([*range(18, 22), *range(32, 36), 45, 46, 47], "h:mm")
)
MAX_FORMAT = 255
NOT_SHOWN = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general')
REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")
ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
UNCALCULATED = Broken("holds a formula with no result; open the workbook in a spreadsheet and save it again")


class Workbook:
    def __init__(self, data: bytes) -> None:
        self.archive = Archive(data)
        book = dict(self.archive.links("").values()).get("officeDocument", "")
        links = self.archive.links(book)
        parts = dict(links.values())
        self.parts: dict[str, str] = {}  # by sheet name
        self.epoch = datetime(1899, 12, 30)
        for element, attributes in self.archive.elements(book):
            kind, part = links.get(attributes.get("id", ""), ("", ""))
            if element == "sheet" and kind == "worksheet":
                self.parts[attributes.get("name", "")] = part
            elif attributes.get("date1904") in ("1", "true"):
                self.epoch = datetime(1904, 1, 1)
        if len(set(self.parts.values())) < len(self.parts):
            raise damaged()
        self.titles = list(self.parts)
        self.strings = self._strings(parts["sharedStrings"]) if "sharedStrings" in parts else []
        self.formats = self._formats(parts["styles"]) if "styles" in parts else []
        self.cells_read = self.characters_read = 0

    def sheet(self, name: str) -> Sheet:
        reader = _SheetReader(self)
        self.archive.parse(self.parts[name], reader.start, reader.end)
        return Sheet(reader.rows)

    def count(self, row: int, cell: Cell | None) -> None:
        """A shared or merged cell is stored once and used many times, so the limits apply to its uses."""
        self.cells_read += 1
        check_extent(row, self.cells_read)
        if isinstance(cell, str):
            self.characters_read += len(cell)
            check_size(self.characters_read)

    def _strings(self, part: str) -> list[str]:
        strings: list[str] = []
        text = _Text()

        def end(name: str, content: str) -> None:
            if name == "si":
                strings.append(text.take())
            else:
                text.end(name, content)

        self.archive.parse(part, lambda name, _: text.start(name), end)
        return strings

    def _formats(self, part: str) -> list[str]:
        """Each cell style's number format."""
        codes = dict(BUILT_IN_FORMATS)
        formats: list[str] = []
        section = ""

        def start(name: str, attributes: Attributes) -> None:
            nonlocal section
            if name in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = name
            elif (section, name) == ("numFmts", "numFmt"):
                codes[int(attributes["numFmtId"])] = attributes["formatCode"][:MAX_FORMAT]
            elif (section, name) == ("cellXfs", "xf"):
                formats.append(codes.get(int(attributes.get("numFmtId") or 0), ""))

        self.archive.parse(part, start)
        return formats


class _Text:
    """Joins the runs of a string, leaving out its phonetic guide."""

    def __init__(self) -> None:
        self.runs: list[str] = []
        self.phonetic = False

    def start(self, name: str) -> None:
        self.phonetic |= name == "rPh"

    def end(self, name: str, content: str) -> None:
        self.phonetic &= name != "rPh"
        if name == "t" and not self.phonetic:
            self.runs.append(_unescaped(content))

    def take(self) -> str:
        runs, self.runs = self.runs, []
        return "".join(runs)


class _SheetReader:
    def __init__(self, book: Workbook) -> None:
        self.book = book
        self.rows: list[Row] = []
        self.row, self.column = 0, -1
        self.attributes: Attributes = {}
        self.value: str | None = None
        self.has_formula = False
        self.text = _Text()

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "c":
            self.attributes, self.value, self.has_formula = attributes, None, False
            self.column = _column(attributes["r"].rstrip("0123456789")) if attributes.get("r") else self.column + 1
        elif name == "row":
            previous, self.row, self.column = self.row, int(attributes.get("r") or self.row + 1), -1
            if self.row <= previous:
                raise damaged()
        elif name == "f":
            self.has_formula = True
        elif name == "mergeCell":
            self._fill_down(attributes["ref"])
        else:
            self.text.start(name)

    def end(self, name: str, content: str) -> None:
        if name == "v":
            self.value = content
        elif name != "c":
            self.text.end(name, content)
        elif (cell := self._cell()) is not None and not (isinstance(cell, str) and not cell.strip()):
            self.book.count(self.row, cell)
            if not self.rows or self.rows[-1].number != self.row:
                self.rows.append(Row(self.row, {}))
            self.rows[-1].cells[self.column] = cell

    def _cell(self) -> Cell | None:
        kind, value = self.attributes.get("t") or "n", self.value
        if kind == "inlineStr":
            return self.text.take()
        if kind == "str" and value is not None:
            return _unescaped(value)
        if not value:
            return UNCALCULATED if self.has_formula else None
        match kind:
            case "s":
                return self.book.strings[int(value)]
            case "b":
                return value in ("1", "true")
            case "e":
                return Broken.showing(value)
            case "d":
                return value
        style, formats = int(self.attributes.get("s") or 0), self.book.formats
        return _number(float(value), formats[style] if 0 <= style < len(formats) else "", self.book.epoch)

    def _fill_down(self, merged: str) -> None:
        """A cell merged over several rows holds for each of them. Ranges are listed after the rows."""
        corners = REFERENCE.findall(merged[:30])
        column, top, bottom = _column(corners[0][0]), int(corners[0][1]), int(corners[-1][1])
        first, end = bisect_left(self.rows, top, key=_row_number), bisect_right(self.rows, bottom, key=_row_number)
        if first < end and self.rows[first].number == top and (cell := self.rows[first].cells.get(column)) is not None:
            for index in range(first + 1, end):
                self.book.count(top, cell)
                self.rows[index].cells[column] = cell


def _row_number(row: Row) -> int:
    return row.number


@lru_cache(maxsize=256)
def _column(letters: str) -> int:
    if not REFERENCE.fullmatch(f"{letters}1"):
        raise damaged()
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _unescaped(text: str) -> str:
    return ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


@lru_cache(maxsize=256)
def _shows(format: str) -> tuple[bool, bool]:
    """Whether the format shows a day, and whether it shows a time. An m alone is a month, and beside h or s minutes."""
    letters = set(NOT_SHOWN.sub("", format.lower()).partition(";")[0])
    clock = bool(letters & {"h", "s"}) or "[m" in format.lower()
    return bool(letters & {"d", "y"}) or ("m" in letters and not clock), clock


def _number(value: float, format: str, epoch: datetime) -> Number | date | timedelta | Broken:
    if not math.isfinite(value):
        return Broken.showing("#NUM!")
    day, clock = _shows(format)
    if not (day or clock):
        return Number(Decimal(f"{value:.{SHOWN_DIGITS}g}"), format)
    try:
        span = timedelta(seconds=round(value * DAY))
        if not day:
            return span
        return epoch + span if clock or span.seconds else (epoch + span).date()
    except OverflowError:
        return Broken(f"is formatted as a date or a time, and {value:g} is none")
