import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reallot.errors import BadInput
from reallot.formats.orlib import read_orlib

CLEAN = "2 3\n3 4 5\n4 3 4\n15 20 14\n16 21 13\n29 30\n"


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode(),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("utf-32"),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace("\n", " ").encode(),
        CLEAN.replace(" ", "\t\u00a0").encode(),
        CLEAN.replace("29", "29.0").encode() + b"\x1a",
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(data):
    problem = read_orlib(data)
    assert problem.costs.tolist() == [[3, 4, 4, 3, 5, 4]]
    assert problem.time.tolist() == [15, 16, 20, 21, 14, 13]
    assert problem.slot_length.tolist() == [29, 30]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \n", "the file is empty"),
        ("2", "line 1, the count of requests: the file ends before it"),
        ("0 3", "line 1, the count of suppliers: must be at least 1"),
        (CLEAN[:-4], "line 6, the capacity of supplier 2: the file ends before it; 2 suppliers and 3 requests need 16"),
        (CLEAN + "7", "line 7, after the last capacity: the file goes on"),
        (CLEAN.replace("4 3 4", "4 -3 4"), "line 3, the cost of request 2 at supplier 2: '-3' is negative"),
        (CLEAN.replace("21", "NaN"), "line 5, the time of request 2 at supplier 2: 'NaN' is not a whole number"),
        (CLEAN.replace("20", "1.000"), "line 4, the time of request 2 at supplier 1: '1.000' is not a whole number"),
        (CLEAN.replace("29", "9" * 5000), "line 6, the capacity of supplier 1: '9+' is too large"),
        ("999999999999 999999999999 1", "the file ends before it"),
    ],
)
def test_a_fault_is_given_its_line_its_meaning_and_its_cause(text, message):
    with pytest.raises(BadInput, match=message):
        read_orlib(text.encode())


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.integers(0, len(CLEAN)), st.integers(0, 4), st.binary(max_size=6) | st.text(max_size=6).map(str.encode))
def test_a_damaged_file_is_read_whole_or_refused_clearly(at, cut, patch):
    try:
        problem = read_orlib(CLEAN.encode()[:at] + patch + CLEAN.encode()[at + cut :])
    except BadInput as error:
        faults = error.faults
    else:
        assert problem.options == problem.jobs * len(problem.slot_length) > 0
        return
    assert all(fault.cause for fault in faults)
