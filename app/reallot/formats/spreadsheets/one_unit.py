"""Brings each resource's quantities into one unit: the one in its record, or else the first that a row states."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from reallot.domain.names import key_of
from reallot.formats.spreadsheets.columns import Measured
from reallot.formats.spreadsheets.known import Known
from reallot.formats.spreadsheets.layout import QUANTITIES, UNIT
from reallot.formats.spreadsheets.measures import ratio, symbol_of
from reallot.formats.spreadsheets.numbers import ROUNDED, rounded
from reallot.formats.spreadsheets.records import UNREADABLE, Findings, number_in
from reallot.formats.spreadsheets.sheet import Row
from reallot.schemas.values import read_id, shown


class Units:
    def __init__(self, known: Known) -> None:
        self.known = known
        self.by_key: dict[str, str] = {}  # of the resources that the tables so far gave a unit
        self.first_stated: dict[str, int] = {}  # the row, for those that had none on record

    def describe(self, resource: str, unit: str | None) -> None:
        """From the table of resources."""
        if unit:
            self.by_key[key_of(resource)] = unit

    def convert(self, rows: Sequence[tuple[dict[str, Any], Row]], findings: Findings) -> None:
        """It leaves plain numbers in the rows, and no `unit`."""
        measured = [
            (fields, row.number)
            for fields, row in rows
            if UNIT in fields or Measured in (type(fields.get("quantity")), type(fields.get("keep")))
        ]
        keys = {key_of(name) for fields, _ in measured if isinstance(name := fields.get("resource"), str)}
        self.by_key |= self.known.units(keys - self.by_key.keys()) if keys else {}
        for fields, number in measured:
            of_row = fields.pop(UNIT, None)
            for name in (name for name in QUANTITIES if name in fields):
                amount, own = fields[name] if isinstance(fields[name], Measured) else (fields[name], None)
                fields[name] = amount
                if isinstance(resource := fields.get("resource"), str) and isinstance(unit := own or of_row, str):
                    try:
                        if own and isinstance(of_row, str) and ratio(own, of_row) != 1:
                            raise ValueError(f"is in {shown(own)}, and its row's unit is {shown(of_row)}")
                        fields[name] = self._converted(resource, amount, unit, number, findings)
                    except ValueError as error:
                        fields[name], findings.causes[number, name] = UNREADABLE, str(error)

    def _converted(self, resource: str, amount: object, unit: str, row: int, findings: Findings) -> object:
        if (key := key_of(resource)) not in self.by_key:
            try:
                self.by_key[key], self.first_stated[key] = read_id(symbol_of(unit)), row
            except ValueError as error:
                raise ValueError(f"its unit {error}") from None
        if (factor := ratio(unit, to := self.by_key[key])) is None:
            source = f"row {self.first_stated[key]}" if key in self.first_stated else "its record"
            clash = f"is in {shown(unit)}, and {source} has {shown(resource)} in {shown(to)}"
            raise ValueError(f"{clash}; a resource has one unit, and only metric ones of one kind are converted")
        if factor == 1 or (number := number_in(amount)) is None:
            return amount
        findings.remark(row, f"converted from {symbol_of(unit)} to {symbol_of(to)}, the resource's unit")
        plain, lost_digits = rounded(f"{number * factor:f}")
        if lost_digits:
            findings.remark(row, ROUNDED)
        return plain
