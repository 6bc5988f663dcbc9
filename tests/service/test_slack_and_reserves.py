"""Slack, calm, reserves and age in the running service."""

import pytest

from tests.support.harness import ok
from tests.support.records import HOUR, at, lane, network, request, stock, window

DAY = 24 * HOUR
DAYS = [window(f"day {day}", "A", 8 + 24 * day, 9 + 24 * day) for day in range(4)]
SLACK = {"slack": {"normal": "2d", "low": "3d"}}


def statuses(api, *names):
    return [api.request(name)["status"] for name in names]


def told(api, name):
    return [event["type"] for event in api.events(name)[2:]]


def test_slack_is_added_to_the_promise_but_never_past_the_deadline(api):
    requests = [request("urgent", priority="urgent"), request("normal"), request("due", deadline=at(30))]
    api.load(network(settings=SLACK, requests=requests))
    assert [api.shipment(name)["promised_by"] for name in ("urgent", "normal", "due")] == [at(12), at(60), at(30)]


@pytest.mark.parametrize("newcomer", [{"deadline": at(12)}, {"priority": "urgent"}])
@pytest.mark.parametrize("others", [0, 25])
def test_the_room_is_used_at_once_for_a_deadline_or_an_urgent_newcomer(api, newcomer, others):
    own = [request(f"own {number}", resource="sand") for number in range(others)]
    api.load(network(settings=SLACK, stock=[stock("A", 9), stock("X", 99, "sand")], windows=DAYS, requests=own))
    api.place(request("first"))
    assert api.place(request("pressing", **newcomer))["shipments"][0]["window"] == "day 0"
    assert (api.shipment("first")["window"], api.shipment("first")["promised_by"]) == ("day 1", at(57))


def test_an_improvement_waits_for_a_lull_across_a_restart_and_is_told_once(api):
    windows = [window("a", "A", 32, 33), window("b", "B", 32, 33)]
    api.load(network(settings=SLACK, windows=windows))
    api.place(request("r1"))
    api.place(request("r2", customer="Y"))
    api.advance(HOUR - 1)
    api.place(request("puts it off", resource="sand"))
    api.restart()
    api.advance(HOUR - 1)
    assert (api.shipment("r1")["supplier"], ok(api.http.get("/v1/plan"))["status"]) == ("A", "feasible")
    api.advance(1)
    assert (api.shipment("r1")["supplier"], told(api, "r1")) == ("B", ["request.rescheduled"])


def test_changes_that_never_stop_do_not_put_an_improvement_past_its_last_chance(api):
    api.load(network(settings=SLACK, windows=[window("a", "A", 8, 9), window("b", "B", 8, 9)]))
    api.place(request("r1"))
    api.place(request("r2", customer="Y"))
    for number in range(20):
        api.advance(480)  # the clock lands on 07:44, a minute before the shipments freeze
        api.place(request(f"noise {number}", resource="sand"))
    assert api.shipment("r2")["supplier"] == "A"


def test_a_customer_is_not_told_of_a_move_that_changes_nothing_for_it(api):
    api.load(network(stock=[stock("A", 9)], requests=[request("r")]))
    api.call("POST", "windows", window("van", "A", 8, 12, dock="van"))
    customer, supplier = api.terminal("X"), api.terminal("A")
    api.call("DELETE", "windows/a")
    assert api.items("events", customer)[-1]["type"] == "request.assigned"
    assert api.items("events", supplier)[-1]["type"] == "shipment.rescheduled"


def test_the_plan_shows_what_it_pays_for_less_delay(api):
    windows = [window("short", "A", 8, 8.5), window("next", "A", 32, 36), window("b", "B", 8, 12)]
    api.load(network(windows=windows, requests=[request("r", customer="Y")]))
    assert ok(api.http.get("/v1/plan"))["delay_premium"] == 80
    api.call("PATCH", "settings", {"delay_cost": 1})
    api.act("r", "release")
    assert (api.shipment("r")["supplier"], ok(api.http.get("/v1/plan"))["delay_premium"]) == ("A", 0)


@pytest.mark.parametrize("one_second", [True, False])
def test_a_restock_goes_to_the_oldest_and_not_to_two_newer_and_cheaper(api, one_second):
    api.load(network(stock=[], lanes=[lane("A", "X", 50), lane("A", "Y", 1)]))
    for name, quantity, customer in (("old", 8, "X"), ("new 1", 3, "Y"), ("new 2", 3, "Y")):
        api.place(request(name, quantity, customer))
        api.advance(0 if one_second else 60)
    api.restart()
    api.call("PUT", "stock", stock("A", 8))
    assert statuses(api, "old", "new 1", "new 2") == ["assigned", "waiting", "waiting"]


def test_requests_of_one_call_compete_by_the_objective(api):
    api.load(network(stock=[stock("A", 8)], requests=[request("big", 8), request("1", 3), request("2", 3)]))
    assert statuses(api, "big", "1", "2") == ["waiting", "assigned", "assigned"]


def test_a_stated_reserve_holds_until_the_restock_and_then_goes_to_the_oldest(api):
    cement = {"id": "cement", "reserve": {"urgent": 6, "normal": 5}, "restock_at": at(7)}
    api.load(network(stock=[stock("A", 10), stock("B", 10)], resources=[cement]))
    for name, quantity, priority in (("n1", 10, "normal"), ("low", 1, "low"), ("n2", 8, "normal"), ("n3", 5, "normal")):
        api.place(request(name, quantity, priority=priority))
    api.place(request("urgent", 2, priority="urgent"))
    assert statuses(api, "n1", "low", "n2", "n3", "urgent") == ["assigned", "waiting", "waiting", "waiting", "assigned"]
    [reason], [discreet] = (
        ok(api.http.get("/v1/requests/low", headers=h))["reasons"] for h in (None, api.terminal("X"))
    )
    assert (reason["code"], "6 for urgent and 5 for normal" in reason["message"]) == ("held_back", True)
    assert discreet["message"].startswith(
        f"What is left of cement is held back for urgent and normal requests until {at(7)}."
    )
    assert api.items("resources")[0]["held_back"] == {"urgent": 6, "normal": 5, "until": at(7)}
    assert {"held_back", "reserve"}.isdisjoint(api.items("resources", api.terminal("X"))[0])
    api.restart()
    api.advance(HOUR)
    assert statuses(api, "n2", "n3", "low") == ["assigned", "waiting", "waiting"]
    assert "held_back" not in api.items("resources")[0]


def test_a_reserve_breaks_no_promise(api):
    api.load(network(requests=[request("r", 50, priority="low")]))
    api.call("PUT", "resources", {"id": "cement", "reserve": {"urgent": 500}})
    api.call("DELETE", "windows/a")
    assert api.shipment("r")["supplier"] == "B"


def test_with_a_restock_time_the_reserve_follows_the_demand_seen_and_survives_a_restart(api):
    api.load(network(settings={"restock_at": at(6 + 240)}, stock=[stock("A", 60)], windows=[window("a", "A", 8, 300)]))
    assert "held_back" not in api.items("resources")[0]
    for day in range(2):
        api.place(request(f"urgent {day}", 5, priority="urgent"))
        api.advance(DAY)
    held = api.items("resources")[0]["held_back"]
    assert (held["urgent"] >= 8 * 5, held["normal"], held["until"]) == (True, 0, at(246))
    api.restart()
    assert api.items("resources")[0]["held_back"] == held
    assert api.place(request("normal", 20))["reasons"][0]["code"] == "held_back"
    api.call("PATCH", "settings", {"restock_at": at(0)})
    assert statuses(api, "normal") == ["assigned"]


@pytest.mark.parametrize(
    ("path", "method", "body", "field"),
    [
        ("settings", "PATCH", {"slack": {"low": -1}}, "slack.low"),
        ("resources", "PUT", {"id": "cement", "reserve": {"urgent": -1}}, "reserve.urgent"),
    ],
)
def test_a_negative_slack_or_reserve_is_refused_with_its_place(api, path, method, body, field):
    assert ok(api.http.request(method, f"/v1/{path}", json=body), 422)["errors"][0]["field"] == field
