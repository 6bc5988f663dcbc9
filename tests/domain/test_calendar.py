"""A schedule's windows, through every kind of clock change."""

import random
from datetime import UTC, date, datetime, timedelta
from itertools import islice, pairwise, takewhile
from zoneinfo import ZoneInfo

import pytest

from reallot.domain.gate import Gate
from reallot.domain.hours import WEEK, WeeklyHours
from reallot.domain.network import Enterprise, Network
from reallot.domain.units import NEVER
from reallot.domain.window import Schedule, Window

HOUR = 3600
YEAR = [date(2030, 1, 1) + timedelta(days) for days in range(365)]
ZONES = [
    "Europe/Berlin",
    "Asia/Kolkata",  # a half-hour offset
    "America/St_Johns",  # one that changes too
    "Australia/Lord_Howe",  # a half-hour change, in the southern hemisphere
    "America/Santiago",  # a change at midnight, likewise
    "America/Havana",
    "Pacific/Kiritimati",
]


def utc(*parts):
    return int(datetime(*parts, tzinfo=UTC).timestamp())


def hours(opens, closes, days=WEEK, **more):
    return {"days": tuple(days), "from_": int(opens * HOUR), "to": int(closes * HOUR), **more}


def network(zone, *schedules, windows=(), **more):
    found = Network(**more)
    found.put([Enterprise("A", timezone=zone)], windows=windows, schedules=schedules)
    return found


def wall_clock(moment, zone):
    return datetime.fromtimestamp(moment, ZoneInfo(zone)).replace(tzinfo=None)


@pytest.mark.parametrize("zone", ZONES)
def test_no_days_window_is_missing_doubled_or_overlapping(zone):
    rng = random.Random(zone)
    cuts = [[0, 12], [2.5, 5], [0, 2.25, 4], [1.5, 23.5], [2.5]]
    for clock in (*cuts, *(sorted(rng.sample(range(0, 24, 2), 3)) for _ in range(3))):
        # Shifts that follow one another around the clock, so that every clock change falls in one or between two.
        shifts = {f"s{n}": pair for n, pair in enumerate(pairwise([*clock, clock[0]]))}
        calendar = network(zone, *(Schedule(id=name, **hours(*pair)) for name, pair in shifts.items())).calendar
        dock = calendar.docks("A")["main"]
        windows = list(takewhile(lambda w: w.start < utc(2031, 1, 3), dock.ahead(utc(2029, 12, 29))))
        assert all(first.start < first.end == second.start for first, second in pairwise(windows))
        of_the_year = [window for window in windows if "/2030-" in window.id]
        assert [window.id for window in of_the_year] == [f"{name}/A/{day}" for day in YEAR for name in shifts]
        shifted = 0
        for window in of_the_year:
            name, _, day = window.id.split("/")
            late = wall_clock(window.start, zone) - datetime.fromisoformat(day) - timedelta(hours=shifts[name][0])
            assert timedelta() <= late <= timedelta(hours=1)
            shifted += bool(late)
        assert shifted <= 1
        for window in rng.sample(of_the_year, 40):
            assert (
                calendar.window("A", window.id) == window == next(dock.ahead(rng.randrange(window.start, window.end)))
            )


def test_a_skipped_time_moves_forward_and_a_repeated_one_is_the_first():
    calendar = network("Europe/Berlin", Schedule(id="s", **hours(2.5, 5))).calendar
    assert calendar.window("A", "s/A/2030-03-31").start == utc(2030, 3, 31, 1, 30)
    assert calendar.window("A", "s/A/2030-10-27").start == utc(2030, 10, 27, 0, 30)


def test_a_shift_that_a_clock_change_pushes_into_the_next_does_not_overlap_it():
    early, late = Schedule(id="early", **hours(1, 2.5)), Schedule(id="late", **hours(3, 5))
    first, second = islice(network("Europe/Berlin", early, late).calendar.docks("A")["main"].ahead(utc(2030, 3, 31)), 2)
    assert (first.end, second.start, second.end) == (utc(2030, 3, 31, 1, 30), first.end, utc(2030, 3, 31, 3))


def test_stated_withdrawn_and_closed_days_give_no_made_window():
    schedule = Schedule(id="s", **hours(8, 17, closed=(date(2030, 1, 8),), last=date(2030, 1, 11)))
    stated = Window("extra", "A", utc(2030, 1, 9, 16), utc(2030, 1, 9, 20))
    calendar = network("UTC", schedule, windows=[stated], overridden=frozenset(["s/A/2030-01-10"])).calendar
    ahead = calendar.docks("A")["main"].ahead(utc(2030, 1, 7))
    assert [window.id for window in ahead] == ["s/A/2030-01-07", "extra", "s/A/2030-01-11"]
    assert [calendar.window("A", f"s/A/2030-01-{day:02}") for day in (8, 9, 10, 12)] == [None] * 4


@pytest.mark.parametrize(
    ("one", "other", "day"),
    [
        (hours(8, 12), hours(12, 16), None),
        (hours(22, 6, ["sun"]), hours(5, 9, ["mon"], first=date(2030, 1, 7)), date(2030, 1, 6)),
        (hours(22, 6, ["sun"]), hours(5, 9, ["sun"]), None),
        (hours(8, 12, last=date(2030, 1, 7)), hours(8, 12, first=date(2030, 1, 8)), None),
        (hours(8, 12, first=date(2030, 1, 7)), hours(9, 10, closed=(date(2030, 1, 7),)), date(2030, 1, 8)),
    ],
)
def test_weekly_hours_clash_only_where_they_share_a_moment(one, other, day):
    one, other = WeeklyHours(**one), WeeklyHours(**other)
    assert one.first_clash(other) == day
    assert (other.first_clash(one) is None) == (day is None)


def test_a_gate_is_open_at_its_closing_moment_and_may_close_for_good():
    gate = Gate((WeeklyHours(**hours(9, 16, WEEK[:5], last=date(2030, 1, 14))),), "UTC")
    friday, monday = utc(2030, 1, 11, 16), utc(2030, 1, 14, 9)
    assert [gate.arrival(moment) for moment in (friday, friday + 1, monday + 8 * HOUR)] == [friday, monday, NEVER]
    assert [gate.last_reach(by) for by in (monday - 1, monday, NEVER)] == [friday, monday, monday + 7 * HOUR]
