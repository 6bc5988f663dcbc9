"""What a user can say about a file that does not say it itself."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from reallot.errors import BadInput, Fault
from reallot.formats.spreadsheets.layout import LAYOUTS
from reallot.schemas.values import shown

DecimalMark = Literal["point", "comma"]
DateOrder = Literal["day-first", "month-first"]
PASS_OVER = "-"
MAX_CHOICES = 500
CHOICE = re.compile(rf"\s*(?:({'|'.join(LAYOUTS)}):)?([^=]{{1,200}})=\s*([\w. ()-]{{1,60}})(?:[,;]\s*|$)")


class Choice(NamedTuple):
    """One entry of the option `columns`."""

    table: str | None  # None for any that has the heading
    heading: str  # or `#` and a column's letters
    column: str  # or PASS_OVER. It may end in a unit, as a heading may.


@dataclass(frozen=True)
class Options:
    encoding: str | None = None
    decimal: DecimalMark | None = None
    dates: DateOrder | None = None
    columns: tuple[Choice, ...] = ()


def read_choices(texts: Iterable[str]) -> tuple[Choice, ...]:
    """Each text is `SKU=resource`, or several such with commas between. A heading may itself hold commas."""
    choices = []
    for text in texts:
        position = 0
        while position < len(text):
            if not (match := CHOICE.match(text, position)):
                raise BadInput(Fault("columns", f"must be like 'SKU=resource' or 'Phone=-', not {shown(text)}"))
            choices.append(Choice(match[1], match[2].strip(), match[3].strip()))
            position = match.end()
    if len(choices) > MAX_CHOICES:
        raise BadInput(Fault("columns", f"must have at most {MAX_CHOICES} entries"))
    return tuple(choices)
