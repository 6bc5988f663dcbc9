"""When two spellings are one name."""

from __future__ import annotations

import unicodedata


def key_of(name: str) -> str:
    """What ids and resource names are matched by: trimmed, case-folded, in NFC."""
    if name.isascii():
        return name.strip().lower()
    return unicodedata.normalize("NFC", unicodedata.normalize("NFD", name.strip()).casefold())
