"""Rows and cells as ERPs write them: lots, totals, units, and their own ways with numbers and dates."""

from datetime import datetime, time
from decimal import Decimal

import pytest

from reallot.formats.spreadsheets import write_table
from tests.support.sheets import ENTERPRISES, faults, notes, read, scenario_of, workbook

STOCK = "enterprise,resource,quantity\n"
ORDERS = "id,customer,resource,quantity,deadline\n"


def held(text):
    return {(item["enterprise"], item["resource"]): str(item["quantity"]) for item in read("stock", text)}


def test_lots_are_added_up_before_a_negative_balance_becomes_0():
    text = "enterprise,resource,Bin,quantity,keep\nA,sand,1,5,2\nB,sand,1,(4),\na,Sand,2,3-,2\nA,sand,3,0.5,"
    assert [(item["quantity"], item["keep"]) for item in read("stock", text)] == [(Decimal("2.5"), 2), (0, 0)]
    assert notes("stock", text)[1:] == [
        "rows 2, 4, 5: added up by enterprise and resource, since they differ in another column",
        "row 3: a negative balance is read as 0",
    ]


@pytest.mark.parametrize(
    ("column", "values", "message"),
    [("Lot", ("1", "2", "1"), "row 4, column resource"), ("Date", ("1.1.2030", "2.1.2030"), "row 3, column resource")],
)
def test_a_repeated_lot_and_a_count_of_another_day_are_not_added_up(column, values, message):
    text = f"{column},{STOCK}" + "\n".join(f"{value},A,sand,5" for value in values)
    (fault,) = faults("stock", text)
    assert fault.startswith(message)


@pytest.mark.parametrize(
    "total",
    [
        "A,Total,7",
        "A,ИТОГО:,7",
        "A,Итого по складу,7",
        "A,Sub-total,7",
        "A,Total A,7",
        "A Total,,7",
        ",Всего,7",
        "*,,7",
    ],
)
def test_a_row_of_totals_is_passed_over_with_a_note(total):
    text = f"{STOCK}B,lime,1\nA,sand,3\nA,lime,4\n{total}\nB,Grand total,8"
    assert held(text) == {("B", "lime"): "1", ("A", "sand"): "3", ("A", "lime"): "4"}
    assert notes("stock", text) == ["rows 5, 6: passed over as totals"]


@pytest.mark.parametrize("row", ["A,Total,9", "A,Total bulk goods,7"])
def test_what_may_be_a_total_is_refused(row):
    assert "looks like a row of totals" in faults("stock", f"{STOCK}A,sand,3\nA,lime,4\n{row}")[0]


def test_a_last_row_of_sums_is_no_resource():
    assert [one["id"] for one in read("resources", "id,name,value\nsand,Sand,3\nlime,Lime,4\nTotal,,7")] == [
        "sand",
        "lime",
    ]
    assert len(read("enterprises", "id,name\nC,Shell\nTotal,Total SA")) == 2


def test_a_resource_may_be_called_total():
    assert list(held(f"{STOCK}A,Total Quartz 9000,3\nA,'Total',3")) == [("A", "Total Quartz 9000"), ("A", "Total")]


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_awkward_names_come_back_from_an_export(format):
    names = ["M 500", "M\u00a0500", "M  500", "Total", "'Total'", "'x'"]
    file = write_table("stock", [{"enterprise": "A", "resource": name, "quantity": 1} for name in names], format)
    assert [resource for _, resource in held(file)] == names


def test_names_that_differ_in_their_spaces_are_one():
    files = {"enterprises": "id\nSite\u00a01\nB", "stock": f"{STOCK}Site  1,M\u00a0500,1\nB,\u200bM 500,1"}
    assert [(s.enterprise, s.resource) for s in scenario_of(files).stock] == [("Site 1", "M 500"), ("B", "M 500")]


@pytest.mark.parametrize(
    "data",
    [
        "enterprise,resource,quantity,unit\nA,sand,2,t\nB,sand,500,KG",
        "enterprise;resource;quantity\nA;sand;2,0 тн\nB;sand;500кг.",
        "enterprise,resource,Qty (t)\nA,sand,2\nB,sand,500 kg",
        workbook(
            {"S": [STOCK.strip().split(","), ["A", "sand", (2, '0" t"')], ["B", "sand", (500, "#,##0\\ \\k\\g")]]}
        ),
    ],
    ids=range(4),
)
def test_metric_units_are_converted_to_the_first(data):
    assert held(data) == {("A", "sand"): "2", ("B", "sand"): "0.5"}


@pytest.mark.parametrize(
    ("first", "second"), [("2 t", "5 m3"), ("2 pcs", "1 box"), ("2 tons", "500 kg"), ("2 kg", "5 thousand")]
)
def test_any_other_clash_of_units_is_refused(first, second):
    (fault,) = faults("stock", f"{STOCK}A,sand,{first}\nB,sand,{second}")
    assert fault.startswith("row 3, column quantity: ")


def test_a_folders_tables_share_the_unit_in_the_resources_record():
    tables = {"requests": f"{ORDERS}1,A,sand,1 t,", "stock": f"{STOCK}A,sand,2 t", "resources": "id,unit\nSand,кг"}
    scenario = scenario_of({"enterprises": ENTERPRISES, **tables})
    assert (scenario.stock[0].quantity, scenario.requests[0].lines[0].quantity) == (2000 * 10**6, 1000 * 10**6)


def test_numbers_are_rounded_with_a_note_only_beyond_noise():
    text = f"{STOCK}A,a,0.7000000000000001\nA,b,0.33333333\nA,c,-1.1e-16"
    assert list(held(text).values()) == ["0.7", "0.333333", "0"]
    assert notes("stock", text) == ["row 3: rounded to 6 decimal places"]


def test_an_order_becomes_a_request_for_each_deadline_and_loses_its_lines_of_0():
    text = f"{ORDERS}7,A,clay,0,2030-01-05\n7,,sand,1,2030-01-07\n7,,lime,2,09.01.2030\n7,,rock,3,\n8,A,sand,0,"
    found = [(r["id"], r["customer"], r["deadline"][:10], len(r["lines"])) for r in read("requests", text)]
    assert found == [("7/2030-01-07", "A", "2030-01-07", 1), ("7/2030-01-09", "A", "2030-01-09", 2)]
    assert [note.partition(":")[0] for note in notes("requests", text)] == ["rows 2, 6", "rows 3, 4"]


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        (["07.01.2030 0:00:00", "08.01.2030"], "2030-01-07T21:00:00Z"),
        (["1/17/2030 12:00 AM"], "2030-01-17T21:00:00Z"),
        ([(datetime(2030, 1, 7), "d/m/yy h:mm")], "2030-01-07T21:00:00Z"),
        ([20300107], "2030-01-07T21:00:00Z"),
        (["07.01.2030 24:00"], "2030-01-07T21:00:00Z"),
        (["07.01.2030 0:00", "08.01.2030 9:00"], "2030-01-06T21:00:00Z"),
        (["2030-01-07T00:00:00Z"], "2030-01-07T00:00:00Z"),
        (["20300107 093000"], "2030-01-07T06:30:00Z"),
    ],
)
def test_deadlines_that_are_all_at_midnight_are_dates(cells, first):
    book = workbook({"S": [["customer", "resource", "quantity", "deadline"], *(["A", "x", 1, c] for c in cells)]})
    assert read("requests", book)[0]["deadline"] == first


@pytest.mark.parametrize(
    "data",
    [
        "supplier,date,start,end\nA,2030-01-07,22:00,6:00",
        "Склад;Дата;С;По\nA;07.01.2030;10:00 PM;06:00:00",
        "supplier,Start date,Start time,End date,End time\nA,20300107,22:00,20300108,06:00",
        "supplier,start,end\nA,2030-01-07 22:00,06:00",
        workbook({"S": [["site", "day", "from", "to"], ["A", "7.1.2030", (time(22), "h:mm"), (time(6), "h:mm")]]}),
    ],
    ids=range(5),
)
def test_a_window_may_have_its_date_apart_from_its_times(data):
    (window,) = read("windows", data)
    assert (window["start"], window["end"]) == ("2030-01-07T19:00:00Z", "2030-01-08T03:00:00Z")


def test_a_time_with_no_date_is_refused():
    assert "needs a date with it" in faults("windows", "supplier,start,end\nA,8:00,9:00")[0]


@pytest.mark.parametrize(
    ("cell", "seconds"),
    [("1 ч 30 мин.", 5400), ("2 сут", 172_800), ((1.5, '0.0" hrs"'), 5400), ((2, "0\\ \\д\\н\\."), 172_800), (45, 45)],
)
def test_a_duration_is_what_its_cell_shows(cell, seconds):
    book = workbook({"S": [["supplier", "customer", "duration"], ["A", "B", cell]]})
    assert read("lanes", book)[0]["duration"] == seconds
    assert ["read as seconds" in note for note in notes("lanes", book)] == [True] * (cell == 45)


def test_small_bare_numbers_under_a_usual_heading_are_not_taken_for_seconds():
    assert "would be seconds" in faults("lanes", "from,to,Lead time\nA,B,3")[0]


@pytest.mark.parametrize(
    ("cell", "zone"),
    [("UTC+3", "Etc/GMT-3"), ("GMT -05:00", "Etc/GMT+5"), ("мск+2", "Etc/GMT-5"), ("MSK", "Europe/Moscow")],
)
def test_an_offset_is_a_zone(cell, zone):
    assert read("enterprises", f"id,timezone\nC,{cell}")[0]["timezone"] == zone


def test_an_abbreviation_is_not_taken_for_another_zone():
    assert "did you mean" not in faults("enterprises", "id,timezone\nC,MSD")[0]


def test_a_bare_number_is_no_priority():
    assert "is a bare number" in faults("requests", "customer,resource,quantity,priority\nA,x,1,2")[0]
