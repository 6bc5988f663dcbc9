from decimal import Decimal

import pytest

from reallot.errors import BadInput
from reallot.formats.spreadsheets import Options, read_table
from tests.support.sheets import faults, read

STOCK = "enterprise,resource,quantity\nA,cement,1234.5\nB,007,12\n"
CLEAN = [
    {"enterprise": "A", "resource": "cement", "quantity": Decimal("1234.5"), "keep": 0},
    {"enterprise": "B", "resource": "007", "quantity": 12, "keep": 0},
]


def quantities(*cells, separator=";", **options):
    rows = [f'A{separator}{index}{separator}"{cell}"' for index, cell in enumerate(cells)]
    text = "\n".join([separator.join(["enterprise", "resource", "quantity"]), *rows])
    return [str(record["quantity"]) for record in read("stock", text, **options)]


def requests_due(*cells):
    return "\n".join(["customer;resource;quantity;deadline", *(f"A;sand;1;{cell}" for cell in cells)])


def deadlines(*cells, **options):
    return [record["deadline"] for record in read("requests", requests_due(*cells), **options)]


@pytest.mark.parametrize(
    "data",
    [
        STOCK.encode("utf-8-sig"),
        STOCK.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        STOCK.encode("utf-16-be"),
        STOCK.replace("\n", "\r"),
        STOCK.rstrip(),
        STOCK.replace(",", "|"),
        STOCK.replace(",", ", "),
        STOCK.replace("\n", ",\n"),
        STOCK.replace("\n", "\n\n  \n,,\n"),
        "sep=;\n" + STOCK.replace(",", ";").replace(".", ","),
        "Stock, by enterprise; January\n\n" + STOCK,
        f"```csv\n{STOCK}```",
        STOCK.replace("\nB", "\nenterprise,resource,quantity\nB"),
        ' QUANTITY *,Phone,"Resource",Enterprise\n"1,234.50",5,cement, a \n12,6,007,b',
        ",enterprise,resource,quantity\n0,A,cement,1.2345E+03\n1,B,007,12.0\n",
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(data):
    assert read("stock", data) == CLEAN


def test_russian_excels_file_needs_no_option():
    text = "ID;Customer;Resource;Quantity;Deadline;Split;Duration\r\n"
    text += "Заявка №1;A;щебень;1\u00a0234,5;07.01.2030 8:00;ИСТИНА;1,5h\r\n"
    (request,) = read("requests", text.encode("cp1251"))
    assert request["lines"] == [{"resource": "щебень", "quantity": Decimal("1234.5")}]
    assert [request[name] for name in ("id", "deadline", "split", "duration")] == [
        "Заявка №1",
        "2030-01-07T05:00:00Z",
        True,
        5400,
    ]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *((name, "cp1251") for name in ("ЖБИ", "Цех 1", "ЦЕМЕНТ М500", "м3", "А Б", "КамАЗ", "ООО «Ромашка»", "Київ")),
        ("Майкоп, цемент и песок", "koi8-r"),
        ("Майкоп, цемент и песок", "cp866"),
        *((name, "cp1252") for name in ("Müller Straße", "Béton préfabriqué à Orléans", "Peña", "12 €")),
        ("Łódź", "cp1250"),
        (
            "水泥 沙子 钢筋 北京仓库 上海港口工地 中央仓库 山坡采石场 大桥工地 碎石 木材 玻璃 上午浇筑使用 紧急订单 "
            "请在中午之前送到 第一建筑公司 第二运输队 广州分公司 深圳项目部 混凝土 保温材料 电缆 油漆 管道 天津化工厂 "
            "南京材料供应中心 我们需要的时间",
            "gbk",
        ),
    ],
)
def test_a_code_page_is_worked_out_from_the_words_and_reported(name, encoding):
    data = f"id;name\nA;{name}\n".encode(encoding)
    assert read("enterprises", data) == [{"id": "A", "name": name}]
    assert read_table("enterprises", data, Options()).notes[0].cause.startswith("read as ")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Crème", "cp1252"), ("Plzeň", "cp1250"), ("水泥", "gbk"), ("Αθήνα", "cp1253"), ("서울", "cp949")],
)
def test_a_code_page_in_doubt_is_refused_until_the_option_names_it(name, encoding):
    data = f"id;name\nA;{name}\n".encode(encoding)
    (fault,) = faults("enterprises", data)
    assert fault.startswith("line 2: ")
    assert "`encoding` option" in fault
    assert read("enterprises", data, encoding=encoding) == [{"id": "A", "name": name}]


@pytest.mark.parametrize("case", [str, str.lower, str.upper])
@pytest.mark.parametrize(
    "name",
    ["Цех", "Песок", "Бетон М300", "Склад 2", "Кирпич", "Щебень, гравий", "ООО Ромашка", "Яхрома", "м3", "кг"],
)
def test_a_short_file_in_koi8_is_read_rightly_or_refused(name, case):
    data = f"id;name\nA;{case(name)}\n".encode("koi8-r")
    try:
        records = read("enterprises", data)
    except BadInput as refusal:
        assert "`encoding` option" in str(refusal)  # noqa: PT017
        records = read("enterprises", data, encoding="koi8-r")
    assert records == [{"id": "A", "name": case(name)}]


def test_one_stray_byte_does_not_turn_a_utf8_file_into_another_encoding():
    assert faults("enterprises", "id\nСклад\n".encode() + b"Caf\xe9")[0].startswith(
        "line 3: a character here is not UTF-8"
    )


@pytest.mark.parametrize("encoding", ["klingon", "rot13", "punycode", "unicode_escape", "\0"])
def test_an_encoding_that_is_none_is_refused(encoding):
    assert "is not a known encoding" in faults("enterprises", "id\nA", encoding=encoding)[0]


@pytest.mark.parametrize("cell", ["1 234,5", "1.234,5", "1,234.5", "1'234.5", "$1,234.50", "1234,5 €", "１２３４．５"])
def test_a_number_that_can_be_read_only_one_way_is_read(cell):
    assert quantities(cell) == ["1234.5"]


@pytest.mark.parametrize(
    ("cells", "options", "first"),
    [
        (["1,234", "0.5"], {}, "1234"),
        (["1,234", "0,5"], {}, "1.234"),
        (["1,234", "0,125"], {}, "1.234"),
        (["1,234", "1,000,000"], {}, "1234"),
        (["1.234", "2,5"], {}, "1234"),
        (["1.234"], {"separator": ","}, "1.234"),
        (["1,234"], {"decimal": "comma"}, "1.234"),
        (["1,234"], {"decimal": "point"}, "1234"),
    ],
)
def test_an_ambiguous_number_is_settled_by_its_column_or_the_option(cells, options, first):
    assert quantities(*cells, **options)[0] == first


@pytest.mark.parametrize("rows", ["A;a;1,234\nA;b;7", "A;a;1.234", "A;a;1,234\nA;b;0,5\nA;c;0.5"])
def test_a_number_that_nothing_settles_is_refused(rows):
    (fault,) = faults("stock", f"enterprise;resource;quantity\n{rows}")
    assert fault.startswith("row 2, column quantity: ")
    assert "it could be 1.234 or 1234" in fault


def test_a_cell_that_contradicts_an_option_is_refused():
    assert "does not have a decimal comma" in faults("stock", STOCK, decimal="comma")[0]
    assert "is not month-first" in faults("requests", requests_due("13/04/2030"), dates="month-first")[0]


def test_coordinates_are_never_thousands():
    assert read("enterprises", "id;lat;lon\nA;55,751;−37.617") == [{"id": "A", "lat": 55.751, "lon": -37.617}]


@pytest.mark.parametrize(
    "cell",
    [
        "2030-04-13T15:30:00+03:00",
        "2030-04-13 12:30 UTC",
        "2030/4/13 15:30",
        "13.04.30 15:30",
        "13/04/2030 15:30:00",
        "4/13/30 3:30\u202fPM",
        "13-Apr-30 15:30",
        "April 13, 2030, 3:30 pm",
    ],
)
def test_a_time_that_can_be_read_only_one_way_is_read(cell):
    assert deadlines(cell) == ["2030-04-13T12:30:00Z"]


def test_an_ambiguous_date_is_settled_by_its_column_or_the_option():
    assert deadlines("03/04/2030 12:00 AM", "13/04/2030 9:00")[0] == "2030-04-02T21:00:00Z"
    assert deadlines("03/04/2030 9:00", "04/13/2030")[0] == "2030-03-04T06:00:00Z"
    assert deadlines("03/04/2030 9:00", dates="month-first") == ["2030-03-04T06:00:00Z"]
    assert deadlines("03/04/2030", dates="day-first") == ["2030-04-03T21:00:00Z"]  # the end of that day


@pytest.mark.parametrize("cells", [["03/04/2030"], ["03-04-2030", "13-04-2030", "04-13-2030"], ["30/01/07"]])
def test_a_date_that_nothing_settles_is_refused(cells):
    (fault,) = faults("requests", requests_due(*cells))
    assert fault.startswith(f"row 2, column deadline: {cells[0]!r} is ambiguous")


def test_rows_that_share_an_id_are_one_request_and_rows_without_one_stand_alone():
    text = "id,customer,resource,quantity,priority\nr,A,sand,1,\n,B,sand,2,\nR ,,lime,3,URGENT\n,B,sand,4,\n"
    found = [(r["id"], r["priority"], [line["quantity"] for line in r["lines"]]) for r in read("requests", text)]
    assert found == [("r", "urgent", [1, 3]), ("request #2", "normal", [2]), ("request #3", "normal", [4])]


@pytest.mark.parametrize("cell", ['"sand: 1,5; M:500 = 2: 3"', '"{""sand"": 1.5, ""M:500 = 2"": 3}"'])
def test_prices_are_pairs_or_json(cell):
    (lane,) = read("lanes", f"supplier,customer,unit_costs\nA,B,{cell}")
    assert lane["unit_costs"] == {"sand": Decimal("1.5"), "M:500 = 2": 3}


def test_every_bad_row_is_listed_whichever_check_finds_it():
    rows = ["1,A,sand,1,", "1,B,lime,-2,", "", "2,Z,sand,1,", "3,A,#N/A,1,soon", "4,A,,1,", "5,A,sand,1,"]
    assert faults("requests", "\n".join(["Orders", "id,customer,resource,quantity,priority", *rows])) == [
        "row 4, column customer: is 'B', and row 3 has 'A'; rows that share an id are one request",
        "row 4, column quantity: must not be negative, and is '-2'",
        "row 6, column customer: unknown enterprise 'Z'",
        "row 7, column resource: holds the spreadsheet error '#N/A'; mend its formula",
        "row 7, column priority: must be urgent, normal or low, not 'soon'",
        "row 8, column resource: this field is required",
    ]


def test_a_field_that_a_later_row_gives_is_blamed_on_that_row():
    text = "id,customer,resource,quantity,priority,costs\n1,A,sand,1,,\n1,,lime,1,soon,\n1,,clay,1,,cheap\n"
    places = [fault.partition(":")[0] for fault in faults("requests", text)]
    assert places == ["row 3, column priority", "row 4, column costs"]


WINDOWS = "id,supplier,start,end\n1,A,2030-01-07 08:00,2030-01-07 12:00\n"


@pytest.mark.parametrize(
    ("table", "text", "message"),
    [
        ("stock", "", "the table is empty; the columns of stock are enterprise, resource, quantity"),
        ("stock", "A,cement,1", "no row names the columns"),
        ("stock", "enterprise,resource\n", "row 1, column quantity: this column is missing"),
        ("stock", "enterprise,resource,quantity,Quantity\n", "row 1, column D: 'quantity' is named twice"),
        ("requests", "customer,resource,quantity,dedline\n", "row 1, column D: unknown column 'dedline'; did you mean"),
        ("lanes", "supplier,customer,Duration (weeks)\n", "row 1, column C: unknown column 'Duration (weeks)'"),
        ("stock", STOCK + "A,sand,12,5\n", "row 4, column D: has a value under no column name"),
        ("lanes", "supplier,customer,cost,unit_cost\nA,B,12,5,\n", "row 2: has 5 cells, and the header has 4"),
        ("lanes", "supplier,customer,cost,unit_cost\nA,B,12,5\nB,A,1", "row 3: the file ends in the middle"),
        ("stock", STOCK + 'A,"sand,1\nA,lime,1\n', "row 4: a quote is never closed"),
        ("stock", STOCK + 'A,"Grade" 5,1\n', "row 4: text follows a closing quote"),
        ("stock", STOCK + "A,Total,5\n", "row 4: this looks like a row of totals"),
        (
            "stock",
            STOCK + "a,CEMENT,1\n",
            "row 4, column resource: enterprise 'A' and resource 'cement' is repeated: row 2",
        ),
        ("lanes", "supplier,customer,unit_costs\nA,B,sand: -1", "row 2, column unit_costs: sand: must not be negative"),
        ("windows", WINDOWS + "2,A,2030-01-07 11:00,2030-01-07 13:00", "row 3: window '2' overlaps window '1'"),
        ("windows", WINDOWS.replace(",A,", ",B,"), "row 2, column start: 2030-01-07T08:00:00 has no offset"),
        ("windows", WINDOWS.replace("01-07 12", "02-30 12"), "row 2, column end: must be a time"),
    ],
)
def test_a_fault_is_given_its_row_its_column_and_its_cause(table, text, message):
    assert faults(table, text)[0].startswith(message)


def test_an_unknown_enterprise_is_not_also_blamed_for_its_timezone():
    assert faults("windows", WINDOWS.replace(",A,", ",Z,")) == ["row 2, column supplier: unknown enterprise 'Z'"]


def test_a_flood_of_faults_is_cut_off_and_says_so():
    found = faults("stock", "enterprise,resource,quantity\n" + "A,sand,x\n" * 10_100)
    assert (len(found), found[-1]) == (10_001, "checking stopped at 10,000 faults")
