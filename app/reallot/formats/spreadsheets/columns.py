"""From a column's cells to values as JSON would state them. Whether a value is allowed is for the schema to say."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import cached_property

from reallot.domain.names import key_of
from reallot.errors import BadInput
from reallot.formats.json import load_json
from reallot.formats.spreadsheets.dates import Dates
from reallot.formats.spreadsheets.escapes import unwrap
from reallot.formats.spreadsheets.numbers import Numbers, is_ambiguous, readings
from reallot.formats.spreadsheets.options import Options
from reallot.formats.spreadsheets.sheet import SHOWN_DIGITS, Broken, Cell, Number
from reallot.schemas.fields import Kind
from reallot.schemas.values import shown

TEXTUAL = (Kind.ID, Kind.ENTERPRISE, Kind.RESOURCE, Kind.DOCK, Kind.TEXT)
DATED = (Kind.TIME, Kind.START, Kind.DATE, Kind.DATES)
# Excel saves TRUE and FALSE in its own language.
FLAGS = dict.fromkeys(["1", "yes", "y", "да", "истина", "wahr", "vrai", "verdadero", "vero", "prawda"], True)
FLAGS |= dict.fromkeys(["0", "no", "n", "нет", "ложь", "falsch", "faux", "falso", "fałsz"], False)
ZEROS_FORMAT = re.compile(r"(0+)(?:\.(0+))?")
AMOUNT = re.compile(r"\d+[.,]\d+")
BETWEEN_DATES = re.compile(r"[;\n]|,(?! ?\d{4} *(?:[;,\n]|$))")  # but not the comma in "Jan 7, 2030"
RETYPE = "format the column as text, and type it again"


class Column:
    def __init__(self, kind: Kind, cells: Iterable[Cell], options: Options, *, comma_separated: bool) -> None:
        self.kind = kind
        self.texts = [cell for cell in cells if isinstance(cell, str)]
        self.options, self.comma_separated = options, comma_separated
        self.known: dict[str, object] = {}  # most columns repeat a few values

    @cached_property
    def numbers(self) -> Numbers:
        texts = self.texts
        if self.kind == Kind.PRICES:
            texts = [price for text in set(texts) if not _is_json(text) for _, price in _pairs(text)]
        return Numbers(texts, self.options.decimal, comma_separated=self.comma_separated)

    @cached_property
    def dates(self) -> Dates:
        texts = [one for text in self.texts for one in _listed(text)] if self.kind == Kind.DATES else self.texts
        return Dates(texts, self.options.dates)

    def read(self, cell: Cell) -> object:
        """Raises ValueError with the cause."""
        match cell:
            case str():
                if cell not in self.known:
                    self.known[cell] = self._from_text(cell)
                return self.known[cell]
            case Broken():
                raise ValueError(cell.cause)
            case Number():
                return self._from_number(cell)
            case bool():
                return cell if self.kind == Kind.FLAG else str(cell).upper()
            case date() if self.kind in DATED:
                return [cell.isoformat()] if self.kind == Kind.DATES else cell.isoformat()
            case timedelta() if self.kind == Kind.CLOCK:
                minutes, seconds = divmod(round(cell.total_seconds()), 60)
                return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
            case timedelta() if self.kind == Kind.DURATION:
                return int(cell.total_seconds())
            case timedelta() if self.kind in DATED:
                raise ValueError(f"has a time of day, {cell}, and needs a date with it")
        raise ValueError(f"the spreadsheet has made this a date or a time, {cell}; {RETYPE}")

    def _from_text(self, text: str) -> object:
        match self.kind:
            case Kind.TEXT:
                return unwrap(text.strip())
            case Kind.NUMBER:
                return self.numbers.read(text)
            case Kind.COORDINATE:  # never in the thousands
                return min(readings(text).values(), key=lambda plain: abs(float(plain)), default=text)
            case Kind.DURATION if not readings(text):
                return AMOUNT.sub(self._amount_of_time, text)
            case Kind.DURATION:
                return self.numbers.read(text)
            case Kind.TIME | Kind.START | Kind.DATE:
                return self.dates.read(text)
            case Kind.DATES:
                return list(map(self.dates.read, _listed(text)))
            case Kind.FLAG:
                return FLAGS.get(key_of(text), text)
            case Kind.PRICES:
                return self._prices(text)
        return text

    def _from_number(self, cell: Number) -> object:
        plain = f"{cell.value:f}" if abs(cell.value.adjusted()) < 2 * SHOWN_DIGITS else str(cell.value)
        if self.kind in DATED:
            raise ValueError(f"is the number {plain}; format the cell as a date, or type it as 2030-01-07 08:00")
        if self.kind == Kind.FLAG:
            return FLAGS.get(plain, plain)
        if self.kind not in TEXTUAL:
            return plain
        if "E+" in cell.format.upper() or cell.value.adjusted() >= SHOWN_DIGITS:
            raise ValueError(f"the spreadsheet has made this the number {plain}, and lost what was typed; {RETYPE}")
        if cell.value >= 0 and (zeros := ZEROS_FORMAT.fullmatch(cell.format)):  # as it is shown: 007, or 90.750
            whole, _, fraction = plain.partition(".")
            return f"{whole.zfill(len(zeros[1]))}.{fraction.ljust(len(zeros[2] or ''), '0')}".removesuffix(".")
        return plain

    def _amount_of_time(self, amount: re.Match[str]) -> str:
        """`1,5h` is `1.5h`."""
        return self.numbers.read(amount[0]) if is_ambiguous(amount[0]) else amount[0].replace(",", ".")

    def _prices(self, text: str) -> object:
        if _is_json(text):
            try:
                return load_json(text.encode(errors="replace"))
            except BadInput as error:
                raise ValueError(error.faults[0].cause) from None
        prices = {}
        for name, price in _pairs(text):
            if not (name and price):
                raise ValueError(f"must be names with prices, such as 'north: 12.5; south: 14', not {shown(text)}")
            if name in prices:
                raise ValueError(f"{shown(name)} is given twice")
            prices[name] = self.numbers.read(price)
        return prices


def _is_json(text: str) -> bool:
    return text.lstrip().startswith("{")


def _listed(dates: str) -> list[str]:
    return [text.strip() for text in BETWEEN_DATES.split(dates) if text.strip()]


def _pairs(text: str) -> list[tuple[str, str]]:
    entries = (entry.rpartition(":" if ":" in entry else "=") for entry in re.split(r"[;\n]", text) if entry.strip())
    return [(name.strip(), price.strip()) for name, _, price in entries]
