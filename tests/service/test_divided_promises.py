"""Divided requests in the running service: a promise covers an amount and a time."""

import pytest

from reallot.service.planner import rounds
from tests.support.harness import ok
from tests.support.records import HOUR, at, lane, network, request, stock, window

pytestmark = pytest.mark.databases("sqlite")


@pytest.fixture(autouse=True, params=["few jobs", "many jobs"])
def size(request, monkeypatch):
    if request.param == "many jobs":
        monkeypatch.setattr(rounds, "FEW_JOBS", 0)


def holding(api, **quantities):
    api.load({"stock": [stock(name, quantity) for name, quantity in quantities.items()]})
    api.settle()


def order(api, quantity, name="r", **more):
    api.load({"requests": [request(name, quantity, divide=True, **more)]})
    api.settle()


def parts(api, name="r"):
    return sorted((s["supplier"], s["lines"][0]["quantity"]) for s in api.request(name)["shipments"])


def ids(api, name="r"):
    return {s["supplier"]: s["id"] for s in api.request(name)["shipments"]}


def told(api, name="r"):
    return [e["type"] for e in api.items("events") if e["request"] == name and e["type"].startswith("request.")]


def act(api, supplier, action):
    ok(api.http.post(f"/v1/shipments/{ids(api)[supplier]}/{action}"))
    api.settle()


@pytest.fixture
def served(api):
    """Ten are asked for: six come from A and four from B."""
    api.load(network(stock=[stock("A", 6), stock("B", 4)]))
    order(api, 10)
    assert (parts(api), api.request("r")["status"]) == ([("A", 6), ("B", 4)], "assigned")
    return api


def test_the_rest_follows_on_the_same_shipment_when_stock_comes(api):
    api.load(network(stock=[stock("A", 6)]))
    order(api, 10)
    first, (reason,) = ids(api), api.request("r")["reasons"]
    assert (api.request("r")["status"], reason["code"], reason["resource"]) == ("partial", "stock_taken", "cement")
    assert ok(api.http.get("/v1/plan"))["objective"]["short"]["normal"] == pytest.approx(0.4)
    holding(api, A=12)
    assert (parts(api), ids(api), api.request("r")["reasons"]) == ([("A", 10)], first, [])
    assert told(api)[-2:] == ["request.assigned"] * 2


def test_two_parts_become_one_and_the_supplier_that_stays_keeps_its_shipment(served):
    before = ids(served)
    holding(served, A=10)
    assert (parts(served), ids(served)["A"], told(served)[-1]) == ([("A", 10)], before["A"], "request.rescheduled")
    assert [s["reserved"] for s in served.items("stock")] == [10, 0]


def test_a_cheaper_supplier_takes_nothing_that_it_would_bring_later(served):
    served.load({"enterprises": [{"id": "C"}], "lanes": [lane("C", "X", 1, transit=9 * HOUR)]})
    served.load({"windows": [window("c", "C", 8, 12)]})
    holding(served, C=10)
    assert parts(served) == [("A", 6), ("B", 4)]


def test_a_fact_cuts_only_what_nobody_can_make_good(served):
    before = ids(served)
    holding(served, A=3, B=5)
    assert (parts(served), ids(served), served.request("r")["status"]) == ([("A", 3), ("B", 5)], before, "partial")
    (event,) = (e for e in served.items("events") if e["type"] == "request.unassigned")
    assert event["data"]["reason"]["code"] == "stock_lowered"


def test_a_fact_that_others_make_good_breaks_no_promise(served):
    holding(served, A=3, B=7)
    assert (parts(served), "request.unassigned" in told(served)) == ([("A", 3), ("B", 7)], False)


def test_a_frozen_part_is_cut_where_it_stands(served):
    (before,) = (s for s in served.request("r")["shipments"] if s["supplier"] == "A")
    served.advance(2 * HOUR - 60)
    holding(served, A=5)
    (after,) = (s for s in served.request("r")["shipments"] if s["supplier"] == "A")
    assert (after["id"], after["ship_at"], after["lines"][0]["quantity"]) == (before["id"], before["ship_at"], 5)


@pytest.mark.parametrize(("shortage", "old", "new"), [("oldest", 8, 1), ("fair", 6, 3)])
def test_a_cut_falls_by_the_rule_for_a_shortage(api, shortage, old, new):
    api.load(network(stock=[stock("A", 12)], settings={"shortage": shortage}))
    order(api, 8, "old")
    order(api, 4, "new")
    holding(api, A=9)
    assert (parts(api, "old"), parts(api, "new")) == ([("A", old)], [("A", new)])


def test_a_restock_goes_to_the_oldest_and_no_promise_is_broken_for_an_urgent_one(api):
    api.load(network(stock=[stock("A", 2)]))
    order(api, 20, "old")
    order(api, 1, "small")
    holding(api, A=9)
    order(api, 5, "urgent", priority="urgent")
    assert [parts(api, name) for name in ("old", "small", "urgent")] == [[("A", 9)], [], []]


def test_a_shipment_that_has_left_no_longer_counts_towards_the_limit(api):
    api.load(network(stock=[stock("A", 6), stock("B", 4)]))
    order(api, 10, max_shipments=1)
    assert (parts(api), api.request("r")["reasons"][0]["code"]) == ([("A", 6)], "too_many_shipments")
    act(api, "A", "ship")
    assert (parts(api), api.request("r")["status"]) == ([("A", 6), ("B", 4)], "assigned")


def test_a_rejected_part_passes_to_another_supplier(served):
    served.load({"lanes": [lane("A", "X", 10, unit_cost=5)], "settings": {"move_cost": 1000}})
    holding(served, A=10)
    act(served, "B", "reject")
    assert (parts(served), "request.unassigned" in told(served)) == ([("A", 10)], False)


def test_a_promised_part_moves_so_that_a_whole_promise_is_kept(api):
    api.load(network(stock=[stock("A", 5), stock("B", 5)], settings={"move_cost": 1000}))
    order(api, 5)
    api.load({"requests": [request("whole", 5)]})
    api.settle()
    api.load({"enterprises": [{"id": "C"}], "lanes": [lane("C", "X", 50)], "windows": [window("c", "C", 8, 12)]})
    holding(api, B=3, C=2)
    assert (parts(api, "whole"), parts(api)) == ([("A", 5)], [("B", 3), ("C", 2)])


def test_a_quote_shows_how_a_request_would_go_divided(api):
    api.load(network(stock=[stock("A", 6), stock("B", 3)]))
    whole, divided, small = (
        ok(api.http.post("/v1/quotes", json=body))
        for body in (request("q", 10), request("q", 10, divide=True), request("q", 2))
    )
    assert (whole["options"], whole["divided"], "divided" in small) == ([], divided["divided"], False)
    assert (divided["options"], divided["divided"]["cost"]) == (divided["divided"]["shipments"], 21)
    assert [(o["supplier"], o["lines"][0]["quantity"], o["ship_at"]) for o in divided["options"]] == [
        ("A", 6, at(8)),
        ("B", 3, at(8)),
    ]
    assert [reason["code"] for reason in divided["reasons"]] == ["stock_taken"]
    assert "divided" not in ok(api.http.post("/v1/quotes", json=request("q", 10), headers=api.terminal("X")))
