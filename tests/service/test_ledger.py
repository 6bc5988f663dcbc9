"""Movements, counts and adjustments, as the API shows them."""

from urllib.parse import quote

import pytest

from tests.support.harness import ok
from tests.support.records import HOUR, at, network, request, stock


@pytest.fixture
def api(api):
    api.load(network(stock=[stock("A", 100)], requests=[request("r", 9)]))
    return api


def ledger(api, **filters):
    return [(m["kind"], m["change"], m["quantity"]) for m in api.items("movements", **filters)]


def count(api, quantity, hours, status=200):
    return api.call("PUT", "stock", stock("A", quantity) | {"as_of": at(hours)}, status)


def adjustment(name, change, **more):
    return {"id": name, "enterprise": "A", "resource": "cement", "change": change, **more}


def test_every_way_to_change_stock_leaves_a_movement(api):
    api.call("PUT", "stock", stock("A", 90))
    api.call("PATCH", "stock/a/CEMENT", {"quantity": 80})
    api.load({"stock": [stock("A", 70)]})
    ok(api.http.post("/v1/imports/stock", content="enterprise,resource,quantity\nA,cement,60\n"))
    api.call("POST", "stock/adjustments", adjustment("1", -0.5))
    shipment = api.act("r", "ship")
    api.act("r", "undo")
    assert ledger(api) == [
        ("opening", 100, 100),
        *(("count", -10, quantity) for quantity in (90, 80, 70, 60)),
        ("adjustment", -0.5, 59.5),
        ("shipped", -9, 50.5),
        ("undone", 9, 59.5),
    ]
    [shipped] = api.items("movements", kind="shipped")
    assert (shipped["shipment"], shipped["request"]) == (shipment["id"], "r")


def test_a_write_that_does_not_state_keep_leaves_it_and_one_that_changes_nothing_starts_no_round(api):
    assert api.call("PATCH", "stock/A/cement", {"keep": 20})["quantity"] == 100
    before = api.settle().revision
    assert api.call("PUT", "stock", stock("A", 100))["keep"] == 20
    count(api, 100, 5)
    assert (api.settle().revision, len(ledger(api))) == (before, 1)
    assert api.call("PUT", "stock", stock("A", 50))["keep"] == 20
    assert api.call("PATCH", "stock/A/cement", {"keep": None})["keep"] == 0


def test_a_stale_count_does_not_bring_shipped_goods_back(api):
    api.advance(2 * HOUR)
    api.act("r", "ship")
    api.call("POST", "stock/adjustments", adjustment("1", -1))
    for _ in range(2):
        assert count(api, 98, 7)["quantity"] == 88
    assert ledger(api)[3:] == [("count", -2, 88)]
    assert count(api, 3, 7.5)["quantity"] == 0


def test_a_count_older_than_the_last_or_from_the_future_is_refused(api):
    count(api, 100, 5)  # it found what was stored, and still is the last
    assert count(api, 50, 4, 409)["errors"][0]["field"] == "as_of"
    assert "in the future" in count(api, 50, 7, 422)["detail"]
    api.call("PUT", "stock", stock("A", 70))
    assert at(6) in count(api, 50, 5.5, 409)["detail"]
    api.call("PATCH", "stock/A/cement", {"as_of": at(6)}, 422)
    assert ledger(api)[-1] == ("count", -30, 70)


def test_what_left_before_a_count_and_is_booked_after_it_is_not_taken_off_twice(api):
    count(api, 91, 5)
    api.call("POST", f"shipments/{api.shipment('r')['id']}/ship", {"at": at(4)})
    api.act("r", "undo")
    assert ledger(api)[2:] == [("count", 9, 100), ("shipped", -9, 91), ("undone", 9, 100), ("count", -9, 91)]


def test_an_adjustment_is_booked_once_and_a_list_of_them_whole_or_not_at_all(api):
    first = api.call("POST", "stock/adjustments", adjustment("One", -2, note="wet"), 201)
    assert api.call("POST", "stock/adjustments", adjustment("one", -2, note="wet"), 200) == first
    for wrong, status, place in (
        (adjustment("one", -3), 409, "id"),
        (adjustment("3", -99.5), 422, "change"),
        (adjustment("3", 10**12 - 1), 422, "change"),
        (adjustment("3", 0), 422, "change"),
        (adjustment("3", 1, enterprise="Q"), 422, "enterprise"),
    ):
        refusal = api.call("POST", "stock/adjustments", [adjustment("2", 1), wrong], status)
        assert refusal["errors"][0]["field"] == f"[1].{place}"
    several = [adjustment("2", 1), adjustment("3", 1), adjustment("3", 1), adjustment("4", 5, resource="Sand")]
    assert [found["quantity"] for found in api.call("POST", "stock/adjustments", several, 201)] == [99, 100, 100, 5]
    assert [item["quantity"] for item in api.items("stock")] == [100, 5]
    api.call("POST", "stock/adjustments", adjustment("5", -95))
    assert api.request("r")["status"] == "waiting"


def test_movements_are_filtered_and_a_terminal_sees_its_own(api):
    api.call("PUT", "enterprises", {"id": "B", "timezone": "Asia/Tokyo"})
    api.advance(12 * HOUR)
    api.call("PUT", "stock", [stock("B", 5), stock("B", 6, "sand")])

    def changes(headers=None, **filters):
        return [movement["change"] for movement in api.items("movements", headers, **filters)]

    assert changes(enterprise="b") == changes(api.terminal("B")) == changes(**{"from": at(18)}) == [5, 6]
    assert changes(resource="Cement", to="2030-01-07") == [100, 5]
    assert changes(to=at(18)) == [100]
    assert changes(api.terminal("B"), to="2030-01-07") == changes(api.terminal("B"), enterprise="A") == []
    ok(api.http.get("/v1/movements?from=yesterday"), 422)


def test_names_with_slashes_are_told_apart_in_the_path(api):
    holdings = [("a/b", "c"), ("A", "b/c")]
    api.load({"enterprises": [{"id": "a/b"}], "stock": [stock(holder, 1, name) for holder, name in holdings]})
    for holding in holdings:
        changed = api.call("PATCH", "stock/" + "/".join(quote(name, safe="") for name in holding), {"keep": 1})
        assert (changed["enterprise"], changed["resource"]) == holding
