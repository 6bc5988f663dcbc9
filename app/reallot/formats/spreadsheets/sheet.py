"""A grid of cells, whichever kind of file it came from."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from reallot.errors import Fault, TooLarge

MAX_ROWS = 2**20  # as in Excel
MAX_CELLS = 4_000_000  # that hold something: twice what the most requests in one call can fill
SHOWN_DIGITS = 15  # a spreadsheet keeps this many; the rest of a stored number is binary residue


class Number(NamedTuple):
    """A workbook's numeric cell."""

    value: Decimal
    format: str


class Broken(NamedTuple):
    """A cell that has no value to give, such as #N/A."""

    cause: str

    @classmethod
    def showing(cls, error: str) -> Broken:
        return cls(f"holds the spreadsheet error {error[:20]!r}; mend its formula")


Cell = str | bool | Number | date | timedelta | Broken


class Row(NamedTuple):
    number: int  # from 1, as a spreadsheet shows it
    cells: dict[int, Cell]  # by column from 0; empty ones are left out
    width: int = 0  # a CSV row's fields, empty ones included


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]  # those that hold something
    separator: str | None = None  # a CSV file's
    ends_mid_line: bool = False
    inferred_encoding: str | None = None
    lacks_formats: bool = False  # so a number is not known as it is shown


def check_extent(row: int, cells: int) -> None:
    if row > MAX_ROWS or cells > MAX_CELLS:
        raise TooLarge(Fault("", f"a file may have {MAX_ROWS:,} rows and {MAX_CELLS:,} cells; send it in parts"))


def as_shown(cell: Cell) -> str:
    match cell:
        case Number():
            return str(cell.value)
        case Broken():
            return "#ERROR"
    return str(cell).strip()


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
