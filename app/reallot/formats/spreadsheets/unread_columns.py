"""A column that is not read gets a note. One that could change the plan is refused until the user says what it is."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from difflib import SequenceMatcher
from itertools import islice

from reallot.errors import Fault
from reallot.formats.spreadsheets import vocabulary
from reallot.formats.spreadsheets.dates import is_clock_time, is_date
from reallot.formats.spreadsheets.header import Header
from reallot.formats.spreadsheets.layout import ONLY_IN_TABLES, UNIT, Layout, keys_of, name_key, words_of
from reallot.formats.spreadsheets.measures import SYMBOLS, split_unit, with_time_symbols
from reallot.formats.spreadsheets.numbers import readings
from reallot.formats.spreadsheets.sheet import Cell, Number, Row, as_shown
from reallot.formats.spreadsheets.words import PRIORITIES
from reallot.schemas.values import CLOCK_DURATION, WORDY_DURATION, shown

UNKNOWN = "not read, since its name is not known"
LIKENESS = 0.75
SAMPLED_CELLS = 200
HARMLESS_HEADINGS = keys_of(vocabulary.HARMLESS_HEADINGS)
WITH_A_STATUS = ("stock", "lanes", "windows", "requests")
DEGREES = re.compile(r"-?1?\d?\d[.,]\d+")
NEVER_SUGGESTED = ("name", "note", "address", "contact", "created_at", "as_of")


def check_unread(layout: Layout, header: Header, rows: Sequence[Row]) -> None:
    """Adds a fault to the header for each column that must not be passed over unasked."""
    absent = [name for name in layout.columns if name not in (*header.columns.values(), *NEVER_SUGGESTED)]
    for index in header.unread:
        heading = header.heading(index)
        if index in header.chosen or index in header.in_doubt or _is_harmless(layout, heading):
            continue
        cells = list(islice(dict.fromkeys(row.cells[index] for row in rows if index in row.cells), SAMPLED_CELLS))
        if rows and not cells:
            continue
        skip = shown(f"{heading}=-")
        if meant := _may_mean(layout, header, index, absent, cells):
            header.suggested.add(meant)
            remedy = f"Say so with the `columns` option, {shown(f'{heading}={meant}')}, or pass over it with {skip}"
            header.refuse(index, f"unknown column {shown(heading)}; did you mean {meant!r}? {remedy}")
        elif _qualifies_the_rows(layout.table, header, index, cells):
            remedy = f"work it into the other columns if it should, and pass over it with the `columns` option, {skip}"
            header.refuse(index, f"unknown column {shown(heading)} could change the plan; {remedy}")


def column_notes(header: Header) -> Iterator[Fault]:
    """How each column was read, unless by its own name."""
    for index in sorted({*header.row.cells, *header.chosen} - header.exact):
        if column := header.columns.get(index):
            note = f"read as {column!r}" + (f", in {header.units[index]}" if index in header.units else "")
        elif index in header.chosen:
            note = "not read, as the `columns` option says"
        elif (winner := header.outranked.get(index)) is not None:
            note = f"not read, since {shown(header.heading(winner))} gives the {header.columns[winner]}"
        else:
            note = UNKNOWN
        yield Fault(f"column {shown(header.heading(index))}", note)


def _is_harmless(layout: Layout, heading: str) -> bool:
    key = name_key(heading)
    is_listed = key in HARMLESS_HEADINGS or key in map(name_key, layout.withheld)
    return is_listed or _has_word(heading, vocabulary.HARMLESS_WORDS)


def _may_mean(layout: Layout, header: Header, index: int, absent: list[str], cells: list[Cell]) -> str | None:
    heading, table = header.heading(index), layout.table
    telling = vocabulary.TELLING_WORDS.get(table, {})
    if table == "lanes" and "transit" not in absent and not _resembles(heading, "duration"):
        absent = [name for name in absent if name != "duration"]
    if _has_word(heading, vocabulary.INCIDENTAL_WORDS):
        absent, cells = [name for name in absent if name != "id"], []
    by_word = (name for name in absent if _has_word(heading, telling.get(name, "")))
    if index in header.outranked:
        return next(by_word, None)
    names_an_order = all(not set(words.split()).isdisjoint(words_of(heading)) for words in vocabulary.ORDER_WORDS)
    if table == "requests" and "id" in absent and names_an_order:
        return "id"
    by_name = (name for name in absent if name not in ONLY_IN_TABLES.get(table, ()) and _resembles(heading, name))
    by_cells = (
        name
        for name, fits in TELLING_CELLS.get(table, {}).items()
        if name in absent and cells and all(map(fits, cells))
    )
    return next(by_name, None) or next(by_word, None) or next(by_cells, None)


def _qualifies_the_rows(table: str, header: Header, index: int, cells: list[Cell]) -> bool:
    """Whether it changes what the columns that are read mean: a surcharge, a status, or a part that is not free."""
    heading = header.heading(index)
    if index in header.outranked or all(map(_is_zero, cells)):
        return False
    if table == "stock" and _has_word(heading, vocabulary.SET_ASIDE_WORDS):
        usual = [i for i, name in header.columns.items() if name == "quantity" and i not in header.exact]
        return any(not _has_word(header.heading(i), "availab free доступ свобод") for i in usual)
    if _has_word(heading, "status state type quality статус состояни качеств") and table in WITH_A_STATUS:
        return any(name_key(cell).startswith(tuple(vocabulary.VOID_STATUSES.split())) for cell in cells)
    if table == "requests" and _has_word(heading, vocabulary.TIMING_WORDS) and all(map(_is_timing, cells)):
        return True
    return _has_word(heading, vocabulary.ADDING_WORDS.get(table, ""))


def _has_word(heading: str, starts: str) -> bool:
    return any(word.startswith(tuple(starts.split())) for word in words_of(heading))


def _resembles(heading: str, column: str) -> bool:
    """As `dedline` and `Supplier name` do. `Keeper` is not like `keep`."""
    key, wanted = name_key(heading), name_key(column)
    if wanted in words_of(heading) or (len(wanted) > len("keep") and key.startswith(wanted)):
        return True
    return len(key) <= 1.4 * len(wanted) and SequenceMatcher(None, key, wanted).ratio() >= LIKENESS


def _is_number(cell: Cell) -> bool:
    return isinstance(cell, Number) or (isinstance(cell, str) and bool(readings(split_unit(cell)[0])))


def _is_zero(cell: Cell) -> bool:
    return not cell.value if isinstance(cell, Number) else isinstance(cell, str) and not cell.strip("0., ")


def _is_date(cell: Cell) -> bool:
    return isinstance(cell, date) or (isinstance(cell, str) and is_date(cell))


def _is_degrees(cell: Cell) -> bool:
    return bool(DEGREES.fullmatch(as_shown(cell)))


def _is_timing(cell: Cell) -> bool:
    return _is_date(cell) or isinstance(cell, timedelta) or (isinstance(cell, str) and is_clock_time(cell))


def _is_duration(cell: Cell) -> bool:
    text = with_time_symbols(cell.strip().lower()) if isinstance(cell, str) else "?"
    return isinstance(cell, timedelta) or bool(WORDY_DURATION.fullmatch(text) or CLOCK_DURATION.fullmatch(text))


def _is_unit(cell: Cell) -> bool:
    return name_key(cell) in SYMBOLS


# A column of only such cells may be this field, whatever its heading.
TELLING_CELLS: dict[str, dict[str, Callable[[Cell], bool]]] = {
    "enterprises": {"lat": _is_degrees},
    "resources": {UNIT: _is_unit},
    "stock": {"quantity": _is_number, UNIT: _is_unit},
    "lanes": {"cost": _is_number, "duration": _is_duration},
    "schedules": {"first": _is_date},
    "receiving": {"first": _is_date},
    "requests": {"deadline": _is_date, "priority": lambda cell: name_key(cell) in PRIORITIES, UNIT: _is_unit},
}
