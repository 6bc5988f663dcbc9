"""A table's records while they are read, each remembering the rows that it came from."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from reallot.errors import Fault
from reallot.schemas.values import read_number

MAX_FAULTS = 10_000
ROWS_NAMED = 5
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


@dataclass
class Findings:
    """The faults and the notes about one table's rows."""

    causes: dict[Spot, str] = field(default_factory=dict)
    _remarks: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))

    def remark(self, row: int, text: str) -> None:
        self._remarks[text].append(row)

    def notes(self) -> Iterator[Fault]:
        """One for each kind of remark, however many rows it is about."""
        for text, repeated in self._remarks.items():
            rows = sorted(set(repeated))
            more = f" and {len(rows) - ROWS_NAMED:,} more" if len(rows) > ROWS_NAMED else ""
            yield Fault(f"row{'s' * (len(rows) > 1)} {', '.join(map(str, rows[:ROWS_NAMED]))}{more}", text)


def number_in(value: object) -> Decimal | None:
    """None for what the schema will refuse."""
    try:
        return read_number(value)
    except ValueError:
        return None
