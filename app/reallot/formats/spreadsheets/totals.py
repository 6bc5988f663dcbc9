"""Tells a row of totals from a record."""

from __future__ import annotations

import re
from collections.abc import Collection
from decimal import Decimal

from reallot.domain.names import key_of

_TOTAL = r"(?:(?:grand|sub)[ -]?)?totals?"
SURE = re.compile(rf"(?:{_TOTAL}|sum|overall result|сумма)[ :.]*|\*{{1,4}}|(?:общий |промежуточный |под)?итоги?[ :.]*")
SURE_START = re.compile(rf"(?:итого|всего|sub-?total|{_TOTAL} (?:for|of|by)|{_TOTAL} ?:)(?!\w)")
NAMED = re.compile(rf"(?:{_TOTAL}|итог)\b[ :-]*(.+)|(.+?)[ :-]+(?:{_TOTAL}|итого?|всего)[ :]*")
ANY_SIGN = re.compile(r"total|sum|overall|сумма|итог|всего|^\*", re.IGNORECASE)


def says_total(text: str, groups: Collection[str] = ()) -> bool:
    """`depot Total` does, where `depot` is among the keys of `groups`."""
    if not ANY_SIGN.search(text):
        return False
    key = " ".join(key_of(text).split())
    named = NAMED.fullmatch(key)
    return bool(SURE.fullmatch(key) or SURE_START.match(key) or (named and (named[1] or named[2]) in groups))


def may_say_total(text: str) -> bool:
    """`Total cement` may, and `Total Quartz 9000` is an oil."""
    return bool(ANY_SIGN.search(text)) and (says_total(text) or bool(NAMED.fullmatch(key_of(text))))


class RunningSum:
    def __init__(self) -> None:
        self._sum, self._count = Decimal(0), 0
        self._earlier: dict[Decimal, int] = {}  # each sum so far, and how many rows first made it

    def add(self, quantity: Decimal) -> None:
        self._earlier.setdefault(self._sum, self._count)
        self._sum, self._count = self._sum + quantity, self._count + 1

    def rows_making(self, total: Decimal) -> int:
        """How many of the last rows add up to this; 0 where none do."""
        return self._count - self._earlier.get(self._sum - total, self._count)
