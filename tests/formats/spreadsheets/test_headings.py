"""Which column each heading is, and what becomes of one that is not known."""

from decimal import Decimal

import pytest

from reallot.errors import BadInput
from reallot.formats.spreadsheets import Options, read_choices, read_table
from reallot.formats.spreadsheets.layout import LAYOUTS
from reallot.formats.spreadsheets.vocabulary import TELLING_WORDS, USUAL_HEADINGS
from tests.support.sheets import faults, notes, read, workbook

ORDER = "customer,resource,quantity,{}\nA,sand,1,{}"
LANE = "supplier,customer,{}\nA,B,{}"


def chosen(*entries):
    return {"columns": read_choices(entries)}


def test_the_vocabulary_speaks_only_of_columns_that_exist():
    for table, columns in (*USUAL_HEADINGS.items(), *TELLING_WORDS.items()):
        assert columns.keys() <= LAYOUTS[table].columns.keys()


@pytest.mark.parametrize(
    "text",
    [
        "Остатки на 7 января\n№;Склад;Номенклатура;Ед. изм.;Конечный остаток\n1;A;sand;т;1 250,5",
        "Склад;Артикул;Наименование;Кол-во, т\nA;sand;Песок;1250,5",
        "Plnt;SLoc;Material;Material Description;BUn;Unrestricted;Blocked\nA;0001;sand;Sand;TO;1.250,500;0,000",
        "-----\n|Plant|Material|Unrestricted|\n|-----------|\n|A    |sand    |1,250.500 |\n-----\n",
        "Location,Product,Lot/Serial Number,Inventoried Quantity,Unit of Measure\nA,sand,,1250.50,Units",
        'Internal ID,Item,Display Name,Inventory Location,Location On Hand\n7,sand,Sand,A,"1,250.5"',
        "company,site,item_code,qty_on_hand\nGroup,A,sand,1250.5",
    ],
)
def test_stock_is_read_by_an_erps_headings(text):
    assert read("stock", text) == [{"enterprise": "A", "resource": "sand", "quantity": Decimal("1250.5"), "keep": 0}]


@pytest.mark.parametrize(
    "text",
    [
        "PO #,Ship To,Item,Qty,Need By,Prio,Order Date\n7,A,sand,1,7 Jan 2030,High,2029-12-01\n7,A,lime,2,,,",
        "№ заказа;Заказчик;Товар;Количество;Срок поставки;Срочно\n7;A;sand;1;7 января 2030 г.;да\n7;A;lime;2;;",
        "Purch.Req.;Plant;Material;Qty;Deliv. Date;Urgency\n7;A;sand;1;20300107;1-Critical\n7;A;lime;2;00000000;",
        "Order Reference,Customer,Order Lines/Product,Order Lines/Quantity,Delivery Date,Priority\n"
        "7,A,sand,1,2030-01-07 00:00:00,Very urgent\n,,lime,2,,",
    ],
)
def test_orders_are_read_by_an_erps_headings(text):
    (request,) = read("requests", text)
    assert (request["id"], request["priority"], request["deadline"]) == ("7", "urgent", "2030-01-07T21:00:00Z")
    assert request["lines"] == [{"resource": "sand", "quantity": 1}, {"resource": "lime", "quantity": 2}]


@pytest.mark.parametrize(
    ("table", "text", "fields"),
    [
        ("enterprises", "Код;Название;Широта;Долгота\nC;Цех;5,3;-3,9", {"id": "C", "name": "Цех", "lon": -3.9}),
        ("lanes", "From,To,Freight (USD),Transit days\nA,B,300,2", {"cost": 300, "transit": 172_800}),
        ("lanes", "Откуда;Куда;Стоимость, руб.;Длительность, мин\nA;B;9 руб.;90", {"cost": 9, "duration": 5400}),
        ("lanes", "supplier,customer,Duration in hours\nA,B,1.5", {"duration": 5400}),
        ("resources", "SKU,Description,UoM,Pack size\nsand,Sand,kg,25", {"name": "Sand", "unit": "kg", "pack": 25}),
        ("resources", "id,Reserve urgent\nsand,3", {"reserve": {"urgent": 3, "normal": 0}}),
        ("stock", "Склад;Товар;Остаток;Страховой запас\nA;sand;9;2", {"quantity": 9, "keep": 2}),
        ("schedules", "Склад;Дни;С;До;Ворота\nA;пн-пт;8:00;17:00;2", {"supplier": "A", "to": "17:00", "dock": "2"}),
        ("windows", "Site,Start date,End date\nA,2030-01-07 8:00,2030-01-07 9:00", {"end": "2030-01-07T06:00:00Z"}),
    ],
)
def test_every_table_has_usual_headings(table, text, fields):
    (record,) = read(table, text)
    assert {name: record[name] for name in fields} == fields


def test_the_notes_say_how_each_column_was_read():
    assert notes("stock", "Site,resource,SKU,Qty (kg),Phone,Bin\nA,sand,7,1,5,x", **chosen("bin=-")) == [
        "column 'Site': read as 'enterprise'",
        "column 'SKU': not read, since 'resource' gives the resource",
        "column 'Qty (kg)': read as 'quantity', in kg",
        "column 'Phone': not read, since its name is not known",
        "column 'Bin': not read, as the `columns` option says",
    ]


@pytest.mark.parametrize(
    ("table", "text", "heading"),
    [
        ("requests", ORDER, ("Vendor", "B")),
        ("requests", ORDER, ("Supplier name", "Acme")),
        ("requests", ORDER, ("Warehouse", "B")),
        ("requests", ORDER, ("Termin", "07.01.2030")),
        ("requests", ORDER, ("Date", "2030-01-07")),
        ("requests", ORDER, ("Line due date", "2030-01-07")),
        ("requests", ORDER, ("PO Ref", "7")),
        ("requests", "customer,item,qty,due,{}\nA,x,1,2030-01-07,{}", ("Ship date", "2030-01-05")),
        ("enterprises", "id,{}\nC,{}", ("Y", "5.3")),
        ("requests", ORDER, ("Class", "High")),
        ("requests", ORDER, ("Einheit", "kg")),
        ("requests", ORDER, ("Status", "Cancelled")),
        ("requests", ORDER, ("Qty shipped", "1")),
        ("lanes", LANE, ("Haulage", "300")),
        ("lanes", LANE, ("Rate per km", "3")),
        ("lanes", LANE, ("Cost ($/t)", "3")),
        ("lanes", LANE, ("Fahrt", "2 h")),
        ("lanes", LANE, ("Active", "no")),
        ("lanes", "supplier,customer,cost,{}\nA,B,5,{}", ("Fuel surcharge", "3")),
        ("stock", "site,item,on hand,{}\nA,sand,5,{}", ("Reserved", "3")),
        ("stock", "site,item,qty,{}\nA,sand,5,{}", ("Safety level", "3")),
        ("stock", "site,item,qty,{}\nA,sand,5,{}", ("Stock type", "Blocked")),
        ("enterprises", "id,{}\nC,{}", ("GPS", "5.3 3.9")),
    ],
    ids=lambda value: value[0] if isinstance(value, tuple) else "",
)
def test_a_column_that_could_change_the_plan_is_refused_until_the_option_settles_it(table, text, heading):
    (fault,) = faults(table, text.format(*heading))
    assert f"unknown column {heading[0]!r}" in fault
    assert "`columns`" in fault
    assert len(read(table, text.format(*heading), **chosen(f"{heading[0]}=-"))) == 1


@pytest.mark.parametrize(
    ("table", "text"),
    [
        (
            "requests",
            ORDER.format("Line ID,Cost center,Created on,Status,Division,Vendor", "1,CC1,2029-12-01,Open,North,"),
        ),
        ("stock", "enterprise,resource,quantity,reserved,available,Keeper,Price\nA,sand,5,1,4,Ann,9"),
        ("lanes", LANE.format("cost,Distance km,Carrier", "5,120,Acme")),
        ("enterprises", "id,Contact phone,Region\nC,5,North"),
    ],
)
def test_a_column_that_could_not_is_passed_over(table, text):
    assert len(read(table, text)) == 1


def test_two_usual_headings_for_one_column_need_the_option():
    text = "Склад;Артикул;Номенклатура;Остаток\nA;7;sand;1"
    assert "'Артикул' and 'Номенклатура' could both be 'resource'" in faults("stock", text)[0]
    assert read("stock", text, **chosen("номенклатура=resource"))[0]["resource"] == "sand"


def test_the_option_names_any_heading_and_comes_before_an_exact_one():
    text = 'Lager\nWerk;"Teil, Nr.";resource;Menge;Zahl\nA;sand;x;1;500'
    (item,) = read("stock", text, **chosen("Werk=enterprise,Teil, Nr.=resource", "#e=Quantity"))
    assert (item["resource"], item["quantity"]) == ("sand", 500)
    assert read("lanes", LANE.format("Fahrt", 2), **chosen("lanes:Fahrt=duration (h)"))[0]["duration"] == 7200


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("SKU", "must be like 'SKU=resource'"),
        ("SKU=resorce", "no column of stock; did you mean 'resource'?"),
        ("Part=resource", "no column is headed 'Part'"),
        ("SKU=resource,Qty=resource", "names 'resource' twice"),
    ],
)
def test_a_wrong_option_is_refused_with_its_cause(entry, message):
    with pytest.raises(BadInput) as raised:
        read("stock", "site,SKU,Qty\nA,sand,1", **chosen(entry))
    assert message in str(raised.value)


@pytest.mark.parametrize("data", [b"Werk;Teil\nA;x\nA;y", workbook({"S": [["Werk", "Teil"], ["A", "x"], ["A", "y"]]})])
def test_a_file_with_no_known_heading_is_refused_with_what_matching_needs(data):
    with pytest.raises(BadInput) as raised:
        read_table("stock", data, Options())
    assert raised.value.details["columns"] == [
        {"letter": "A", "heading": "Werk", "field": None, "samples": ["A"]},
        {"letter": "B", "heading": "Teil", "field": None, "samples": ["x", "y"]},
    ]
    assert {"name": "keep", "required": False} in raised.value.details["fields"]
