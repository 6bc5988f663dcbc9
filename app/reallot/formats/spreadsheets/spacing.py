"""Names that differ only in their spaces are one name, unless they are stored apart already."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from reallot.domain.names import key_of
from reallot.formats.spreadsheets.totals import may_say_total

INVISIBLE = re.compile("[\u00ad\u200b\u2060\ufeff]")
SPACES = re.compile("[ \u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]+")


class Verbatim(str):
    """A name that stood between apostrophes, and so is taken just as it is."""

    __slots__ = ()


def plainly_spaced(name: str) -> str:
    return SPACES.sub(" ", INVISIBLE.sub("", name)).strip() if " " in name or not name.isascii() else name


def quote_name(name: str) -> str:
    """For an export: between apostrophes where an import would change it or take it for a total."""
    inner = name.strip("'")
    return f"'{name}'" if plainly_spaced(inner) != inner.strip() or may_say_total(inner) else name


def unquote_name(text: str) -> str:
    text = text.strip()
    return Verbatim(text[1:-1]) if text.startswith("'") and quote_name(text[1:-1]) == text else text


class Respeller:
    """For one kind of name. `stored` gives all the stored ones, and is called only if a name has a space."""

    def __init__(self, stored: Callable[[], Iterable[str]]) -> None:
        self._stored = stored
        self._spellings: dict[str, str] | None = None

    def __call__(self, name: str) -> str:
        plain = plainly_spaced(name)
        if isinstance(name, Verbatim) or (plain == name and " " not in name):
            return name
        if self._spellings is None:
            names = sorted(self._stored(), reverse=True)
            self._spellings = {key_of(plainly_spaced(one)): one for one in names} | {key_of(one): one for one in names}
        return self._spellings.get(key_of(name)) or self._spellings.get(key_of(plain), plain)
