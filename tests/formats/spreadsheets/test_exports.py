import csv
import io
from decimal import Decimal

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from reallot.errors import BadInput
from reallot.formats.json import dump_json
from reallot.formats.scenario import read_scenario
from reallot.formats.spreadsheets import write_table
from reallot.schemas.scenario import COLLECTIONS, scenario_form
from reallot.schemas.values import NOT_IN_IDS, key_of
from tests.support.sheets import parts_of, scenario_of
from tests.support.small_scenarios import at

PIECES = [
    *"=+-@'\",;| \t\r\n{}:0",
    "007",
    "1E5",
    "1,234",
    "#N/A",
    "<r>",
    "</r>",
    "_x0041_",
    "\x01",
    "я",
    "\uffff",
    "```",
]
texts = st.lists(st.sampled_from(PIECES), max_size=5).map("".join) | st.text(
    st.characters(codec="utf-8", min_codepoint=1), max_size=8
)
ids = texts.map(lambda text: NOT_IN_IDS.sub("", text).strip() or "90.750")
amounts = st.sampled_from([1, 1_234_000, 10**18 - 1]) | st.integers(1, 10**10)
amounts = amounts.map(lambda micros: Decimal(micros).scaleb(-6))
durations = st.none() | st.integers(1, 10**6)


@st.composite
def scenarios(draw):
    names = draw(st.lists(ids, min_size=2, max_size=2, unique_by=key_of))
    first, second = names
    line = st.fixed_dictionaries({"resource": ids, "quantity": amounts})
    position = {"lat": draw(st.floats(-90, 90)), "lon": draw(st.floats(-180, 180))}
    request = {
        "id": draw(ids),
        "customer": second,
        "lines": draw(st.lists(line, min_size=1, max_size=3)),
        "duration": draw(durations),
        "deadline": at(9),
        "priority": "low",
        "split": draw(st.booleans()),
        "supplier": first,
        "costs": draw(st.sampled_from([{}, {first: 1}, {second: Decimal("1.234"), first: 0}])),
        "note": draw(st.none() | texts),
    }
    prices = {"cost": draw(amounts), "unit_cost": draw(amounts), "unit_costs": {draw(ids): draw(amounts)}}
    written = {
        "enterprises": [{"id": first, "name": draw(texts), "timezone": "Asia/Tokyo", **position}, {"id": second}],
        "stock": [{"enterprise": first, **draw(line)}],
        "lanes": [{"supplier": first, "customer": second, "duration": draw(durations), "closed": True, **prices}],
        "windows": [{"id": draw(ids), "supplier": first, "start": at(8), "end": at(12), "dock": draw(ids)}],
        "requests": [request],
    }
    return read_scenario(dump_json(written), now=0)


@pytest.mark.parametrize("format", ["csv", "xlsx"])
@settings(derandomize=True, deadline=None, max_examples=60)
@given(scenarios())
def test_an_export_imports_back_unchanged(format, scenario):
    view = scenario_form(scenario)
    assert scenario_of({table: write_table(table, view[table], format) for table in COLLECTIONS}) == scenario


@settings(derandomize=True, deadline=None, max_examples=150)
@given(texts)
@example("a;=1+1;")
@example("<r><t/></r></is><f>1+1</f><is><r></r>")
def test_no_exported_cell_runs_as_a_formula_whatever_the_separator(name):
    records = [{"id": "=A1", "name": name}]
    text = write_table("enterprises", records, "csv").decode("utf-8-sig")
    for separator in ",;\t":
        cells = [cell for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator) for cell in row]
        assert not [cell for cell in cells if cell.lstrip(" ").startswith(tuple("=+-@"))]
    assert not any(b"<f>" in part for part in parts_of(write_table("enterprises", records, "xlsx")).values())


def test_another_reader_finds_ids_as_text_and_numbers_as_numbers():
    book = write_table("enterprises", [{"id": "007", "name": "=1+1", "lat": -33.9, "lon": 18.4}], "xlsx")
    assert CalamineWorkbook.from_filelike(io.BytesIO(book)).get_sheet_by_name("enterprises").to_python() == [
        ["id", "name", "lat", "lon", "timezone", "address", "contact"],
        ["007", "=1+1", -33.9, 18.4, "", "", ""],
    ]


def test_a_csv_export_is_marked_as_utf8_and_has_no_ambiguous_number():
    data = write_table("stock", [{"enterprise": "Склад", "resource": "sand", "quantity": Decimal("1.234")}], "csv")
    assert data == "\ufeffenterprise,resource,quantity,keep\r\nСклад,sand,1.2340,\r\n".encode()


def test_a_cell_too_long_for_a_workbook_is_refused_and_not_cut():
    lane = {"supplier": "A", "customer": "B", "unit_costs": {f"resource {n}": 1 for n in range(3000)}}
    with pytest.raises(BadInput, match="row 2, column unit_costs: is longer than a cell can be"):
        write_table("lanes", [lane], "xlsx")
