"""Whose promise survives what, and what the clock may do to a round."""

from itertools import pairwise

import pytest

from reallot.service.planner import rounds
from tests.support.harness import ok
from tests.support.records import HOUR, at, lane, network, request, stock, window


def story(api, name):
    return [(e["type"].removeprefix("request."), e["data"].get("reason", {}).get("code")) for e in api.events(name)]


def last_ten(api, **changes):
    """X is promised A's last ten units, and an urgent request of Y waits for them."""
    api.load(network(**{"stock": [stock("A", 10)], **changes}))
    promised = api.place(request("first", 10))["shipments"][0]
    assert api.place(request("urgent", 10, "Y", priority="urgent"))["status"] == "waiting"
    return promised


@pytest.mark.parametrize("way", ["stock", "reject"])
def test_a_customer_that_takes_back_its_own_stock_is_the_one_who_loses(api, way):
    api.load(network(stock=[stock("A", 10), stock("Y", 10)]))
    promised = api.place(request("rival", 10, priority="low"))["shipments"]
    api.place(request("own", 10, "Y", priority="urgent"))
    api.call("PUT", "stock", stock("Y", 0)) if way == "stock" else api.act("own", "reject")
    assert (api.request("rival")["shipments"], api.request("own")["status"]) == (promised, "waiting")


def test_a_holder_that_lowers_its_stock_loses_its_own_share_before_anothers(api):
    api.load(network(stock=[stock("A", 10)], requests=[request("own", 5, "A", priority="urgent"), request("r", 5)]))
    api.call("PUT", "stock", stock("A", 5))
    assert [api.request(name)["status"] for name in ("own", "r")] == ["waiting", "assigned"]


def test_a_request_that_grows_a_minute_longer_keeps_its_shipment_stock_and_promise(api):
    before = last_ten(api)
    api.call("PATCH", "requests/first", {"duration": HOUR + 60})
    after = api.shipment("first")
    assert [after[key] for key in ("id", "ship_at", "promised_by")] == [
        before[k] for k in ("id", "ship_at", "promised_by")
    ]
    assert after["arrive_at"] == at(9 + 1 / 60)
    assert "unassigned" not in dict(story(api, "first"))


def test_a_changed_request_that_cannot_keep_its_time_still_keeps_its_stock(api):
    last_ten(api, windows=[window("mon", "A", 8, 9), window("tue", "A", 32, 36)])
    api.call("PATCH", "requests/first", {"duration": 2 * HOUR})
    assert (api.shipment("first")["window"], api.request("urgent")["status"]) == ("tue", "waiting")
    assert story(api, "first")[-2:] == [("unassigned", "changed"), ("assigned", None)]


def test_a_changed_request_cannot_push_out_a_less_urgent_promise(api):
    requests = [request("low", priority="low"), request("urgent", customer="Y", priority="urgent")]
    api.load(network(stock=[stock("A", 9)], windows=[window("a", "A", 8, 10)], requests=requests))
    api.call("PATCH", "requests/urgent", {"duration": 2 * HOUR})
    assert [api.request(name)["status"] for name in ("low", "urgent")] == ["assigned", "waiting"]


def test_switching_split_keeps_the_promise_of_every_line(api):
    lines = [{"resource": "cement", "quantity": 10}, {"resource": "sand", "quantity": 1}]
    api.load(network(stock=[stock("A", 10), stock("A", 1, "sand")], requests=[request("first") | {"lines": lines}]))
    api.place(request("urgent", 10, "Y", priority="urgent"))
    for split, shipments in ((True, 2), (False, 1)):
        api.call("PATCH", "requests/first", {"split": split})
        assert [s["promised_by"] for s in api.request("first")["shipments"]] == [at(12)] * shipments
    assert "unassigned" not in dict(story(api, "first"))


def test_a_shipment_whose_request_has_outgrown_it_cannot_leave_before_the_round(api):
    shipment = last_ten(api)
    assert ok(api.http.patch("/v1/requests/first", json={"duration": 2 * HOUR}))["status"] == "pending"
    assert "planned again" in ok(api.http.post(f"/v1/shipments/{shipment['id']}/ship"), 409)["detail"]


@pytest.mark.parametrize("restart", [False, True])
def test_a_dock_stays_busy_when_its_window_is_withdrawn_and_posted_again(api, restart):
    api.load(network(stock=[stock("A", 9)], requests=[request("gone")]))
    api.act("gone", "ship")
    api.call("DELETE", "windows/a")
    api.call("POST", "windows", window("again", "A", 8, 12))
    if restart:
        api.restart()
    assert api.place(request("next"))["shipments"][0]["ship_at"] == at(9)


def test_a_window_that_is_moved_to_a_busy_dock_takes_no_shipment_into_that_time(api):
    windows = [window("a", "A", 8, 12), window("van", "A", 8, 12, dock="van")]
    api.load(network(stock=[stock("A", 9)], windows=windows, requests=[request("1"), request("2")]))
    gone, stays = sorted("12", key=lambda name: api.shipment(name)["window"])
    api.act(gone, "ship")
    api.call("DELETE", "windows/a")
    api.call("PATCH", "windows/van", {"dock": "main"})
    assert (api.shipment(stays)["dock"], api.shipment(stays)["ship_at"]) == ("main", at(9))


def test_a_rejection_holds_for_that_much_or_more_however_the_request_is_put(api):
    api.load(network(stock=[stock("A", 99)], requests=[request("r", 10)]))
    api.act("r", "reject")
    for change in ({"split": True}, {"split": False}, {"lines": request("r", 11)["lines"]}):
        api.call("PATCH", "requests/r", change)
        assert api.request("r")["status"] == "waiting"
    api.call("PATCH", "requests/r", {"lines": request("r", 6)["lines"]})
    assert api.shipment("r")["supplier"] == "A"


def test_a_shipment_days_away_is_not_moved_to_this_very_second(api):
    api.load(network(stock=[stock("A", 9)], windows=[window("later", "A", 80, 84)], requests=[request("r")]))
    api.call("POST", "windows", window("open", "A", 5, 12))
    assert api.shipment("r")["window"] == "open"
    assert at(6.25) < api.shipment("r")["ship_at"] < at(6.26)


def test_a_fact_may_move_a_shipment_to_this_very_second(api):
    api.load(network(stock=[stock("A", 9)], windows=[window("a", "A", 8, 9)], requests=[request("r")]))
    api.call("PATCH", "windows/a", {"start": at(5), "end": at(7)})
    assert api.shipment("r")["ship_at"] == at(6)


@pytest.mark.parametrize("seconds", [2, 40])
def test_no_time_that_passed_during_a_round_is_stored_however_slow_every_round_is(api, monkeypatch, seconds):
    def slowly(*arguments):
        api.now += seconds
        return store(*arguments)

    store = rounds.commit_plan
    api.load(network(stock=[stock("A", 9), stock("X", 1, "sand")], windows=[window("open", "A", 5, 12)]))
    monkeypatch.setattr(rounds, "commit_plan", slowly)
    api.call("POST", "requests", [request("r"), request("own", resource="sand")])
    for name in ("r", "own"):
        [told] = (event for event in api.events(name) if event["type"] == "request.assigned")
        assert told["data"]["shipments"][0]["ship_at"] >= at((api_seconds(told["at"]) - 1) / HOUR)


def api_seconds(time):
    return sum(int(part) * unit for part, unit in zip(time[11:19].split(":"), (HOUR, 60, 1), strict=True))


def test_a_shipment_is_overdue_once_it_has_missed_the_dock_and_not_days_later(api):
    api.load(network(stock=[stock("A", 9)], lanes=[lane("A", "X", 10, transit="3d")], requests=[request("r")]))
    assert (api.shipment("r")["arrive_at"], api.shipment("r")["promised_by"]) == (at(80), at(83))
    api.advance(3 * HOUR - 1)
    assert api.shipment("r")["status"] == "assigned"
    api.advance(1)
    assert api.shipment("r")["status"] == "overdue"


def test_a_longer_road_breaks_a_promise_only_if_it_cannot_be_kept(api):
    api.load(network(stock=[stock("A", 9)], requests=[request("r")]))
    api.call("PUT", "lanes", lane("A", "X", 10, transit=4 * HOUR))
    assert [api.shipment("r")[key] for key in ("ship_at", "arrive_at", "promised_by")] == [at(8), at(12), at(12)]
    api.call("PUT", "lanes", lane("A", "X", 10, transit=5 * HOUR))
    assert story(api, "r")[-2:] == [("unassigned", "lane_changed"), ("assigned", None)]


def test_a_terminal_learns_nothing_of_stock_behind_a_closed_lane(api):
    api.load(network(stock=[stock("A", 3), stock("B", 50)], lanes=[lane("A", "X", 1), lane("B", "X", 1, closed=True)]))
    terminal = api.terminal("X")

    def reasons(quantity, headers):
        [found] = ok(api.http.post("/v1/quotes", json=request(None, quantity), headers=headers))["reasons"]
        return found["code"], found["message"].replace(str(quantity), "N")

    assert [reasons(quantity, None)[0] for quantity in (50, 51)] == ["no_lane", "no_stock"]
    assert reasons(50, terminal) == reasons(51, terminal)

    api.place(request("r", 50))
    seen = api.items("events", terminal), api.items("requests", terminal)
    api.call("PUT", "stock", stock("B", 49))
    assert (api.items("events", terminal), api.items("requests", terminal)) == seen
    assert [event["data"]["reasons"][0]["code"] for event in api.events("r")[-2:]] == ["no_lane", "no_stock"]


@pytest.mark.databases("sqlite")
def test_one_schedule_serves_a_year_by_the_services_own_timer_and_stores_no_window(api):
    settings = {"timezone": "Europe/Berlin", "lookahead": 1}
    week = {"id": "week", "days": "mon-fri", "from": "08:00", "to": "09:00"}
    api.load(network(stock=[stock("A", 999)], windows=[], schedules=[week], settings=settings))
    left = []
    for fortnight in range(26):
        names = [f"{fortnight}-{number}" for number in range(2)]
        api.call("POST", "requests", [request(name) for name in names])
        assert api.request(names[1])["status"] == "waiting"
        begun = api.now
        while unshipped := api.items("shipments", status=["assigned"]):
            left.append(api.call("POST", f"shipments/{unshipped[0]['id']}/ship")["window"])
            api.call("POST", f"shipments/{unshipped[0]['id']}/deliver")
            if wake_at := api.settle().wake_at:
                api.advance(wake_at - api.now)
        api.advance(begun + 14 * 24 * HOUR - api.now)
    assert len(left) == 52
    assert all(first < second for first, second in pairwise(left))
    with api.service.database.read() as connection:
        assert connection.exec_driver_sql("SELECT count(*) FROM windows").scalar() == 0
