"""Schedules and receiving hours, as people write them."""

from datetime import date

import pytest

from tests.support.sheets import ENTERPRISES, faults, read, scenario_of, workbook

WORKDAYS = ["mon", "tue", "wed", "thu", "fri"]


@pytest.mark.parametrize(
    ("written", "days"),
    [
        *((text, WORKDAYS) for text in ("Mon-Fri", "пн-пт", "Пн. – Пт.", "Monday to Friday", "weekdays", "MO-FR")),
        ("Sat-Mon", ["mon", "sat", "sun"]),
        ("вт, чт-пт, Воскресенье", ["tue", "thu", "fri", "sun"]),
        ("Tues Thurs", ["tue", "thu"]),
    ],
)
def test_days(written, days):
    assert read("schedules", f"supplier;days;from;to\nA;{written};8:00;17:00")[0]["days"] == days


@pytest.mark.parametrize(
    ("columns", "cells", "hours"),
    [
        ("from;to", "8:00;24:00", ("08:00", "00:00")),
        ("From;To", "08:30:00;5:15 PM", ("08:30", "17:15")),
        ("hours", "08:00-17:00", ("08:00", "17:00")),
        ("hours", "22.30 – 6.00", ("22:30", "06:00")),
        ("hours", "12am-12pm", ("00:00", "12:00")),
    ],
)
def test_clock_times(columns, cells, hours):
    [schedule] = read("schedules", f"supplier;days;{columns}\nA;mon;{cells}")
    assert (schedule["from"], schedule["to"]) == hours


def test_a_workbooks_own_times_and_dates():
    cells = ["A", "mon", (8.5 / 24, "h:mm"), (1, "[h]:mm"), *[(date(2030, 1, 7), "dd.mm.yyyy")] * 2]
    [found] = read("schedules", workbook({"s": [["supplier", "days", "from", "to", "first", "closed"], cells]}))
    assert (found["from"], found["to"], found["first"], found["closed"]) == (
        "08:30",
        "00:00",
        "2030-01-07",
        ["2030-01-07"],
    )


@pytest.mark.parametrize("cell", ["01.05.2030, 09.05.2030", "2030-05-09; 2030-05-01", "May 1, 2030, May 9, 2030"])
def test_holidays(cell):
    [schedule] = read("schedules", f'supplier,days,hours,closed\nA,mon,8-17,"{cell}"')
    assert schedule["closed"] == ["2030-05-01", "2030-05-09"]


def test_each_bad_row_is_named():
    rows = [
        "A;mom;8-17;;",
        "A;mon;8-12, 13-17;;",
        "A;mon;;;",
        "A;tue;8-17;2030-02-01;2030-01-01",
        "C;mon;8-17;;",
        "B;mon;8-17;;",
    ]
    found = faults("receiving", "\n".join(["enterprise;days;hours;first;last", *rows]))
    assert [fault.partition(":")[0].removeprefix("row ") for fault in found] == [
        *("2, column days", "3, column hours", "4, column from", "4, column to"),
        *("5, column last", "6, column enterprise", "7, column enterprise"),
    ]


def test_days_in_a_duration_and_a_date_alone_in_not_before():
    [found] = read("requests", "customer;resource;quantity;transit;not before\nA;sand;1;1,5d;07.01.2030")
    assert (found["transit"], found["not_before"]) == (129_600, "2030-01-06T21:00:00Z")


def test_names_that_the_first_release_passed_over_still_are():
    assert read("requests", "customer,resource,quantity,Created by\nA,sand,1,Ann")
    assert scenario_of({"enterprises.csv": ENTERPRISES, "Schedule.csv": "who,when\nAnn,Monday"}).schedules == []
