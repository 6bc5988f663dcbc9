import pytest

from reallot.domain.names import key_of
from reallot.formats.json import Numeral, load_json
from reallot.schemas.values import read_amount, read_day_or_time, read_duration, read_id, to_moment

EIGHT = 1_894_003_200  # 2030-01-07T08:00:00Z


@pytest.mark.parametrize(
    "written", [5400, "5400", Numeral("5400.0"), "PT1H30M", "pt90m", "1:30", "01:30:00", "90m", "1.5h", "1h 30 min"]
)
def test_an_hour_and_a_half_however_it_is_written(written):
    assert read_duration(written) == 5400


@pytest.mark.parametrize("written", ["", "P", "PT", "P1M", "1:75", "-5m", "1.5", "0.001h", "soon", True, []])
def test_what_is_not_a_whole_number_of_seconds_is_refused(written):
    with pytest.raises(ValueError, match="must"):
        read_duration(written)


def test_numbers_keep_their_spelling_as_ids_and_their_value_as_amounts():
    typed = load_json(b"[90.750, 1E5, 7, 0.1]")
    assert [read_id(value) for value in typed] == ["90.750", "1E5", "7", "0.1"]
    assert [read_amount(value) for value in typed] == [90_750_000, 100_000_000_000, 7_000_000, 100_000]


@pytest.mark.parametrize(
    ("one", "other"), [(" Cement\t", "cement"), ("STRASSE", "straße"), ("Щебень й", "щебень и\u0306")]
)
def test_spellings_of_one_name_match(one, other):
    assert key_of(one) == key_of(other)


@pytest.mark.parametrize(
    ("written", "moment"),
    [
        ("2030-01-07T08:00:00Z", EIGHT),
        ("2030-01-07t08:00:00.999z", EIGHT),
        ("2030-01-07 09:00+01:00", EIGHT),
        ("2030-01-07T11:00", EIGHT),
        ("2030-01-07", EIGHT + 13 * 3600),
    ],
)
def test_a_time_is_read_by_its_offset_or_else_in_its_zone(written, moment):
    assert to_moment(read_day_or_time(written), "Europe/Moscow") == moment


@pytest.mark.parametrize(
    "written", ["2030-02-30T08:00Z", "07.01.2030", "0001-01-01T00:00+05:00", "9999-12-31", EIGHT, "2030-01-07T25:00"]
)
def test_what_is_not_a_time_is_refused(written):
    with pytest.raises(ValueError, match="must"):
        read_day_or_time(written)
