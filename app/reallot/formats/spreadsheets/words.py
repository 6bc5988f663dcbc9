"""The words that a table may use for a flag, a priority or a time zone."""

from __future__ import annotations

import re

from reallot.domain.names import key_of
from reallot.formats.spreadsheets.layout import keys_of, name_key
from reallot.schemas.values import shown

# Excel saves TRUE and FALSE in its own language.
FLAGS = dict.fromkeys(["1", "yes", "y", "да", "истина", "wahr", "vrai", "verdadero", "vero", "prawda"], True)
FLAGS |= dict.fromkeys(["0", "no", "n", "нет", "ложь", "falsch", "faux", "falso", "fałsz"], False)
_PRIORITIES = {
    "urgent": "urgent, very urgent, high, very high, highest, critical, rush, asap, emergency, immediate, срочно,"
    "срочный, срочная, высокий, высокая, наивысший, критический, критичный, критическая, аварийный, аварийная",
    "normal": "normal, medium, med, standard, regular, routine, default, обычный, обычная, обычно, средний, средняя,"
    "нормальный, нормальная, стандартный, плановый, плановая",
    "low": "low, very low, lowest, not urgent, minor, низкий, низкая, несрочно, несрочный, несрочная",
}
PRIORITIES = {key: priority for priority, words in _PRIORITIES.items() for key in keys_of(words)}
OFFSET = re.compile(r"\(?(utc|gmt|msk|мск)? ?(?:([+−–-]) ?(\d\d?)(?::?00)?)?\)?")
MOSCOW_OFFSET = 3


def read_priority(text: str) -> str:
    """A word may have its rank with it, as in `2-High`. Under a heading such as `Urgent`, a cell says yes or no."""
    key = name_key(text)
    if key.isdecimal():
        cause = "some systems count from the most urgent and some from the least; write urgent, normal or low"
        raise ValueError(f"{shown(text)} is a bare number, and {cause}")
    if (flag := {"true": True, "false": False}.get(key, FLAGS.get(key))) is not None:
        return "urgent" if flag else "normal"
    return PRIORITIES.get(key.strip("0123456789").removesuffix("priority").removesuffix("приоритет"), text)


def read_zone(text: str) -> str:
    """`UTC+3` and `МСК+2` as zones that keep that offset all year. Their names have the opposite sign."""
    if not (match := OFFSET.fullmatch(key_of(text))):
        return text
    base, sign, hours = match.groups()
    from_moscow = base in ("msk", "мск")
    if not sign:
        return "Europe/Moscow" if from_moscow else text
    offset = int(hours) * (1 if sign == "+" else -1) + MOSCOW_OFFSET * from_moscow
    if not -12 <= offset <= 14:
        return text
    return f"Etc/GMT{-offset:+}" if offset else "UTC"
