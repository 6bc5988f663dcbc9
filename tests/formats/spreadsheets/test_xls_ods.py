"""Workbooks of the older Excel and of OpenDocument. Both kinds are put together here, record by record."""

import struct
from decimal import Decimal

import pytest

from reallot.formats.spreadsheets import Options, read_files
from tests.support.sheets import faults, notes, parts_of, read, workbook, zipped

HEADER = ["Склад", "resource", "quantity"]
SAND = [{"enterprise": "A", "resource": "sand", "quantity": Decimal("2.5"), "keep": 0}]
END_OF_CHAIN, FREE = 0xFFFFFFFE, 0xFFFFFFFF


def record(kind, body=b""):
    return struct.pack("<HH", kind, len(body)) + body


def xls_cell(row, column, value):
    place = struct.pack("<HHH", row, column, 0)
    if value == "#N/A":
        return record(0x205, place + b"\x2a\x01")
    if isinstance(value, str):
        return record(0x204, place + struct.pack("<HB", len(value), 1) + value.encode("utf-16-le"))
    return record(0x203, place + struct.pack("<d", value))


def xls(rows, more=b""):
    """BIFF8 records, in a compound file of one stream."""

    def begin(kind):
        return record(0x809, struct.pack("<HH12x", 0x600, kind))

    def head(length):
        return begin(5) + record(0x85, struct.pack("<IHBB", length, 0, 1, 0) + b"S") + record(0x0A)

    def entry(name, kind, child, start, size):
        named = struct.pack("<64sHBB", name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1)
        return named + struct.pack("<III36xIQ", FREE, FREE, child, start, size)

    cells = b"".join(xls_cell(r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row))
    stream = (head(len(head(0))) + begin(0x10) + cells + more + record(0x0A)).ljust(4096, b"\0")
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack("<16x5H10x", 0x3E, 3, 0xFFFE, 9, 6)
    header += struct.pack("<9I", 1, 1, 0, 4096, END_OF_CHAIN, 0, END_OF_CHAIN, 0, 0)
    chains = struct.pack("<10I", 0xFFFFFFFD, END_OF_CHAIN, *range(3, 10), END_OF_CHAIN)
    directory = entry("Root Entry", 5, 1, END_OF_CHAIN, 0) + entry("Workbook", 2, FREE, 2, len(stream))
    return header.ljust(512, b"\xff") + chains.ljust(512, b"\xff") + directory.ljust(512, b"\0") + stream


def ods_cell(value, shown=None, more=""):
    typed = (
        'office:value-type="string"' if isinstance(value, str) else f'office:value-type="float" office:value="{value}"'
    )
    return f"<table:table-cell {typed} {more}><text:p>{shown or value}</text:p></table:table-cell>"


def ods(rows, more=""):
    """A cell is a value, or XML."""
    lines = ("".join(cell if str(cell).startswith("<") else ods_cell(cell) for cell in row) for row in rows)
    table = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines) + more
    content = f'<office:document-content><table:table table:name="S">{table}</table:table></office:document-content>'
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


@pytest.mark.parametrize("make", [xls, ods])
def test_a_table_is_read(make):
    assert read("stock", make([["Stock"], [], HEADER, ["A", "sand", 2.5]])) == SAND


def test_an_ods_cell_is_read_as_it_is_shown_and_holds_for_the_rows_that_it_spans():
    day = '<table:table-cell office:value-type="date" office:date-value="2030-01-07"/>'
    spanning = ods_cell("urgent", more='table:number-rows-spanned="2"')
    rows = [
        ["priority", "customer", "resource", "quantity", "duration", "deadline"],
        [spanning, "A", ods_cell(7, "007"), 1, ods_cell(3, "3 h"), day],
        ["<table:covered-table-cell/>", "A", "sand", 1],
    ]
    first, second = read("requests", ods(rows))
    assert (first["lines"][0]["resource"], first["duration"], first["deadline"]) == (
        "007",
        10_800,
        "2030-01-07T21:00:00Z",
    )
    assert second["priority"] == "urgent"


def test_a_number_for_a_name_in_xls_gets_a_note():
    assert "007 may be 7" in notes("stock", xls([HEADER, ["A", 7, 1]]))[-1]


@pytest.mark.parametrize(
    ("make", "error"),
    [(xls, "#N/A"), (ods, ods_cell("", "#N/A", 'office:string-value="" calcext:value-type="error"'))],
    ids=["xls", "ods"],
)
def test_an_error_is_not_taken_for_an_empty_cell(make, error):
    (fault,) = faults("lanes", make([["supplier", "customer", "cost"], ["A", "B", error]]))
    assert fault.startswith("row 2, column cost: holds a spreadsheet error")


def repeated(cell):
    cell = cell.replace("<table:table-cell", '<table:table-cell table:number-columns-repeated="16000"')
    return f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>'


@pytest.mark.parametrize(
    "book",
    [
        xls([HEADER])[:700],
        xls([HEADER], xls_cell(65_535, 65_535, 1.0)),
        ods([HEADER], repeated(ods_cell(1))),
        ods([HEADER], repeated('<table:table-cell office:value-type="float" office:value="1"/>')),
        ods([HEADER], "<table:table-row>"),
        b"<html><table><tr><td>enterprise</td></tr></table></html>",
    ],
    ids=["cut short", "far corner", "repeated text", "repeated numbers", "unclosed", "web page"],
)
def test_a_damaged_or_swollen_workbook_is_refused_with_advice(book):
    (fault,) = faults("stock", book)
    assert "save it" in fault or "send it in parts" in fault


def test_an_empty_style_attribute_is_no_damage():
    parts, sheet = parts_of(workbook({"S": [HEADER, ["A", "sand", 2.5]]})), "xl/worksheets/sheet1.xml"
    assert read("stock", zipped(parts | {sheet: parts[sheet].replace(b"<c ", b'<c s="" ')})) == SAND


def test_each_file_of_a_folder_is_read_or_named():
    lanes = xls([["supplier", "customer"], ["A", "B"]])
    files = {"enterprises.csv": b"id\nA\nB", "enterprises.xls": b"", "lanes.xls": lanes, "stock.pdf": b"", "x.csv": b""}
    contents = read_files({name: data.__bytes__ for name, data in files.items()}, Options())
    assert sorted(note.place for note in contents.notes) == ["enterprises.xls", "stock.pdf", "x.csv"]
    assert len(contents.use(lambda written: written.lanes)) == 1
