"""Marks that an export puts on awkward text, and that an import takes off exactly.

Text that already looks marked gets one mark more, which is what makes both kinds reversible.
"""

from __future__ import annotations

import re

# A CSV file cannot tell these from a failed formula, unless they are marked as text.
ERROR = r"#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|Н/Д|ССЫЛКА!|ЗНАЧ!|ИМЯ\?|ДЕЛ/0!|ЧИСЛО!)\Z"
_FORMULA = r"""[ '"]*[-=+@－＝＋＠]"""
_UNGUARDED = re.compile(rf"(?<![^,;\t\r\n])(?={_FORMULA})|\A(?='*{ERROR})")
_GUARDS = re.compile(rf"(?<![^,;\t\r\n])'(?={_FORMULA})|\A'(?='*{ERROR})")


def guard(text: str) -> str:
    """Put an apostrophe wherever a spreadsheet might begin a cell of a CSV file with a formula's first character.

    That includes after a separator inside the text, since Excel splits on its own locale's and not on the file's.
    """
    return _UNGUARDED.sub("'", text)


def unguard(text: str) -> str:
    return _GUARDS.sub("", text) if "'" in text else text


def wrap(text: str) -> str:
    """Put text that is empty, or has spaces around it, between apostrophes. An import trims its cells."""
    pairs = min(len(text) - len(text.lstrip("'")), len(text) - len(text.rstrip("'")), len(text) // 2)
    inner = text[pairs : len(text) - pairs]
    return f"'{text}'" if not inner or inner != inner.strip() else text


def unwrap(text: str) -> str:
    return text[1:-1] if wrap(text[1:-1]) == text else text
