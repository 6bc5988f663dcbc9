"""From a column's cells to values as JSON would state them. Whether a value is allowed is for the schema to say."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from reallot.domain.names import key_of
from reallot.errors import BadInput
from reallot.formats.json import load_json
from reallot.formats.spreadsheets.dates import Dates, is_clock_time, is_no_date, time_of_day
from reallot.formats.spreadsheets.escapes import unwrap
from reallot.formats.spreadsheets.layout import QUANTITIES, name_key
from reallot.formats.spreadsheets.measures import SYMBOLS, TIME_SYMBOLS, shown_beside, split_unit, with_time_symbols
from reallot.formats.spreadsheets.numbers import ROUNDED, Numbers, is_ambiguous, readings, rounded
from reallot.formats.spreadsheets.options import Options
from reallot.formats.spreadsheets.sheet import SHOWN_DIGITS, Broken, Cell, Number
from reallot.formats.spreadsheets.spacing import unquote_name
from reallot.formats.spreadsheets.words import FLAGS, read_priority, read_zone
from reallot.schemas.fields import Kind
from reallot.schemas.values import shown

TEXTUAL = (Kind.ID, Kind.ENTERPRISE, Kind.RESOURCE, Kind.DOCK, Kind.TEXT)
DATED = (Kind.TIME, Kind.START, Kind.DATE, Kind.DATES)
WORDS = {"priority": read_priority, "timezone": read_zone}
ZEROS_FORMAT = re.compile(r"(0+)(?:\.(0+))?")
AMOUNT = re.compile(r"\d+[.,]\d+")
BETWEEN_DATES = re.compile(r"[;\n]|,(?! ?\d{4} *(?:[;,\n]|$))")  # but not the comma in "Jan 7, 2030"
RETYPE = "format the column as text, and type it again"
FEW_SECONDS = 600
STATE_A_UNIT = "for another unit, write 2h or 45m, or end the heading with it, as in 'duration (h)'"


class Measured(NamedTuple):
    """A quantity whose cell or heading gives its unit."""

    amount: str
    unit: str


class TimeOfDay(NamedTuple):
    """In a column of moments. Another column must give its date."""

    text: str


class ColumnSpec(NamedTuple):
    name: str
    kind: Kind
    unit: str | None  # that its heading states
    is_exact: bool  # whether its heading is its own name
    respell: Callable[[str], str] | None  # for the names of enterprises or resources in it


class Column:
    def __init__(self, spec: ColumnSpec, cells: Iterable[Cell], options: Options, *, comma_separated: bool) -> None:
        self.spec, self.kind, self.cells = spec, spec.kind, list(cells)
        self.options, self.comma_separated = options, comma_separated
        self.known: dict[str, object] = {}  # most columns repeat a few values
        self.remarks: dict[Cell, str] = {}  # for the notes

    @cached_property
    def texts(self) -> set[str]:
        return {cell for cell in self.cells if isinstance(cell, str)}

    @cached_property
    def numbers(self) -> Numbers:
        texts: Iterable[str] = self.texts
        if self.kind == Kind.PRICES:
            texts = [price for text in texts if not _is_json(text) for _, price in _pairs(text)]
        elif self.spec.name in QUANTITIES:
            texts = [split_unit(text)[0] for text in texts]
        return Numbers(texts, self.options.decimal, comma_separated=self.comma_separated)

    @cached_property
    def dates(self) -> Dates:
        texts = [one for text in self.texts for one in _listed(text)] if self.kind == Kind.DATES else self.texts
        return Dates(texts, self.options.dates)

    @cached_property
    def holds_only_days(self) -> bool:
        """Whether these are deadlines whose times are all midnight, which is how ERPs write a date."""
        return self.spec.name == "deadline" and set(map(_time_of_day, set(self.cells))) - {None} == {"00:00:00"}

    @cached_property
    def holds_few_seconds(self) -> bool:
        """Whether its bare numbers are all too small to be likely as seconds."""
        if self.kind != Kind.DURATION or self.spec.unit:
            return False
        bare = [Decimal(number) for text in self.texts for number in readings(text).values()]
        bare += [cell.value for cell in self.cells if isinstance(cell, Number) and not _time_symbol(cell)]
        return bool(bare) and 0 < max(bare) < FEW_SECONDS

    def read(self, cell: Cell) -> object:
        """None for a cell that stands for an empty one. Raises ValueError with the cause."""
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
                return cell if self.kind == Kind.FLAG else self._word(str(cell).upper())
            case date() if self.kind in DATED:
                return [cell.isoformat()] if self.kind == Kind.DATES else self._moment(cell.isoformat())
            case timedelta() if self.kind == Kind.DURATION:
                return int(cell.total_seconds())
            case timedelta() if self.kind in (Kind.CLOCK, Kind.TIME):
                minutes, seconds = divmod(round(cell.total_seconds()), 60)
                clock = f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
                return clock if self.kind == Kind.CLOCK else TimeOfDay(clock)
            case timedelta() if self.kind in DATED:
                raise ValueError(f"has a time of day, {cell}, and needs a date with it")
        raise ValueError(f"the spreadsheet has made this a date or a time, {cell}; {RETYPE}")

    def _from_text(self, text: str) -> object:
        match self.kind:
            case Kind.TEXT:
                return unwrap(text.strip())
            case Kind.NUMBER:
                amount, unit = split_unit(text) if self.spec.name in QUANTITIES else (text, None)
                return self._amount(text, self.numbers.read(amount), unit)
            case Kind.COORDINATE:  # never in the thousands
                return min(readings(text).values(), key=lambda plain: abs(float(plain)), default=text)
            case Kind.DURATION if not readings(text):
                return with_time_symbols(AMOUNT.sub(self._amount_of_time, text))
            case Kind.DURATION:
                return self._duration(self.numbers.read(text), None)
            case Kind.TIME if is_clock_time(text):
                return TimeOfDay(text.strip())
            case Kind.TIME | Kind.START | Kind.DATE:
                return None if is_no_date(text) else self._moment(self.dates.read(text))
            case Kind.DATES:
                return list(map(self.dates.read, _listed(text)))
            case Kind.FLAG:
                return FLAGS.get(key_of(text), text)
            case Kind.PRICES:
                return self._prices(text)
        return self.spec.respell(unquote_name(text)) if self.spec.respell else self._word(text)

    def _from_number(self, cell: Number) -> object:
        plain = f"{cell.value:f}" if abs(cell.value.adjusted()) < 2 * SHOWN_DIGITS else str(cell.value)
        if self.kind in DATED:
            if (day := self.dates.read(plain)) != plain:  # 20300107
                return [day] if self.kind == Kind.DATES else day
            raise ValueError(f"is the number {plain}; format the cell as a date, or type it as 2030-01-07 08:00")
        if self.kind == Kind.FLAG:
            return FLAGS.get(plain, plain)
        if self.kind == Kind.DURATION:
            return self._duration(plain, _time_symbol(cell))
        if self.kind == Kind.NUMBER:
            return self._amount(cell, plain, SYMBOLS.get(name_key(shown_beside(cell.format))))
        if self.kind not in TEXTUAL:
            return plain
        if "E+" in cell.format.upper() or cell.value.adjusted() >= SHOWN_DIGITS:
            raise ValueError(f"the spreadsheet has made this the number {plain}, and lost what was typed; {RETYPE}")
        if cell.value >= 0 and (zeros := ZEROS_FORMAT.fullmatch(cell.format)):  # as it is shown: 007, or 90.750
            whole, _, fraction = plain.partition(".")
            plain = f"{whole.zfill(len(zeros[1]))}.{fraction.ljust(len(zeros[2] or ''), '0')}".removesuffix(".")
        return self._word(plain)

    def _word(self, text: str) -> str:
        return WORDS[self.spec.name](text) if self.spec.name in WORDS else text

    def _amount(self, cell: Cell, plain: str, unit: str | None) -> str | Measured:
        plain, lost_digits = rounded(plain)
        if lost_digits:
            self.remarks[cell] = ROUNDED
        unit = unit or self.spec.unit
        return Measured(plain, unit) if unit and self.spec.name in QUANTITIES else plain

    def _moment(self, written: str) -> str:
        return written.removesuffix("T00:00:00") if self.holds_only_days else written

    def _duration(self, plain: str, unit: str | None) -> str:
        if unit := unit or self.spec.unit:
            return f"{rounded(plain)[0]}{unit}"
        if self.holds_few_seconds and not self.spec.is_exact:
            raise ValueError(f"{plain} would be seconds, which is not likely; {STATE_A_UNIT}")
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
        for written, price in _pairs(text):
            if not (written and price):
                raise ValueError(f"must be names with prices, such as 'north: 12.5; south: 14', not {shown(text)}")
            if (name := self.spec.respell(written) if self.spec.respell else written) in prices:
                raise ValueError(f"{shown(name)} is given twice")
            prices[name] = self._amount(text, self.numbers.read(price), None)
        return prices


def _time_symbol(cell: Number) -> str | None:
    return TIME_SYMBOLS.get(name_key(shown_beside(cell.format)))


def _time_of_day(cell: Cell) -> str | None:
    if isinstance(cell, datetime):
        return time.isoformat(cell.time())
    return time_of_day(cell) if isinstance(cell, str) else None


def _is_json(text: str) -> bool:
    return text.lstrip().startswith("{")


def _listed(dates: str) -> list[str]:
    return [text.strip() for text in BETWEEN_DATES.split(dates) if text.strip()]


def _pairs(text: str) -> list[tuple[str, str]]:
    entries = (entry.rpartition(":" if ":" in entry else "=") for entry in re.split(r"[;\n]", text) if entry.strip())
    return [(name.strip(), price.strip()) for name, _, price in entries]
