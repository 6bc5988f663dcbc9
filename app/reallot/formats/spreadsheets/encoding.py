"""Bytes to text for CSV, which may be in a code page that the file does not name.

Any bytes decode in most code pages, so a reading counts only if its words could be those of one language. Where that
leaves two different readings, the user is asked. charset-normalizer always names a best guess, and on a few names that
is often wrong, so it gets only the scripts that have no rules here, and only when there is enough text.
"""

from __future__ import annotations

import codecs
import math
import re
from collections.abc import Callable
from itertools import islice, pairwise

from charset_normalizer import from_bytes

from reallot.errors import BadInput, Fault
from reallot.formats.text import check_size, decode, marked_encoding
from reallot.schemas.values import shown

CYRILLIC_PAGES = ("windows-1251", "koi8-r", "cp866", "mac-cyrillic")
# Each language's letters beyond ASCII.
LATIN_PAGES = {
    "windows-1252": ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü", "àáâãçéêíóôõúü", "àèéìòù", "åäöæøé", "áðéíóúýþæö"),
    "windows-1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "windows-1254": ("âçğıöşü",),
    "windows-1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
}
SIGNS = set("\u00a0«»„“”‘’–—…№°±×·•§©®™€£µ²³º¼½¾")
# Letters per thousand in Russian, roughly, with those that Ukrainian and Belarusian add.
BANDS = {100: "о", 75: "еаин", 50: "тсрвл", 30: "кмдпу", 17: "яыьгзбч", 8: "йхжшюі", 3: "цщэфїєў", 1: "ъёґ"}
COMMONNESS = {letter: count for count, letters in BANDS.items() for letter in letters}
VOWELS = set("аеёиоуыэюяіїє")
# How much likelier than by chance one kind of letter follows another, by whether each is a vowel.
SEQUENCE_ODDS = {(False, False): 0.5, (False, True): 1.7, (True, False): 1.55, (True, True): 0.25}
# Units and abbreviations: too short for statistics, and no words when read as KOI8-R.
SHORT_WORDS = {"м", "т", "кг", "шт", "ООО", "ОАО", "ЗАО", "ПАО", "АО", "ИП", "ЖБИ", "ГСМ"}
HARDLY_A_WORD = re.compile(r"^[йфцщыю]$|[лмр]р$")  # in small letters; in capitals it may be an abbreviation
# What no word has: a sign for a first letter, й after a consonant, or six consonants together.
UNSAYABLE = re.compile(r"^[ъыь]|[бвгджзклмнпрстфхцчшщ]й|[бвгджзклмнпрстфхцчшщй]{6}")
CASED_AS_A_WORD = re.compile(r"a+|A+|Aa|aAa|A*(?:Aaa+)+(?:AA+)?")  # with кВт, УралМаш and КамАЗ
ONE_LETTER_WORDS = ("à", "è", "é")
WORD = re.compile(r"[^\W\d_]+")
SIGN_IN_A_WORD = re.compile(r"[^\W\d_²³º¼½¾][«»„“”№±©®™€£§²³¼½¾][^\W\d_²³º¼½¾]")
FOREIGN_RUN = re.compile(rb"(?<![\w\x80-\xff])\w{0,40}[\x80-\xff][\w\x80-\xff]{0,200}")
SAMPLE_RUNS = 5_000
SOUND_SHARE = 0.8
LONGEST_ABBREVIATION = 5
CLEAR_LEAD = 3.0  # in log-likelihood: twenty to one
LEAD_OVER_KOI8 = 4.5  # ninety to one
ENOUGH_FOR_STATISTICS = 200  # bytes beyond ASCII


def decode_table(data: bytes, encoding: str | None) -> tuple[str, str | None]:
    """The text, and its code page where that had to be worked out."""
    check_size(len(data))
    if marked_encoding(data):
        return decode(data), None
    inferred = None
    if encoding is None:
        try:
            return data.decode(), None
        except UnicodeDecodeError as error:
            encoding = inferred = _code_page(data, error.start)
    try:
        return data.decode(_text_codec(encoding)), inferred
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
        cause = "a character here is not UTF-8, unlike the rest; type it again, or give the `encoding` option"
        raise BadInput(Fault(place, cause))
    readings = {text: page for page, text in reversed((_cyrillic(sample) | _latin(sample)).items())}
    if not readings and (page := _by_statistics(sample)):
        readings = {sample.decode(page, "replace"): page}
    koi8 = sample.decode("koi8-r")
    if any(_could_be(koi8, text) for text in readings):
        readings = {koi8: "koi8-r"} | readings
    if len(readings) == 1:
        return readings.popitem()[1]
    examples = " or ".join(f"{shown(text[:30])} in {page}" for text, page in reversed(readings.items()))
    doubt = f"the text could be {examples}" if readings else "the text is not UTF-8, and its encoding is not clear"
    raise BadInput(Fault(place, f"{doubt}; save the file as UTF-8, or give the `encoding` option"))


def _foreign_count(text: str) -> int:
    return len(text) - len(text.encode("ascii", "ignore"))


def _words(text: str) -> list[str]:
    return [word for word in WORD.findall("".join(" " if c in SIGNS else c for c in text)) if not word.isascii()]


def _spelt_with(text: str, letters: str) -> bool:
    return all(c.isascii() or c in SIGNS or c.lower() in letters or c == "İ" for c in set(text))


def _mostly(sound: Callable[[str], bool], text: str) -> bool:
    words = _words(text)
    return sum(map(sound, words)) - 2 * len(SIGN_IN_A_WORD.findall(text)) >= SOUND_SHARE * len(words)


def _cyrillic(sample: bytes) -> dict[str, str]:
    """The likeliest Cyrillic readings, by code page."""
    scores = {}
    for page in CYRILLIC_PAGES:
        text, usual = sample.decode(page, "replace"), page == CYRILLIC_PAGES[0]
        if not _is_cyrillic(text):
            continue
        words = _words(text)
        letters = "".join(words)
        spelt_out = "".join(word for word in words if not (word.isupper() and len(word) <= LONGEST_ABBREVIATION))
        # Windows-1251 is far the commonest, and reading KOI8 for it or the reverse turns words into capitals.
        shouting = 2 * sum(map(str.isupper, letters)) > len(letters)
        if _likelihood(spelt_out) > -2 * CLEAR_LEAD and (
            usual or (len(letters) > LONGEST_ABBREVIATION and not shouting)
        ):
            scores[page, text] = _likelihood(letters) + CLEAR_LEAD * (3 * usual - shouting)
    return dict(reading for reading, score in scores.items() if score > max(scores.values()) - CLEAR_LEAD)


def _could_be(koi8: str, other: str) -> bool:
    """KOI8-R and Windows-1251 have their letters on the same bytes, so a word in one case is letters in both.

    For example, цех is also ГЕИ. That one page is the commoner is no reason to garble a name: only the words count.
    """
    if not _is_cyrillic(koi8) or COMMONNESS.keys().isdisjoint(other.lower()) or SHORT_WORDS.issuperset(_words(other)):
        return False
    return _word_likelihood(other) - _word_likelihood(koi8) < LEAD_OVER_KOI8


def _word_likelihood(text: str) -> float:
    """As `_likelihood`, with the order of vowels and consonants too."""
    total = 0.0
    for word in _words(text):
        vowels = (letter in VOWELS for letter in word.lower() if letter not in "ьъ")
        total += _likelihood(word) + sum(math.log(SEQUENCE_ODDS[pair]) for pair in pairwise(vowels))
        total -= 2 * LEAD_OVER_KOI8 * bool(HARDLY_A_WORD.search(word))
    return total


def _is_cyrillic(text: str) -> bool:
    return _spelt_with(text, "".join(COMMONNESS)) and _mostly(_is_cyrillic_word, text)


def _likelihood(letters: str) -> float:
    """The log of the odds that these are Russian, and not drawn evenly from its alphabet."""
    return sum(math.log(COMMONNESS[letter] / 30) for letter in letters.lower() if letter in COMMONNESS)


def _is_cyrillic_word(word: str) -> bool:
    """A long word may have a Latin letter typed by mistake."""
    case = "".join("A" if letter.isupper() else "a" for letter in word)
    latin = len(word) - _foreign_count(word)
    return bool(CASED_AS_A_WORD.fullmatch(case)) and latin <= len(word) // 6 and not UNSAYABLE.search(word.lower())


def _latin(sample: bytes) -> dict[str, str]:
    """Readings whose accented letters are one language's, and stand among plain ones."""
    texts = {page: sample.decode(page, "replace") for page in LATIN_PAGES}
    return {
        page: text
        for page, text in texts.items()
        if any(_spelt_with(text, letters) for letters in LATIN_PAGES[page]) and _mostly(_is_latin_word, text)
    }


def _is_latin_word(word: str) -> bool:
    if len(word) == 1:
        return word.lower() in ONE_LETTER_WORDS
    # Polish has ń only before a consonant, where Spanish has the same byte for ñ only before a vowel.
    return _foreign_count(word) <= 0.75 * len(word) and not re.search("ń[aeiou]", word)


def _by_statistics(sample: bytes) -> str | None:
    """For other scripts. It needs a good deal of text to be trusted."""
    if sum(byte > 127 for byte in sample) < ENOUGH_FOR_STATISTICS:
        return None
    pages = ["gb18030", "big5", "cp932", "euc_jp", "cp949", "cp1251", "cp1252", "cp1253", "cp1255", "cp1256", "cp874"]
    best = from_bytes(sample, cp_isolation=pages, threshold=0.1).best()
    # Text in another encoding does not decode cleanly in one of two bytes a character by chance.
    return best.encoding if best and (best.coherence > 0 or best.multi_byte_usage > 0) else None
