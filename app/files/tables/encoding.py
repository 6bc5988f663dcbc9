"""Bytes to text for CSV, which may be in a code page that the file does not name.

Any bytes decode in most code pages, so a reading counts only if its words could be those of one language. Where that
leaves two different readings, the user is asked.
"""

from __future__ import annotations

import codecs
import math
import re
from itertools import islice, pairwise

from charset_normalizer import from_bytes

from app.errors import BadInput, Fault
from app.files.text import check_size, decode, marked_encoding
from app.files.values import shown

CYRILLIC_PAGES = ("windows-1251", "koi8-r", "cp866", "mac-cyrillic")
# Each language's letters beyond ASCII.
LATIN_PAGES = {
    "windows-1252": ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü", "àáâãçéêíóôõúü", "àèéìòù", "åäöæøé", "áðéíóúýþæö"),
    "windows-1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "windows-1254": ("âçğıöşü",),
    "windows-1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
}
SIGNS = set("\u00a0«»„“”‘’–—…№°±×·•§©®™€£µ²³º¼½¾")
# Letters per thousand in Russian, roughly, with those that Ukrainian and Belarusian add.
BANDS = {100: "о", 75: "еаин", 50: "тсрвл", 30: "кмдпу", 17: "яыьгзбч", 8: "йхжшюі", 3: "цщэфїєў", 1: "ъёґ"}
COMMONNESS = {letter: count for count, letters in BANDS.items() for letter in letters}
# No word begins with these three letters, or has six consonants together.
CYRILLIC_WORD = re.compile(r"(?![ъыь]|.*[бвгджзклмнпрстфхцчшщй]{6})[а-яёіїєґў]+")
WORD = re.compile(r"[^\W\d_]+")
FOREIGN_RUN = re.compile(rb"(?<![\w\x80-\xff])\w{0,40}[\x80-\xff][\w\x80-\xff]{0,200}")
SAMPLE_RUNS = 5_000
SOUND_SHARE = 0.8
CLEAR_LEAD = 3.0  # in log-likelihood: twenty to one
ENOUGH_FOR_STATISTICS = 200  # bytes beyond ASCII


def decode_table(data: bytes, encoding: str | None) -> str:
    check_size(len(data))
    if marked_encoding(data):
        return decode(data)
    if encoding is None:
        try:
            return data.decode()
        except UnicodeDecodeError as error:
            encoding = _code_page(data, error.start)
    try:
        return data.decode(_text_codec(encoding))
    except UnicodeDecodeError as error:
        raise BadInput(Fault(_line_at(data, error.start), f"this is not {encoding} text")) from None


def _text_codec(name: str) -> str:
    """Python's codecs include some that are no file's encoding, such as rot13 and punycode."""
    try:
        codec = codecs.lookup(name).name
        if ",".encode(codec) and codec not in ("idna", "punycode", "utf-7") and "escape" not in codec:
            return codec
    except (LookupError, ValueError):
        pass
    raise BadInput(Fault("encoding", f"{shown(name)} is not a known encoding; try utf-8 or windows-1251"))


def _line_at(data: bytes, position: int) -> str:
    ends = max(data.count(end, 0, position) for end in b"\r\n")
    return f"line {ends + 1}"


def _code_page(data: bytes, first_odd_byte: int) -> str:
    place = _line_at(data, first_odd_byte)
    sample = b" ".join(dict.fromkeys(run[0] for run in islice(FOREIGN_RUN.finditer(data), SAMPLE_RUNS)))
    as_utf8 = sample.decode(errors="replace")
    if 2 * as_utf8.count("\ufffd") <= _foreign_count(as_utf8):
        raise BadInput(Fault(place, "the file is in UTF-8, and a character here is not; type it again"))
    readings = {text: page for page, text in reversed((_cyrillic(sample) | _latin(sample)).items())}
    if len(readings) == 1:
        return readings.popitem()[1]
    if not readings and (page := _by_statistics(sample)):
        return page
    examples = " or ".join(f"{shown(text[:30])} in {page}" for text, page in reversed(readings.items()))
    doubt = f"the text could be {examples}" if readings else "the text is not UTF-8, and its encoding is not clear"
    raise BadInput(Fault(place, f"{doubt}; save the file as UTF-8, or give the `encoding` option"))


def _foreign_count(text: str) -> int:
    return len(text) - len(text.encode("ascii", "ignore"))


def _words(text: str) -> list[str]:
    return [word for word in WORD.findall("".join(" " if c in SIGNS else c for c in text)) if not word.isascii()]


def _spelt_with(text: str, letters: str) -> bool:
    return all(c.isascii() or c in SIGNS or c.lower()[0] in letters or c == "İ" for c in set(text))


def _cyrillic(sample: bytes) -> dict[str, str]:
    """The likeliest Cyrillic readings, by code page."""
    scores = {}
    for page in CYRILLIC_PAGES:
        text = sample.decode(page, "replace")
        words = _words(text)
        if _spelt_with(text, "".join(COMMONNESS)) and sum(map(_is_cyrillic_word, words)) >= SOUND_SHARE * len(words):
            letters = "".join(words)
            scores[page, text] = sum(math.log(COMMONNESS.get(letter, 1) / 30) for letter in letters.lower())
            # Windows-1251 is far the commonest, and reading KOI8 for it or the reverse turns words into capitals.
            scores[page, text] += 2 * CLEAR_LEAD * (page == CYRILLIC_PAGES[0])
            scores[page, text] -= CLEAR_LEAD * (2 * sum(map(str.isupper, letters)) > len(letters))
    return dict(reading for reading, score in scores.items() if score > max(scores.values()) - CLEAR_LEAD)


def _is_cyrillic_word(word: str) -> bool:
    # Capitals may begin the parts of a name, as in УралМаш or кВт, and do not follow a small letter twice.
    case_changes = sum(a.islower() and b.isupper() for a, b in pairwise(word))
    swapped = word[0].islower() and word[1:].isupper() and len(word) > 2
    return bool(CYRILLIC_WORD.fullmatch(word.lower())) and case_changes <= 1 and not swapped


def _latin(sample: bytes) -> dict[str, str]:
    """Readings whose accented letters are one language's, and stand among plain ones."""
    readings = {}
    for page, alphabets in LATIN_PAGES.items():
        text = sample.decode(page, "replace")
        words = _words(text)
        mixed = sum(_foreign_count(word) < len(word) or len(word) == 1 for word in words)
        if any(_spelt_with(text, letters) for letters in alphabets) and mixed >= SOUND_SHARE * len(words):
            readings[page] = text
    return readings


def _by_statistics(sample: bytes) -> str | None:
    """For other scripts. It needs a good deal of text to be trusted."""
    if sum(byte > 127 for byte in sample) < ENOUGH_FOR_STATISTICS:
        return None
    pages = ["gb18030", "big5", "cp932", "euc_jp", "cp949", "cp1251", "cp1252", "cp1253", "cp1255", "cp1256", "cp874"]
    best = from_bytes(sample, cp_isolation=pages, threshold=0.1).best()
    return best.encoding if best and best.coherence > 0 else None
