import tracemalloc
from datetime import date, datetime, time
from decimal import Decimal

import pytest

from tests.support.sheets import faults, parts_of, read, workbook, zipped

HEADER = ["enterprise", "resource", "quantity"]
STOCK = [HEADER, ["A", "sand", 2]]
REQUESTS = ["customer", "resource", "quantity", "deadline", "duration", "split"]
SHEET = "xl/worksheets/sheet1.xml"


def stock_with(resource="sand", quantity=2):
    return workbook({"Sheet1": [HEADER, ["A", resource, quantity]]})


def with_rows(xml):
    """The stock workbook with more XML after its last row."""
    parts = parts_of(stock_with())
    return zipped(parts | {SHEET: parts[SHEET].replace(b"</sheetData>", xml + b"</sheetData>")})


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ("007", "007"),
        ("1E5", "1E5"),
        (7, "7"),
        ((7, "000"), "007"),
        ((90.75, "0.000"), "90.750"),
        (('="a"&1', "a1"), "a1"),
    ],
)
def test_an_id_is_what_its_cell_shows(cell, text):
    assert read("stock", stock_with(resource=cell))[0]["resource"] == text


@pytest.mark.parametrize(
    ("cell", "quantity"), [(("=0.1+0.2", 0.1 + 0.2), "0.3"), (1.234, "1.234"), ((2.5, '0 "days"'), "2.5")]
)
def test_a_number_is_its_value_without_binary_residue(cell, quantity):
    assert read("stock", stock_with(quantity=cell))[0]["quantity"] == Decimal(quantity)


@pytest.mark.parametrize("date_1904", [False, True])
def test_dates_times_and_flags_are_read_from_typed_cells(date_1904):
    rows = [
        ["A", "sand", 1, (datetime(2030, 4, 3, 8, 20), 22), (time(1, 30), "h:mm"), True],
        ["A", "sand", 1, (date(2030, 4, 3), "dd.mm.yyyy"), (1.25, "[h]:mm"), 0],
        ["A", "sand", 1, (date(2030, 4, 3), "yyyy-mm-dd hh:mm"), 600, "yes"],
    ]
    found = read("requests", workbook({"Sheet1": [REQUESTS, *rows]}, date_1904=date_1904))
    assert [(r["deadline"], r["duration"], r["split"]) for r in found] == [
        ("2030-04-03T05:20:00Z", 5400, True),
        ("2030-04-03T21:00:00Z", 30 * 3600, False),
        ("2030-04-02T21:00:00Z", 600, True),
    ]


def test_a_cell_merged_over_rows_holds_for_each_of_them():
    rows = [["priority", *REQUESTS[:3]], ["urgent", "A", "sand", 1], [None, "B", "sand", 2], [None, "B", "sand", 3]]
    found = read("requests", workbook({"Sheet1": rows}, merged=["A2:A3"]))
    assert [request["priority"] for request in found] == ["urgent", "urgent", "normal"]


def test_inline_text_in_runs_and_with_no_references_is_read():
    text = b'<c t="inlineStr"><is><r><t>li</t></r><r><t>me</t></r><rPh><t>guide</t></rPh></is></c>'
    book = with_rows(b'<row><c t="str"><v>B</v></c>' + text + b"<c><v>3</v></c></row>")
    assert read("stock", book)[1] == {"enterprise": "B", "resource": "lime", "quantity": 3, "keep": 0}


@pytest.mark.parametrize(
    "sheets",
    [
        {"Notes": [["About the quantity"]], "Data": [["Stock"], [], *([None, *row] for row in STOCK)]},
        {"Old": [HEADER, ["A", "sand", 9]], " STOCK": STOCK},
    ],
)
def test_the_sheet_is_found_by_its_name_or_else_by_its_columns(sheets):
    assert read("stock", workbook(sheets)) == [{"enterprise": "A", "resource": "sand", "quantity": 2, "keep": 0}]


@pytest.mark.parametrize(
    ("book", "message"),
    [
        (stock_with(quantity=("=NA()", "#N/A")), "row 2, column quantity: holds the spreadsheet error '#N/A'"),
        (stock_with(quantity=("=1+1", "")), "row 2, column quantity: holds a formula with no result"),
        (
            stock_with(quantity=(date(2030, 5, 1), "d-mmm")),
            "row 2, column quantity: the spreadsheet has made this a date",
        ),
        (stock_with(resource=(1e5, "0.00E+00")), "row 2, column resource: the spreadsheet has made this the number"),
        (stock_with(resource=12345678901234567), "row 2, column resource: the spreadsheet has made this the number"),
        (workbook({"One": STOCK, "Two": STOCK}), "the sheets 'One', 'Two' all have the columns of stock"),
        (workbook({"One": [["a"]], "Two": [["b"]]}), "no sheet has the columns of stock"),
        (stock_with()[:-200], "this workbook is damaged or cut short"),
        (zipped({"letter.xml": "<a/>"}), "this workbook is damaged or cut short, or is not XLSX"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "this workbook is damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_truly_is_refused_with_its_cause(book, message):
    assert faults("stock", book)[0].startswith(message)


def shared_text_used_often():
    parts = parts_of(with_rows(b'<row><c t="s"><v>3</v></c></row>' * 1000))
    return zipped(
        parts | {"xl/sharedStrings.xml": parts["xl/sharedStrings.xml"].replace(b">A<", b">%b<" % (b"A" * 10**5))}
    )


def entities():
    parts = parts_of(stock_with())
    return zipped(parts | {SHEET: b'<!DOCTYPE a [<!ENTITY b "bb">]><worksheet>&b;</worksheet>'})


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: with_rows(b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'), "row 1048576, column XFD: has a"),
        (lambda: with_rows(b" " * 2**26), "the workbook unpacks to more than 64 MB"),
        (shared_text_used_often, "the input is larger than 64 MB"),
        (lambda: with_rows(b"<a>" * 10**6), "this workbook is damaged"),
        (lambda: with_rows(b"<a %b/>" % b" ".join(b'a%d=""' % n for n in range(300_000))), "this workbook is damaged"),
        (entities, "this workbook is damaged"),
    ],
)
def test_a_small_file_that_stands_for_a_huge_one_is_refused_in_little_memory(make, message):
    book = make()
    tracemalloc.start()
    found = faults("stock", book)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found[0].startswith(message)
    assert peak < 16 * 2**20
