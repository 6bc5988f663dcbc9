"""One small case for each rule, with its answer worked out on paper, on every engine."""

from decimal import Decimal
from functools import partial
from typing import get_args

import pytest

from reallot.solver import Engine
from tests.support.small_scenarios import HOUR, at, lane, planned, request, scenario, stock, window


@pytest.fixture(params=get_args(Engine))
def plan(request):
    return partial(planned, engine=request.param)


def outcome(plan):
    """Unserved urgent, normal and low; delay; cost. All of them are small enough to prove."""
    assert plan["status"] == "optimal"
    objective = plan["objective"]
    return (*objective["unserved"].values(), objective["delay"], objective["cost"])


def suppliers(plan):
    return {r["id"]: "".join(shipment["supplier"] for shipment in r["shipments"]) for r in plan["requests"]}


def reasons(plan):
    return {r["id"]: reason["code"] for r in plan["requests"] for reason in r["reasons"]}


def test_a_window_over_a_clock_change_is_as_long_as_the_time_that_passes(plan):
    night = {"id": "night", "supplier": "A", "start": "2030-03-31T00:00:00+01:00", "end": "2030-03-31T04:00:00+02:00"}
    case = scenario([stock("A")], [lane("A")], [night], [request(n) for n in "1234"], now="2030-03-30T12:00:00Z")
    assert outcome(plan(case)) == (0, 1, 0, 0, 30)


def test_deadlines_go_before_urgency_in_a_window(plan):
    requests = [
        request("urgent", priority="urgent"),
        request("by 9", deadline=at(9)),
        request("by 9:30", deadline=at(9.5)),
    ]
    result = plan(scenario([stock("A"), stock("B")], [lane("A"), lane("B", 20)], [window("A"), window("B")], requests))
    assert outcome(result) == (0, 0, 0, 0, 40)
    assert [r["shipments"][0]["ship_at"] for r in result["requests"]] == [at(9), at(8), at(8)]


def test_a_tenth_and_two_tenths_fit_in_three_tenths_and_each_cost_rounds_half_up(plan):
    requests = [request("1", [("oil", 0.1)]), request("2", [("oil", 0.2)])]
    case = scenario([stock("A", 0.3, "oil")], [lane("A", 0, 600, unit_cost=10.05)], [window("A")], requests)
    assert outcome(plan(case)) == (0, 0, 0, 0, Decimal("3.02"))


def test_a_job_waits_a_day_when_delay_is_priced_below_the_dearer_supplier(plan):
    windows = [window("A", 8, 9), window("A", 32, 33), window("B")]
    case = scenario([stock("A"), stock("B")], [lane("A"), lane("B", 500)], windows, [request("1"), request("2")])
    assert outcome(plan(case)) == (0, 0, 0, 0, 510)
    result = plan(case | {"settings": {"delay_cost": 2}})
    assert (outcome(result), suppliers(result)) == ((0, 0, 0, 10, 20), {"1": "A", "2": "A"})


def test_moves_of_equal_cost_are_all_tried(plan):
    jobs = {"1": (15, 3, 4), "2": (20, 4, 3), "3": (14, 5, 4)}
    requests = [request(id, duration=60 * minutes, costs={"A": a, "B": b}) for id, (minutes, a, b) in jobs.items()]
    result = plan(scenario([stock("A"), stock("B")], [], [window(s, 8, 8 + 29 / 60) for s in "AB"], requests))
    assert (outcome(result), suppliers(result)) == ((0, 0, 0, 0, 11), {"1": "A", "2": "B", "3": "A"})


def test_each_unserved_job_has_the_first_reason_that_holds(plan):
    waiting = [
        request("no_stock", [("timber", 1)]),
        request("no_lane", [("rebar", 1)]),
        request("no_window", [("sand", 1)]),
        request("too_long", duration=3 * HOUR),
        request("deadline", deadline=at(8.5)),
        request("stock_taken", [("glass", 1)]),
        request("windows_full"),
    ]
    result = plan(
        scenario(
            [stock("A"), stock("A", 1, "glass"), stock("B", 9, "rebar"), stock("C", 9, "sand")],
            [lane("A"), lane("B", closed=True), lane("C")],
            [window("A", 8, 10)],
            [request("1", [("glass", 1)], priority="urgent"), request("2", priority="urgent"), *waiting],
        )
    )
    assert outcome(result) == (0, 7, 0, 0, 20)
    assert reasons(result) == {item["id"]: item["id"] for item in waiting}


def test_a_cheap_window_three_weeks_off_loses_to_a_dear_one_today(plan):
    windows = [window("A", 21 * 24 + 8, 21 * 24 + 12), window("B")]
    result = plan(scenario([stock("A"), stock("B")], [lane("A"), lane("B", 30)], windows, [request("1")]))
    assert (outcome(result), suppliers(result)) == ((0, 0, 0, 0, 30), {"1": "B"})


def test_the_first_comer_gives_up_its_best_supplier_when_that_saves_more(plan):
    lanes = [lane("A"), lane("B", 11), lane("A", customer="Y"), lane("B", 90, customer="Y")]
    requests = [request("1"), request("2", customer="Y")]
    result = plan(scenario([stock("A"), stock("B")], lanes, [window("A", 8, 9), window("B", 8, 9)], requests))
    assert (outcome(result), suppliers(result)) == ((0, 0, 0, 0, 21), {"1": "B", "2": "A"})


def test_ids_that_look_like_equal_numbers_stay_apart(plan):
    result = plan(
        scenario(
            [stock("007", 5, "90.750"), stock("7", 5, "90.75")],
            [lane("007", 30, customer="Склад №1"), lane("7", 10, customer="Склад №1")],
            [window("007", id="01"), window("7", id="1")],
            [request("15/2030", [("90.750", 1)], "Склад №1")],
        )
    )
    assert (outcome(result), suppliers(result)) == ((0, 0, 0, 0, 30), {"15/2030": "007"})


def test_the_tariff_prices_near_and_remote_customers_at_their_own_rates(plan):
    places = {"A": (44.6078, 40.1058), "26 km": (44.7667, 39.8667), "292 km": (47.2225, 39.7187)}
    near = {"cost": 15, "km_cost": 1, "speed_kmh": 40, "handling": 600}
    remote = {"cost": 100, "km_cost": 0.6, "speed_kmh": 70, "handling": 1800}
    case = scenario(
        [stock("A")],
        [],
        [window("A", 7, 18)],
        [request("near", customer="26 km"), request("remote", customer="292 km")],
        enterprises=[{"id": id, "lat": lat, "lon": lon} for id, (lat, lon) in places.items()],
        settings={"tariff": {"near_km": 50, "near": near, "remote": remote}},
    )
    assert outcome(plan(case)) == (0, 0, 0, 0, Decimal("316.2"))


def test_nothing_to_plan_is_an_empty_plan(plan):
    result = plan(scenario([], [], [], [], enterprises=[{"id": "A"}]))
    assert (outcome(result), result["requests"]) == ((0, 0, 0, 0, 0), [])


def test_own_stock_is_free_and_goes_where_it_saves_most(plan):
    requests = [request("small", [("cement", 3)]), request("large", [("cement", 5)])]
    result = plan(scenario([stock("A"), stock("X", 5)], [lane("A", unit_cost=1)], [window("A")], requests))
    assert (outcome(result), suppliers(result)) == ((0, 0, 0, 0, 13), {"small": "A", "large": "X"})


def test_lines_that_name_one_resource_twice_add_up(plan):
    result = plan(scenario([stock("A", 10)], [lane("A")], [window("A")], [request("1", [("cement", 6)] * 2)]))
    assert (outcome(result), reasons(result)) == ((0, 1, 0, 0, 0), {"1": "no_stock"})


def test_the_least_urgent_job_rolls_over_to_the_next_interval(plan):
    requests = [request(priority, priority=priority) for priority in ("low", "normal", "urgent")]
    result = plan(scenario([stock("A")], [lane("A")], [window("A", 8, 10), window("A", 32, 34)], requests))
    assert outcome(result) == (0, 0, 0, 1, 30)
    places = [(s["interval"], s["position"]) for r in result["requests"] for s in r["shipments"]]
    assert places == [(2, 1), (1, 2), (1, 1)]


def test_in_a_shortage_one_urgent_job_outweighs_two_normal_ones(plan):
    jobs = {"1": (4, "normal"), "2": (4, "normal"), "3": (2, "low"), "4": (8, "urgent")}
    requests = [request(id, [("cement", quantity)], priority=priority) for id, (quantity, priority) in jobs.items()]
    result = plan(scenario([stock("A", 10)], [lane("A", duration=600)], [window("A")], requests))
    assert (outcome(result), reasons(result)) == ((0, 2, 0, 0, 20), {"1": "stock_taken", "2": "stock_taken"})


def test_two_docks_deliver_at_the_same_time(plan):
    windows = [window("A", 8, 9, id=dock, dock=dock) for dock in ("van", "truck")]
    assert outcome(plan(scenario([stock("A")], [lane("A")], windows, [request("1"), request("2")]))) == (0, 0, 0, 0, 20)


def test_only_a_split_request_is_served_by_two_suppliers(plan):
    lines = [("cement", 2), ("rebar", 3)]
    result = plan(
        scenario(
            [stock("A", 9), stock("B", 9, "rebar")],
            [lane("A", unit_costs={"cement": 0.5}), lane("B", 20, unit_cost=2)],
            [window("A"), window("B")],
            [request("whole", lines), request("split", lines, split=True)],
        )
    )
    assert outcome(result) == (0, 1, 0, 0, 37)
    assert (suppliers(result), reasons(result)) == ({"whole": "", "split": "AB"}, {"whole": "no_stock"})


def test_a_window_that_is_already_open_offers_only_what_is_left_of_it(plan):
    lanes, windows = [lane("A", 10, 2400), lane("B", 25, 2400)], [window("A"), window("B", 8, 13)]
    case = scenario([stock("A"), stock("B")], lanes, windows, [request("1"), request("2")], now=at(11))
    assert outcome(plan(case)) == (0, 0, 0, 0, 35)
