"""A program: an .xls or .ods workbook on standard input, and its cells as JSON on standard output.

Calamine lays each sheet out in full and aborts when memory is refused, so a small file could end the process that calls
it. It therefore runs in one of its own, with limits. This file imports nothing of Reallot, so that it starts at once.
"""

from __future__ import annotations

import io
import json
import sys
from contextlib import suppress
from datetime import date, time, timedelta

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

MAX_MEMORY = 768 * 2**20
HAS_PASSWORD, TOO_LARGE = 3, 4  # exit codes


def _limit_memory() -> None:
    with suppress(ImportError, ValueError, OSError):  # Windows and macOS set no such limit
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))


def _plain(value: object) -> object:
    """A date is `{"date": ISO}`, and a time or a duration `{"seconds": N}`."""
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second, microseconds=value.microsecond)
    if isinstance(value, timedelta):
        return {"seconds": round(value.total_seconds())}
    return {"date": value.isoformat()} if isinstance(value, date) else value


def main(most_cells: int, most_characters: int) -> int:
    _limit_memory()
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    except PasswordError:
        return HAS_PASSWORD
    sheets = {}
    for name in (one.name for one in book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet):
        sheet, rows = book.get_sheet_by_name(name), []
        for number, values in enumerate(sheet.to_python(skip_empty_area=False), 1):
            cells = [(column, _plain(value)) for column, value in enumerate(values) if str(value).strip()]
            most_cells -= len(cells)
            most_characters -= sum(len(value) for _, value in cells if isinstance(value, str))
            if min(most_cells, most_characters) < 0:
                return TOO_LARGE
            rows += [(number, cells)] if cells else []
        merged = [(top + 1, bottom + 1, left) for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()]
        sheets[name] = {"rows": rows, "merged": merged}
    sys.stdout.write(json.dumps(sheets))
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
