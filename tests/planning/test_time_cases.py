"""One small case for each rule of time, with its answer worked out on paper, on every engine."""

from functools import partial
from typing import get_args

import pytest

from reallot.planning import horizon
from reallot.solver import Engine
from tests.support.small_scenarios import HOUR, at, lane, planned, request, scenario, stock, window

DAY = 24 * HOUR
WEEKDAYS = {"id": "week", "days": "mon-fri", "from": "08:00", "to": "12:00"}


@pytest.fixture(params=get_args(Engine))
def plan(request):
    return partial(planned, engine=request.param)


def times(plan, field="ship_at"):
    return {r["id"]: shipment[field] for r in plan["requests"] for shipment in r["shipments"]}


def reason(plan):
    [found] = [reason for r in plan["requests"] for reason in r["reasons"]]
    return found


def at_a(windows, requests, lanes=None, **more):
    return scenario([stock("A")], lanes or [lane("A")], windows, requests, **more)


def with_gate(case, **hours):
    gate = {"id": "X", "timezone": "UTC", "receiving": [{"days": "mon-fri", "from": "09:00", "to": "12:00", **hours}]}
    return case | {"enterprises": [*(e for e in case["enterprises"] if e["id"] != "X"), gate]}


def test_only_the_loading_must_fit_the_window_and_days_on_the_road_count_as_delay(plan):
    result = plan(at_a([window("A", 8, 9)], [request("1"), request("2")], [lane("A", 10, "30m", transit="4d")]))
    assert times(result) == {"1": at(8), "2": at(8.5)}
    assert times(result, "arrive_at") == {"1": at(104), "2": at(104.5)}
    assert (result["status"], result["objective"]["delay"]) == ("optimal", 20)


def test_days_stated_as_duration_are_refused_with_a_word_on_transit(plan):
    assert "state it as transit" in reason(plan(at_a([window("A")], [request("1", duration="2d")])))["message"]
    loading = reason(plan(at_a([window("A")], [request("1", duration="5h", transit="2d")])))
    assert (loading["code"], "transit" in loading["message"]) == ("too_long", False)


@pytest.mark.parametrize(
    ("trip", "second_leaves", "first_arrives"),
    [("one_way", 9.25, 9.25), ("round_trip", 10.25, 9.25), ("carrier", 8.25, 9.25)],
)
def test_the_trip_says_how_long_the_dock_is_busy(plan, trip, second_leaves, first_arrives):
    rate = {"speed_kmh": 111, "handling": 900, "trip": trip}
    case = scenario([stock("A")], [], [window("A", 8, 16)], [request("1"), request("2")])
    places = [{"id": "A", "lat": 0, "lon": 0}, {"id": "X", "lat": 1, "lon": 0}]
    result = plan(case | {"enterprises": places, "settings": {"tariff": {"near_km": 1, "near": rate, "remote": rate}}})
    assert (times(result)["2"], times(result, "arrive_at")["1"]) == (at(second_leaves), at(first_arrives))


def test_a_closed_gate_sends_a_job_with_a_deadline_to_the_nearer_supplier(plan):
    lanes = [lane("A", 10, 600, transit=6 * HOUR), lane("B", 30, 600, transit=HOUR)]
    requests = [request("today", deadline=at(23)), request("any")]
    result = plan(with_gate(scenario([stock("A"), stock("B")], lanes, [window("A"), window("B")], requests)))
    assert times(result, "supplier") == {"today": "B", "any": "A"}
    assert times(result, "arrive_at") == {"today": at(9), "any": at(33)}


def test_a_gate_that_never_opens_again_is_a_reason(plan):
    case = at_a([], [request("1")], schedules=[WEEKDAYS], settings={"timezone": "UTC"})
    assert reason(plan(with_gate(case, last="2030-01-04")))["code"] == "gate_closed"


def test_each_job_counts_its_windows_from_its_own_start(plan):
    requests = [
        request("next year", not_before="2031-01-04"),
        request("mid-shift", not_before=at(10.5)),
        request("now"),
    ]
    result = plan(at_a([], requests, schedules=[WEEKDAYS], settings={"timezone": "UTC", "lookahead": 1}))
    assert times(result) == {"next year": "2031-01-06T08:00:00Z", "mid-shift": at(10.5), "now": at(8)}
    assert (result["status"], result["objective"]["delay"]) == ("optimal", 0)
    assert times(result, "window")["next year"] == "week/A/2031-01-06"


def test_a_job_may_run_across_the_start_of_another(plan):
    requests = [request("late", not_before=at(9)), request("long", duration=3 * HOUR)]
    assert times(plan(at_a([window("A")], requests))) == {"long": at(8), "late": at(11)}


def test_jobs_that_fit_only_if_one_could_be_interrupted_are_not_both_served(plan):
    requests = [
        request("pinned", not_before=at(9.5), deadline=at(10.5), priority="urgent"),
        request("long", duration="2h"),
    ]
    result = plan(at_a([window("A")], requests))
    assert (times(result), reason(result)["code"], result["status"]) == ({"pinned": at(9.5)}, "windows_full", "optimal")


def test_notice_holds_back_docks_and_own_stock_alike(plan):
    case = scenario([stock("A"), stock("X", 1, "sand")], [lane("A")], [window("A", 5, 12)], [])
    result = plan(case | {"settings": {"notice": "90m"}, "requests": [request("1"), request("own", [("sand", 1)])]})
    assert times(result) == {"1": at(7.5), "own": at(7.5)}


def test_the_sixth_window_is_used_unless_the_lookahead_hides_it_and_then_the_reason_says_so(plan):
    case = at_a([window("A", 8 + 24 * day, 9 + 24 * day) for day in range(6)], [request(n) for n in "123456"])
    assert len(times(plan(case))) == 6
    hidden = reason(plan(case | {"settings": {"lookahead": 5}}))
    assert hidden["code"] == "windows_full"
    assert f"{at(128)} would do, and lookahead, which is 5" in hidden["message"]
    assert "lookahead" not in reason(plan(case | {"windows": case["windows"][:5]}))["message"]


def test_free_trucks_leave_together_and_the_more_urgent_job_takes_the_earlier_one(plan):
    trucks = [window("A", 8, 20, id=name, dock=name) for name in "abcd"]
    assert set(times(plan(at_a(trucks, [request(n) for n in "1234"]))).values()) == {at(8)}
    full = [window("A", 8, 9, dock="early"), window("A", 10, 11, dock="late")]
    result = plan(at_a(full, [request("low", priority="low"), request("urgent", priority="urgent")]))
    assert times(result) == {"urgent": at(8), "low": at(10)}


@pytest.mark.parametrize("time_limit", [0, 60])
def test_a_model_of_the_first_windows_finds_the_jobs_that_need_later_ones(monkeypatch, time_limit):
    monkeypatch.setattr(horizon, "FEW_OPTIONS", 0)
    windows = [window("A", 8 + 24 * day, (13 if day == 20 else 10) + 24 * day) for day in range(25)]
    case = at_a(windows, [request("1"), request("long", duration="5h"), request("2"), request("3")])
    result = planned(case, "highs", time_limit)
    assert times(result) == {"1": at(8), "2": at(9), "3": at(32), "long": at(8 + 24 * 20)}
    assert (result["status"], result["cost_bound"]) == (("optimal", 40) if time_limit else ("feasible", None))
