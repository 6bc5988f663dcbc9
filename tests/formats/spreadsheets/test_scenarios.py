"""Whole scenarios, as a workbook or as a file for each table."""

from functools import partial
from pathlib import Path

import pytest

from reallot.errors import BadInput
from reallot.formats.scenario import read_scenario, standalone
from reallot.formats.spreadsheets import Options, read_workbook
from reallot.formats.spreadsheets.layout import TABLES
from tests.support.sheets import scenario_of, workbook

EXAMPLES = Path(__file__).parents[3] / "examples"


def test_the_three_examples_are_one_scenario():
    scenario = read_scenario((EXAMPLES / "scenario.json").read_bytes(), now=0)
    book = read_workbook((EXAMPLES / "scenario.xlsx").read_bytes(), Options())
    assert book.use(partial(standalone, now=0)) == scenario
    assert scenario_of({file.name: file.read_bytes() for file in (EXAMPLES / "tables").iterdir()}) == scenario


def test_other_sheets_are_passed_over_with_a_note():
    tables = read_workbook(workbook({"Read me": [["Hello"]], "Enterprises": [["id"], ["A"]]}), Options())
    assert [note.place for note in tables.notes] == ["sheet Read me"]
    assert [enterprise.id for enterprise in tables.use(lambda written: written.enterprises)] == ["A"]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (
            {"plan.csv": "a"},
            f"no file is named after a table: {', '.join(TABLES)}",
        ),
        (
            {"enterprises.csv": "id", "request.csv": "a"},
            "request.csv: no table has this name; did you mean 'requests'?",
        ),
        (
            {"enterprises.csv": "id", "Enterprises.tsv": "id"},
            "Enterprises.tsv: enterprises.csv holds the enterprises too; keep one of them",
        ),
        ({"settings.csv": "lookahead\n0"}, "settings.csv, row 2, column lookahead: must be greater than 0"),
        ({"settings.csv": "lookahead\n1\n2"}, "settings.csv, row 3: the settings are one row, under their names"),
        (
            {"enterprises.csv": "id,lat\nA,1", "stock.csv": "enterprise,resource,quantity\nA,sand,1"},
            "enterprises.csv, row 2: lat and lon go together; give both or neither",
        ),
    ],
)
def test_a_fault_names_its_file_and_brings_no_false_ones(files, message):
    with pytest.raises(BadInput) as raised:
        scenario_of(files)
    assert str(raised.value) == message
