"""Dates as each country writes them. Only ones like `03/04/2030` can be read two ways."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta

from reallot.formats.spreadsheets.options import DateOrder
from reallot.schemas.values import shown

MAX_LENGTH = 60
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
RUSSIAN_MONTHS = ("янв", "фев", "мар", "апр", "мая", "июн", "июл", "авг", "сен", "окт", "ноя", "дек")
MONTH_NUMBERS = {name: n for names in (MONTHS, RUSSIAN_MONTHS) for n, name in enumerate(names, 1)} | {"май": 5}
_MONTH = rf"(?P<month>{'|'.join(MONTH_NUMBERS)})[a-zа-я]{{0,6}}\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_TIME = (
    r"(?: ?г\.?| года)?(?:(?:t|,? )(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)? ?(?P<half>[ap]m)?"
    r" ?(?P<offset>z|utc|gmt|[+-]\d\d(?::?\d\d)?)?)?"
)
_COMPACT = r"(?P<year>(?:19|20)\d\d)(?P<month>0[1-9]|1[0-2])(?P<day>[0-3]\d)"  # as SAP writes it
SPELLINGS = [
    re.compile(day + _TIME, re.ASCII)
    for day in (
        r"(?P<year>\d{4})[-/.年](?P<month>\d\d?)[-/.月](?P<day>\d\d?)日?",
        rf"(?P<one>\d\d?)(?P<mark>[-/.])(?P<two>\d\d?)(?P=mark){_YEAR}",
        rf"(?P<day>\d\d?)[- ]{_MONTH}[- ]{_YEAR}",
        rf"{_MONTH} (?P<day>\d\d?),? (?P<year>\d{{4}})",
        _COMPACT,
    )
]
SPELLINGS.append(re.compile(rf"{_COMPACT}[t ]?(?P<hour>\d\d)(?P<minute>\d\d)(?P<second>\d\d)(?P<offset>z)?", re.ASCII))
CLOCK_TIME = re.compile(r"\d\d?:\d\d(?::\d\d)? ?(?:[ap]m)?", re.ASCII | re.IGNORECASE)
NO_DATE = re.compile(r"(?:0{8}|00\.00\.0000|0000-00-00|01\.01\.0001|0001-01-01)(?:[T ]0?0:00(?::00)?)?")
Parts = dict[str, str]


class Dates:
    """Reads the dates and times of one column."""

    def __init__(self, texts: Iterable[str], option: DateOrder | None) -> None:
        self.option = option
        self.orders = {option} if option else {order for text in set(texts) if (order := _only_order(_parts(text)))}

    def read(self, text: str) -> str:
        """The same in ISO 8601. Text that is no date comes back as it is, for the schema to refuse."""
        if not (parts := _parts(text)):
            return text
        if "one" in parts:
            first, second = ("day", "month") if self._order(text, parts) == "day-first" else ("month", "day")
            parts |= {first: parts["one"], second: parts["two"]}
        month = MONTH_NUMBERS.get(parts["month"]) or int(parts["month"])
        day = f"{parts['year'] if len(parts['year']) == 4 else '20' + parts['year']}-{month:02}-{parts['day']:0>2}"
        if "hour" not in parts:
            return day
        hour = int(parts["hour"])
        if "half" in parts:
            if not 1 <= hour <= 12:
                return text
            hour = hour % 12 + (12 if parts["half"] == "pm" else 0)
        if (hour, parts["minute"], parts.get("second", "00")) == (24, "00", "00"):
            with suppress(ValueError, OverflowError):
                day, hour = str(date.fromisoformat(day) + timedelta(days=1)), 0
        offset = parts.get("offset", "")
        return f"{day}T{hour:02}:{parts['minute']}:{parts.get('second', '00')}{'Z' if offset.isalpha() else offset}"

    def _order(self, text: str, parts: Parts) -> DateOrder:
        own = _only_order(parts)
        if self.option and own and own != self.option:
            raise ValueError(f"{shown(text)} is not {self.option}, as the `dates` option says")
        if own:
            return own
        if len(self.orders) == 1:
            return next(iter(self.orders))
        # No country writes the month first with points.
        if (parts["mark"] == "." and not self.orders) or (parts["one"] == parts["two"] and len(parts["year"]) == 4):
            return "day-first"
        remedy = "write it as 2030-01-07, or set the `dates` option to day-first or month-first"
        raise ValueError(f"{shown(text)} is ambiguous, and its column does not tell the day from the month; {remedy}")


def is_date(text: str) -> bool:
    return bool(_parts(text))


def is_no_date(text: str) -> bool:
    """Whether it is what SAP or 1C writes for an empty one."""
    return bool(NO_DATE.fullmatch(text.strip()))


def is_clock_time(text: str) -> bool:
    return bool(CLOCK_TIME.fullmatch(unicodedata.normalize("NFKC", text).strip()))


def time_of_day(text: str) -> str | None:
    """On a 24-hour clock, with its offset if it has one. None for a date alone."""
    if "hour" not in (parts := _parts(text)):
        return None
    hour = int(parts["hour"]) % 12 + 12 * (parts["half"] == "pm") if "half" in parts else int(parts["hour"])
    return f"{hour:02}:{parts['minute']}:{parts.get('second', '00')}{parts.get('offset', '')}"


def _parts(text: str) -> Parts:
    text = " ".join(unicodedata.normalize("NFKC", text).lower().split()) if len(text) <= MAX_LENGTH else ""
    match = next((match for spelling in SPELLINGS if (match := spelling.fullmatch(text))), None)
    return {name: part for name, part in match.groupdict().items() if part} if match else {}


def _only_order(parts: Parts) -> DateOrder | None:
    if "one" not in parts:
        return None
    if int(parts["two"]) > 12 >= int(parts["one"]):
        return "month-first"
    # 30/01/07 may have its year first.
    if int(parts["one"]) > 12 >= int(parts["two"]) and len(parts["year"]) == 4:
        return "day-first"
    return None
