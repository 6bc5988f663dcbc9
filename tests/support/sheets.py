"""Tables as files, and reading them with two known enterprises behind them."""

import io
from functools import partial
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
import xlsxwriter

from reallot.errors import UserError
from reallot.formats.scenario import standalone
from reallot.formats.spreadsheets import Options, read_files, read_table
from reallot.schemas.scenario import scenario_form

ENTERPRISES = b"id,timezone\nA,Europe/Moscow\nB,\n"


def scenario_of(files, **options):
    readers = {name: partial(bytes, data.encode() if isinstance(data, str) else data) for name, data in files.items()}
    return read_files(readers, Options(**options)).use(partial(standalone, now=0))


def read(table, data, **options):
    """The table's records, as the API shows them."""
    return scenario_form(scenario_of({"enterprises": ENTERPRISES, table: data}, **options))[table]


def notes(table, data, **options):
    contents = read_table(table, data.encode() if isinstance(data, str) else data, Options(**options))
    return list(map(str, contents.notes))


def faults(table, data, **options):
    with pytest.raises(UserError) as raised:
        read(table, data, **options)
    return [str(fault).removeprefix(table).lstrip(",: ") for fault in raised.value.faults]


def workbook(sheets, merged=(), **options):
    """A cell is a value, a (value, number format) pair, or a ("=formula", result) pair."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, **options}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for cells in merged:
                sheet.merge_range(cells, "")
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    if not isinstance(cell, tuple):
                        sheet.write(row, column, cell)
                    elif str(cell[0]).startswith("="):
                        sheet.write_formula(row, column, cell[0], None, cell[1])
                    else:
                        sheet.write(row, column, cell[0], book.add_format({"num_format": cell[1]}))
    return file.getvalue()


def parts_of(book):
    with ZipFile(io.BytesIO(book)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()
