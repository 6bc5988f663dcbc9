"""One small case for each rule on quantities, with its answer worked out on paper."""

from collections import Counter
from decimal import Decimal
from functools import partial

import pytest

from reallot.errors import BadInput
from tests.support.small_scenarios import HOUR, at, lane, planned, request, scenario, stock, window


@pytest.fixture(params=["lagrange", "highs"])
def plan(request):
    return partial(planned, engine=request.param)


def divided(name, amount, customer="X", **more):
    lines = amount if isinstance(amount, list) else [("cement", amount)]
    return request(name, lines, customer, divide=True, **more)


def group(holdings, requests, costs=None, **more):
    """Each holder has a lane to each customer, for 10 unless `costs` says otherwise, and a long window."""
    holders, customers = (
        {item[key] for item in items} for items, key in ((holdings, "enterprise"), (requests, "customer"))
    )
    lanes = [lane(s, (costs or {}).get(s, 10), customer=c) for s in holders for c in customers if s != c]
    return scenario(holdings, lanes, [window(s, 8, 20) for s in holders], requests, **more)


def parts(plan, name="r"):
    (found,) = (r for r in plan["requests"] if r["id"] == name)
    return {s["supplier"]: [line["quantity"] for line in s["lines"]] for s in found["shipments"]}


def sent(plan):
    return {r["id"]: sum(map(sum, parts(plan, r["id"]).values())) for r in plan["requests"]}


def reasons(plan):
    return {r["id"]: reason["code"] for r in plan["requests"] for reason in r["reasons"]}


def proved(plan):
    assert (plan["status"], plan["cost_bound"]) == ("optimal", plan["objective"]["cost"])
    return plan["objective"]["short"]["normal"], plan["objective"]["cost"]


def test_two_suppliers_fill_a_line_and_the_cheaper_units_go_first(plan):
    case = group([stock("A", 7), stock("B", 7), stock("C", 2)], [divided("r", 11)])
    for one in case["lanes"]:
        one["unit_cost"] = {"A": 1, "B": 3, "C": 0.5}[one["supplier"]]
    assert (proved(found := plan(case)), parts(found)) == ((0, 39), {"A": [7], "B": [4]})


def test_lines_travel_together_and_pay_for_the_trip_once(plan):
    holdings = [stock("A", 5), stock("A", 5, "sand"), stock("B", 5, "sand")]
    found = plan(group(holdings, [divided("r", [("cement", 3), ("sand", 2)])], {"A": 25, "B": 1}))
    assert (proved(found), parts(found)) == ((0, 25), {"A": [3, 2]})


def test_max_shipments_takes_the_largest_holders_and_own_stock_does_not_count(plan):
    holdings = [stock("A", 6), stock("B", 4), stock("C", 3), stock("X", 2)]
    found = plan(group(holdings, [divided("r", 16, max_shipments=2)], {"C": 1}))
    assert (proved(found), parts(found)) == ((0.25, 20), {"A": [6], "B": [4], "X": [2]})
    assert (found["requests"][0]["status"], reasons(found)) == ("partial", {"r": "too_many_shipments"})
    assert found["objective"]["unserved"]["normal"] == 1


@pytest.mark.parametrize(
    ("wanted", "expected"), [(100, {"A": [50], "B": [25]}), (85, {"A": [60], "B": [25]}), (95, {"A": [50], "B": [25]})]
)
def test_amounts_are_whole_packs_but_for_a_part_that_completes_the_line(plan, wanted, expected):
    case = group([stock("A", 65), stock("B", 30)], [divided("r", wanted)], resources=[{"id": "cement", "pack": 25}])
    assert parts(plan(case)) == expected


def test_with_no_pack_a_whole_quantity_goes_in_whole_units_and_any_other_in_any_amount(plan):
    holdings = [stock("A", 1.5), stock("B", 1.250001)]
    assert sent(plan(group(holdings, [divided("r", 3)]))) == {"r": 2}
    assert sent(plan(group(holdings, [divided("r", 3.5)]))) == {"r": Decimal("2.750001")}


def test_what_is_kept_is_not_spare_even_for_its_holder(plan):
    holdings = [stock("A", 50) | {"keep": 46}, stock("B", 9) | {"keep": 2}, stock("X", 20) | {"keep": 30}]
    assert parts(plan(group(holdings, [divided("r", 20)]))) == {"A": [4], "B": [7]}


@pytest.mark.parametrize(("shortage", "big", "small"), [("oldest", 15, 30), ("fair", 30, 15)])
def test_in_a_shortage_small_lines_are_filled_or_all_get_one_share(plan, shortage, big, small):
    requests = [divided("big", 60), divided("small", 30, "Y"), divided("urgent", 5, "Z", priority="urgent")]
    found = plan(group([stock("A", 50)], requests, settings={"shortage": shortage}))
    assert (sent(found), found["status"]) == ({"big": big, "small": small, "urgent": 5}, "optimal")


def test_fair_shares_go_as_far_as_lanes_allow(plan):
    case = group([stock("A", 4), stock("B", 30)], [divided("1", 10), divided("2", 30), divided("3", 40, "Y")])
    case["lanes"] = [one for one in case["lanes"] if (one["supplier"], one["customer"]) != ("B", "X")]
    assert sent(plan(case | {"settings": {"shortage": "fair"}})) == {"1": 1, "2": 3, "3": 30}


@pytest.mark.parametrize("divide", [False, True])
def test_the_older_request_goes_first_whatever_later_ones_cost(plan, divide):
    later = [request(name, customer="Y", created_at=at(-1), divide=True) for name in "12"]
    case = group([stock("A", 8)], [request("old", [("cement", 8)], created_at=at(-50), divide=divide), *later])
    assert sent(plan(case)) == {"old": 8, "1": 0, "2": 0}
    assert sent(plan(case | {"settings": {"shortage": "fair"}})) == {"old": 6 * divide, "1": 1, "2": 1}


def test_a_whole_job_takes_the_one_holder_that_can_serve_it_and_the_divided_line_the_scraps(plan):
    holdings = [stock("A", 6), stock("B", 3), stock("C", 3)]
    found = plan(group(holdings, [divided("r", 6), request("whole", [("cement", 6)])]))
    assert (proved(found), parts(found), parts(found, "whole")) == ((0, 30), {"B": [3], "C": [3]}, {"A": [6]})


@pytest.mark.parametrize("divide", [False, True])
def test_no_trip_costs_more_than_its_share_of_the_value(plan, divide):
    requests = [request(name, [("cement", amount)], divide=divide) for name, amount in (("four", 4), ("five", 5))]
    requests.append(request("free", [("cement", 1), ("sand", 1)], divide=divide))
    more = {"settings": {"max_cost_share": 0.25}, "resources": [{"id": "cement", "value": 8}]}
    found = plan(group([stock("A"), stock("A", 1, "sand")], requests, **more))
    assert (sent(found), reasons(found)) == ({"four": 0, "five": 5, "free": 2}, {"four": "not_worth_it"})


def test_lines_that_are_not_worth_a_trip_alone_are_worth_one_together(plan):
    resources = [{"id": name, "value": 6} for name in ("cement", "sand")]
    case = group([stock("A"), stock("A", 1, "sand")], [divided("r", [("cement", 1), ("sand", 1)])], resources=resources)
    assert parts(plan(case | {"settings": {"max_cost_share": 1}})) == {"A": [1, 1]}


def test_a_reserve_holds_back_only_a_part_of_a_divided_line(plan):
    resources = [{"id": "cement", "reserve": {"urgent": 4, "normal": 3}}]
    requests = [divided("normal", 5), divided("low", 20, priority="low")]
    found = plan(group([stock("A", 10), stock("B", 10)], requests, resources=resources))
    assert (sent(found), reasons(found)) == ({"normal": 5, "low": 8}, {"low": "held_back"})


def test_each_part_takes_its_dock_once_and_counts_its_delay_once(plan):
    holdings = [stock("A"), stock("A", 9, "sand")]
    requests = [divided(name, [("cement", 1), ("sand", 1)]) for name in "12"]
    found = plan(scenario(holdings, [lane("A")], [window("A", 8, 9), window("A", 10, 11)], requests))
    assert (proved(found), found["objective"]["delay"]) == ((0, 20), 10)


def test_parts_leave_together_from_idle_docks(plan):
    windows = [window("A", dock=dock) | {"id": dock} for dock in "pqr"]
    found = plan(scenario([stock("A")], [lane("A")], windows, [divided(name, 1) for name in "123"]))
    assert Counter(s["ship_at"] for r in found["requests"] for s in r["shipments"]) == {at(8): 3}


def test_parts_that_may_not_leave_early_still_get_a_timetable(plan):
    requests = [divided(name, 1, not_before=at(11)) for name in "12"] + [divided("3", 1)]
    found = plan(scenario([stock("A")], [lane("A", duration=HOUR)], [window("A"), window("A", 14, 15)], requests))
    assert sorted(s["ship_at"] for r in found["requests"] for s in r["shipments"]) == [at(8), at(11), at(14)]


def test_a_line_past_the_limit_on_numbers_gets_all_that_there_is(plan):
    most = 10**12 - 1
    found = plan(group([stock(name, most) for name in "AB"], [divided("r", [("cement", most)] * 12)]))
    assert parts(found) == {"A": [most], "B": [most]}


def test_no_part_costs_more_than_a_number_can_hold(plan):
    case = scenario([stock("A", 10**11)], [lane("A", unit_cost=1000)], [window("A")], [divided("r", 10**11)])
    shipments = plan(case)["requests"][0]["shipments"]
    assert shipments
    assert all(shipment["cost"] < 10**12 for shipment in shipments)


def test_no_stock_says_where_divide_would_help_and_offers_a_near_spelling():
    requests = [request("spread", [("cement", 8)]), request("huge", [("cement", 11)]), request("typo", [("cemnet", 1)])]
    found = planned(group([stock("A", 5), stock("B", 5)], requests), "highs")
    spread, huge, typo = (r["reasons"][0]["message"] for r in found["requests"])
    assert ("with divide set" in spread, "divide" in huge, "but there is cement" in typo) == (True, False, True)


def test_balas_refuses_divided_requests_and_names_the_engines_that_take_them():
    with pytest.raises(BadInput, match="use lagrange or highs"):
        planned(group([stock("A")], [divided("r", 1)]), "balas")


def test_millions_of_units_in_fair_shares_are_proved_like_any_others(plan):
    requests = [divided("1", 4_763_612), divided("2", 2_906_431, "Y")]
    case = group([stock("A", 9_000_000), stock("B", 9_000_000)], requests, {"B": 11}, settings={"shortage": "fair"})
    assert proved(plan(case)) == (0, 20)


def test_many_whole_jobs_that_were_planned_first_still_make_room_for_a_more_urgent_line(plan):
    requests = [request(str(number), [("cement", 2)]) for number in range(40)] + [divided("r", 9, priority="urgent")]
    case = group([stock("A", 41), stock("B", 40)], requests)
    for one in case["lanes"]:
        one["duration"] = 60
    found = plan(case)
    assert (sent(found)["r"], *proved(found)) == (9, 4, 370)


def test_divided_requests_that_crowd_the_docks_do_no_worse_than_whole_ones(plan):
    requests = [request(str(n), [("cement", 1), ("sand", 1)], duration=600 + 60 * (n % 7)) for n in range(32)]
    holdings = [stock(name, 99, resource) for name in "AB" for resource in ("cement", "sand")]
    windows = [window(name, start, start + 2) for name in "AB" for start in (8, 32, 56)]
    case = scenario(holdings, [lane("A"), lane("B", 15)], windows, requests)
    whole, in_parts = (plan(case | {"settings": {"divide": divide}})["objective"] for divide in (False, True))
    assert whole["delay"] > 0
    assert in_parts == whole
