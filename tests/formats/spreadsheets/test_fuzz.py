"""Whatever is done to a file, it is either read or refused with a message."""

from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from reallot.errors import UserError
from reallot.formats.scenario import read_scenario, standalone
from reallot.formats.spreadsheets import Options, read_workbook
from tests.support.sheets import parts_of, scenario_of, zipped

EXAMPLES = Path(__file__).parents[3] / "examples"
FILES = {file.name: file.read_bytes() for file in sorted((EXAMPLES / "tables").iterdir())}
BOOK = (EXAMPLES / "scenario.xlsx").read_bytes()
PARTS = parts_of(BOOK)
AWKWARD = [
    *"\"',;\t\r\n\0{}[]<>&:/.-",
    *("1e999", "-0", "1e-999", "NaN", "9" * 30, "1,234", "٣", "31/31/2030", "0001-01-01", "9999-12-31 23:59", "24:00"),
    *("#N/A", "null", "true", '{"A":{}}', "A:", "\\ud800", "_xD800_", ' t="e"', ' t="s"', ' t="d"', ' s="99"', "<f/>"),
]
patches = st.sampled_from(AWKWARD).map(str.encode) | st.binary(max_size=4) | st.text(max_size=4).map(str.encode)
edits = st.lists(st.tuples(st.integers(0, 10**4), st.integers(0, 12), patches), min_size=1, max_size=3)
options = st.builds(Options, encoding=st.sampled_from([None, None, "cp1251", "utf-16"]))
fuzzed = settings(derandomize=True, deadline=None, max_examples=200)


def damaged(data, edits):
    for position, cut, patch in edits:
        position %= len(data) + 1
        data = data[:position] + patch + data[position + cut :]
    return data


def assert_read_or_refused_clearly(read):
    try:
        read()
    except UserError as error:
        faults = error.faults
    else:
        return
    assert faults
    assert all(
        fault.cause and len(str(fault).encode()) < 1000 and "object at 0x" not in fault.cause for fault in faults
    )


def read_book(data):
    return read_workbook(data, Options()).use(lambda written: standalone(written, now=0))


@fuzzed
@given(st.sampled_from(list(FILES)), edits, options)
def test_a_damaged_csv_file(name, edits, options):
    assert_read_or_refused_clearly(lambda: scenario_of(FILES | {name: damaged(FILES[name], edits)}, **vars(options)))


@fuzzed
@given(st.sampled_from(list(FILES)), st.integers(0, 99), st.lists(patches, min_size=1, max_size=3))
def test_anything_in_one_cell(name, index, patches):
    header, row, *rest = FILES[name].split(b"\n")
    cells = row.split(b",")
    cells[index % len(cells)] = b'"%b"' % b"".join(patches).replace(b'"', b'""')
    assert_read_or_refused_clearly(lambda: scenario_of(FILES | {name: b"\n".join([header, b",".join(cells), *rest])}))


@fuzzed
@given(edits)
def test_a_damaged_zip_file(edits):
    assert_read_or_refused_clearly(lambda: read_book(damaged(BOOK, edits)))


@fuzzed
@given(st.sampled_from([name for name in PARTS if "theme" not in name and "docProps" not in name]), edits)
def test_a_damaged_part_of_a_workbook(name, edits):
    assert_read_or_refused_clearly(lambda: read_book(zipped(PARTS | {name: damaged(PARTS[name], edits)})))


@fuzzed
@given(edits)
def test_a_damaged_json_scenario(edits):
    assert_read_or_refused_clearly(lambda: read_scenario(damaged((EXAMPLES / "scenario.json").read_bytes(), edits), 0))
