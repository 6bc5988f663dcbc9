"""Numbers as each country writes them. Only `1,234` and `1.234` can be read two ways."""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import Decimal

from reallot.formats.spreadsheets.options import DecimalMark
from reallot.schemas.values import MILLIONTH, read_number, shown

MAX_LENGTH = 60
PLAIN = str.maketrans("０１２３４５６７８９．，−\u00a0\u202f\u2009’", "0123456789.,-   '")
CURRENCY = re.compile(r"^[$€£¥₽₴₸₹] ?| ?(?:[$€£¥₽₴₸₹]|руб\.?|р\.|RUB|USD|EUR)$")
NEGATIVE = re.compile(r"\((\d.*)\)|(\d.*)-")  # as accountants and SAP write it
NOISE = Decimal("1e-12")  # of a number's size: what arithmetic in floating point leaves
ROUNDED = "rounded to 6 decimal places"


def _spelling(mark: str, grouping: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<group>[{grouping} '])\d{{3}}(?:(?P=group)\d{{3}})*(?:[{mark}]\d*)?"
    return re.compile(rf"[+-]?(?:{grouped}|(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?)", re.ASCII)


SPELLINGS: dict[DecimalMark, tuple[re.Pattern[str], dict[int, int | None]]] = {
    "point": (_spelling(".", ","), str.maketrans("", "", ", '")),
    "comma": (_spelling(",", "."), str.maketrans(",", ".", ". '")),
}


def readings(text: str) -> dict[DecimalMark, str]:
    """The number in plain digits, under each decimal mark with which it is one."""
    if len(text) > MAX_LENGTH:
        return {}
    text = CURRENCY.sub("", text.translate(PLAIN).strip(), count=1)
    if negative := NEGATIVE.fullmatch(text):
        text = f"-{negative[1] or negative[2]}"
    return {mark: text.translate(plain) for mark, (spelling, plain) in SPELLINGS.items() if spelling.fullmatch(text)}


def is_ambiguous(text: str) -> bool:
    return len(set(readings(text).values())) > 1


def rounded(plain: str) -> tuple[str, bool]:
    """To 6 places, and whether that lost more than noise. What is no number comes back as it is."""
    try:
        number = read_number(plain)
    except ValueError:
        return plain, False
    if (short := number.quantize(MILLIONTH)) == number:
        return plain, False
    return f"{short.normalize() + 0:f}", abs(short - number) > NOISE * max(Decimal(1), abs(number))


class Numbers:
    """Reads the numbers of one column."""

    def __init__(self, texts: Iterable[str], option: DecimalMark | None, *, comma_separated: bool) -> None:
        self.option = option
        self.marks = {option} if option else {next(iter(r)) for r in map(readings, set(texts)) if len(r) == 1}
        self.comma_separated = comma_separated

    def read(self, text: str) -> str:
        """Text that is no number comes back as it is, for the schema to refuse or to read as a duration."""
        found = readings(text)
        if self.option and found and self.option not in found:
            raise ValueError(f"{shown(text)} does not have a decimal {self.option}, as the `decimal` option says")
        if len(set(found.values())) < 2:
            return next(iter(found.values()), text)
        if len(self.marks) == 1:
            return found[next(iter(self.marks))]
        # Where the decimal mark is a comma, spreadsheets do not separate cells with one.
        if not self.marks and self.comma_separated and "," not in text.translate(PLAIN):
            return found["point"]
        both = " or ".join(f"{number.normalize():f}" for number in sorted(map(Decimal, found.values())))
        remedy = "write it another way, or set the `decimal` option to point or comma"
        raise ValueError(f"{shown(text)} is ambiguous: it could be {both}, and its column does not tell; {remedy}")
