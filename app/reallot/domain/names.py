"""When two spellings are one name."""

from __future__ import annotations

import re
import unicodedata

SHORT_ID = re.compile(r"([a-z2-7]{3})-([a-z2-7]{3})")


def key_of(name: str) -> str:
    """What ids and resource names are matched by: trimmed, case-folded, in NFC."""
    if name.isascii():
        return name.strip().lower()
    return unicodedata.normalize("NFC", unicodedata.normalize("NFD", name.strip()).casefold())


def search_words(search: str) -> list[str]:
    return list(dict.fromkeys(unicodedata.normalize("NFC", search).split()))


def start_of_made_id(kind: str, short: str) -> str | None:
    """The short form of `request-k3m7qx...` is `K3M-7QX`. None where the text is no such form."""
    match = SHORT_ID.fullmatch(short.lower())
    return match and f"{kind}-{match[1]}{match[2]}"
