"""What a user can say about a file that does not say it itself."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

DecimalMark = Literal["point", "comma"]
DateOrder = Literal["day-first", "month-first"]


@dataclass(frozen=True)
class Options:
    encoding: str | None = None
    decimal: DecimalMark | None = None
    dates: DateOrder | None = None
