"""Units of quantity and of time, as they are written in a cell, a heading or a cell's format."""

from __future__ import annotations

import re
from decimal import Decimal
from functools import lru_cache

from reallot.formats.spreadsheets.layout import name_key

# A unit's symbol: what it measures, its size, and its other spellings. A "ton" is not here, since it may be American.
METRIC = {
    "mg": ("mass", "0.000001", "мг milligram milligrams"),
    "g": ("mass", "0.001", "г гр gr gram grams грамм"),
    "kg": ("mass", "1", "кг kgs kgm kilo kilos kilogram kilograms килограмм килограмма килограммов"),
    "ц": ("mass", "100", "центнер"),
    "t": ("mass", "1000", "т тн to mt tne tonne tonnes metricton metrictons тонна тонны тонн"),
    "ml": ("volume", "0.001", "мл millilitre milliliter"),
    "l": ("volume", "1", "л ltr litre litres liter liters дм3 dm3 литр литра литров"),
    "m3": ("volume", "1000", "м3 cbm cum mtq cubicmetre cubicmeter cubicmetres cubicmeters кубм мкуб кубометр"),
    "mm": ("length", "0.001", "мм"),
    "cm": ("length", "0.01", "см"),
    "m": ("length", "1", "м mtr metre metres meter meters метр метра метров пм погм мп"),
    "km": ("length", "1000", "км"),
    "cm2": ("area", "0.0001", "см2"),
    "m2": ("area", "1", "м2 sqm квм мкв"),
}
# These convert to nothing.
OTHERS = {
    "pcs": "pc pce piece pieces ea each st unit units шт штука штуки штук ед",
    "pack": "packs pk pkg уп упак упаковка",
    "box": "boxes кор коробка",
    "bag": "bags меш мешок мешка мешков",
    "pallet": "pallets pal паллет паллета поддон",
    "roll": "rolls рул рулон",
    "set": "sets компл комплект",
    "pair": "pairs пар пара",
    "sheet": "sheets лист",
    "ton": "tons",
    "lb": "lbs pound pounds",
    "oz": "ounce ounces",
    "ft": "foot feet",
    "gal": "gallon gallons",
}
_SPELLINGS = {symbol: spellings for symbol, (_, _, spellings) in METRIC.items()} | OTHERS
SYMBOLS = {spelling: symbol for symbol, spellings in _SPELLINGS.items() for spelling in (symbol, *spellings.split())}
_TIME = {
    "d": "day days д дн дня дни день дней днях сут сутки суток",
    "h": "hr hrs hour hours ч час часа часы часов часах",
    "m": "min mins minute minutes м мин минута минуты минут минутах",
    "s": "sec secs second seconds с сек секунда секунды секунд секундах",
}
TIME_SYMBOLS = {spelling: symbol for symbol, spellings in _TIME.items() for spelling in (symbol, *spellings.split())}
CURRENCIES = frozenset(["usd", "eur", "gbp", "rub", "rur", "kzt", "byn", "uah", "cny", "руб", "р", "рублей", "тенге"])
AFTER_A_NUMBER = re.compile(r"(.{0,60}?[\d)])\s*([^\W\d_][\w. ]{0,20})")
WORD = re.compile(r"([^\W\d_]+)\.?")
FORMAT_CODES = re.compile(r'\[[^\]]*\]|[_*].|general|["\\]|(?<![^\W\d_])[0#?,.]+', re.IGNORECASE)


@lru_cache(maxsize=1024)
def symbol_of(unit: str) -> str:
    """One spelling for each known unit. Any other is trimmed."""
    return SYMBOLS.get(name_key(unit), unit.strip())


def ratio(unit: str, to: str) -> Decimal | None:
    """How many of `to` one `unit` is; None where they do not convert."""
    unit, to = symbol_of(unit), symbol_of(to)
    if unit in METRIC and to in METRIC and METRIC[unit][0] == METRIC[to][0]:
        return Decimal(METRIC[unit][1]) / Decimal(METRIC[to][1])
    return Decimal(1) if (name_key(unit) or unit) == (name_key(to) or to) else None


def split_unit(text: str) -> tuple[str, str | None]:
    """`12 kg` as its number and its unit. An unknown word stays, since `12 thousand` is not 12."""
    match = AFTER_A_NUMBER.fullmatch(text.strip())
    return (match[1], match[2]) if match and name_key(match[2]) in SYMBOLS else (text, None)


@lru_cache(maxsize=256)
def shown_beside(format: str) -> str:
    """The word that a number format such as `0" h"` shows with the number."""
    return FORMAT_CODES.sub("", format.partition(";")[0]).strip()


def with_time_symbols(text: str) -> str:
    """`2 ч 30 мин.` is `2 h 30 m`."""
    return WORD.sub(lambda word: TIME_SYMBOLS.get(word[1].lower(), word[0]), text)
