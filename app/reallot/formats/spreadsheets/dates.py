"""Dates as each country writes them. Only ones like `03/04/2030` can be read two ways."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from reallot.formats.spreadsheets.options import DateOrder
from reallot.schemas.values import shown

MAX_LENGTH = 60
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<month>{'|'.join(MONTHS)})[a-z]{{0,6}}\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_TIME = (
    r"(?:(?:t|,? )(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)? ?(?P<half>[ap]m)?"
    r" ?(?P<offset>z|utc|gmt|[+-]\d\d(?::?\d\d)?)?)?"
)
SPELLINGS = [
    re.compile(day + _TIME, re.ASCII)
    for day in (
        r"(?P<year>\d{4})[-/.年](?P<month>\d\d?)[-/.月](?P<day>\d\d?)日?",
        rf"(?P<one>\d\d?)(?P<mark>[-/.])(?P<two>\d\d?)(?P=mark){_YEAR}",
        rf"(?P<day>\d\d?)[- ]{_MONTH}[- ]{_YEAR}",
        rf"{_MONTH} (?P<day>\d\d?),? (?P<year>\d{{4}})",
    )
]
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
        month = MONTHS.index(parts["month"]) + 1 if parts["month"] in MONTHS else int(parts["month"])
        day = f"{parts['year'] if len(parts['year']) == 4 else '20' + parts['year']}-{month:02}-{parts['day']:0>2}"
        if "hour" not in parts:
            return day
        hour = int(parts["hour"])
        if "half" in parts:
            if not 1 <= hour <= 12:
                return text
            hour = hour % 12 + (12 if parts["half"] == "pm" else 0)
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
