"""Text with separators to a sheet."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from itertools import islice

from reallot.errors import BadInput, Fault
from reallot.formats.spreadsheets.encoding import decode_table
from reallot.formats.spreadsheets.escapes import ERROR, unguard
from reallot.formats.spreadsheets.header import HEADER_ROWS, Matcher
from reallot.formats.spreadsheets.sheet import Broken, Cell, Row, Sheet, check_extent

SEPARATORS = ",;\t|"
LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")
HEAD_CHARACTERS = 100_000
FIELDS_PER_CELL = 4  # empty fields cost memory too, if only while their row is read
MARKUP = re.compile(r"\s{0,100}(?:<(?:\?xml|!doctype|html|table|meta)\b|mime-version:)", re.IGNORECASE)
IS_ERROR = re.compile(ERROR).match


def read_csv(data: bytes, matcher: Matcher, encoding: str | None) -> Sheet:
    text, inferred = decode_table(data, encoding)
    text = text.rstrip("\x1a")  # DOS ends a file with Ctrl-Z
    if MARKUP.match(text):
        raise BadInput(Fault("", "this is a web page or XML, whatever its name; open it and save it as .xlsx or CSV"))
    separator = max(SEPARATORS, key=lambda separator: _header_size(text[:HEAD_CHARACTERS], separator, matcher))
    check_extent(0, text.count(separator) // FIELDS_PER_CELL)
    rows, filled, number = [], 0, 0
    try:
        for number, fields in enumerate(_fields(text, separator, strict=True), 1):
            cells = {column: _cell(field) for column, field in enumerate(fields) if field and not field.isspace()}
            check_extent(number, filled := filled + len(cells))
            if cells and not _is_decoration(fields):
                rows.append(Row(number, cells, len(fields)))
    except csv.Error as error:
        misplaced = 'text follows a closing quote; put the whole cell in quotes, and write a quote inside it as ""'
        cause = misplaced if "expected after" in str(error) else "a quote is never closed, or a cell is far too long"
        raise BadInput(Fault(f"row {number + 1}", cause)) from None
    return Sheet(rows, separator, not text.endswith(("\r", "\n")), inferred)


def _is_decoration(fields: list[str]) -> bool:
    """A table copied from a chat may come in its code fence, and one of SAP's lists between rules."""
    first = fields[0] or fields[1]
    if len(fields) == 1 and first.startswith("```"):
        return True
    return first.lstrip(":").startswith("---") and not "".join(fields).strip("-: ")


def _fields(text: str, separator: str, *, strict: bool) -> Iterator[list[str]]:
    lines = (line[0] for line in LINE.finditer(text))
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _header_size(head: str, separator: str, matcher: Matcher) -> tuple[int, int, int]:
    """Where no separator gives a known heading, the one that gives the most cells wins."""
    rows = list(islice(filter(any, _fields(head, separator, strict=False)), HEADER_ROWS))
    named, exact = max(map(matcher.score, rows), default=(0, 0))
    return named, exact, 0 if named else sum(map(len, rows))


def _cell(field: str) -> Cell:
    return Broken.showing(field) if field[0] == "#" and IS_ERROR(field) else unguard(field)
