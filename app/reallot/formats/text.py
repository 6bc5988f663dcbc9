"""Bytes to text, for the formats that are Unicode by definition."""

from __future__ import annotations

import codecs

from reallot.errors import BadInput, Fault, TooLarge

MAX_BYTES = 64 * 2**20
# UTF-32's marks come first: its little-endian mark begins with UTF-16's.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise TooLarge(Fault("", f"the input is larger than {MAX_BYTES >> 20} MB; send it in parts"))


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark names, or that the zero bytes around a first ASCII character give away."""
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    match [byte == 0 for byte in data[:4]]:
        case [False, True, True, True]:
            return "utf-32-le"
        case [True, True, True, False]:
            return "utf-32-be"
        case [False, True, *_]:
            return "utf-16-le"
        case [True, False, *_]:
            return "utf-16-be"
    return None


def decode(data: bytes) -> str:
    check_size(len(data))
    encoding = marked_encoding(data) or "utf-8"
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        name = encoding.removesuffix("-sig").upper()
        raise BadInput(Fault(f"line {line}", f"this is not {name} text; save the file as UTF-8")) from None
