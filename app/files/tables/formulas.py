"""Keeps a CSV file's text from running as a formula, in a way that an import undoes exactly.

An apostrophe goes wherever a spreadsheet might begin a cell with a formula's first character. That includes after a
separator inside the text, since Excel splits on its own locale's separator and not on the file's. Text that already has
apostrophes there gets one more.
"""

from __future__ import annotations

import re

# A CSV file cannot tell these from a failed formula, unless they are marked as text.
ERROR = r"#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|Н/Д|ССЫЛКА!|ЗНАЧ!|ИМЯ\?|ДЕЛ/0!|ЧИСЛО!)\Z"
_FORMULA = r"""[ '"]*[-=+@－＝＋＠]"""
_AT_START = rf"(?={_FORMULA}|'*(?:\s|{ERROR}))"
_INSIDE = rf"(?={_FORMULA})"
_UNGUARDED = re.compile(rf"\A{_AT_START}|(?<=[,;\t\r\n]){_INSIDE}")
_GUARDS = re.compile(rf"\A'{_AT_START}|(?<=[,;\t\r\n])'{_INSIDE}")


def guard(text: str) -> str:
    return _UNGUARDED.sub("'", text)


def unguard(text: str) -> str:
    return _GUARDS.sub("", text) if "'" in text else text
