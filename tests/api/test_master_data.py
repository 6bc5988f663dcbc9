"""Changing and removing enterprises, resources, lanes and stock, and what the parties to a shipment see."""

import pytest

from reallot.service.planner import rounds
from tests.support.harness import ok
from tests.support.records import at, lane, network, request, stock, window


@pytest.fixture(autouse=True)
def supply(api):
    api.load(network())


def test_renaming_a_site_keeps_its_other_fields(api):
    api.call("PUT", "enterprises", site := {"id": "A", "lat": 1.5, "lon": 2.5, "timezone": "UTC"})
    assert api.call("PATCH", "enterprises/a", {"name": "Depot"}) == site | {"name": "Depot"}
    assert api.items("enterprises", id="A") == [site | {"name": "Depot"}]
    assert "lat and lon go together" in ok(api.http.patch("/v1/enterprises/A", json={"lat": None}), 422)["detail"]
    assert "cannot be changed" in ok(api.http.patch("/v1/enterprises/A", json={"id": "Z"}), 422)["detail"]
    ok(api.http.patch("/v1/enterprises/A", json={}, headers=api.terminal("A")), 403)


def test_a_resource_is_described_whole_or_field_by_field(api):
    assert api.call("PATCH", "resources/CEMENT", {"unit": "t"}) == {"id": "cement", "unit": "t"}
    assert api.call("PATCH", "resources/cement", {"pack": 0.5}) == {"id": "cement", "unit": "t", "pack": 0.5}
    assert api.call("PUT", "resources", {"id": "Cement", "value": 3}) == {"id": "cement", "value": 3}
    ok(api.http.patch("/v1/resources/sand", json={}), 404)
    ok(api.http.put("/v1/resources", json={"id": "cement"}, headers=api.terminal("A")), 403)


def test_a_lane_is_changed_field_by_field_whatever_its_ends_are_called(api):
    api.load({"enterprises": [{"id": "a/b"}, {"id": "c/d"}], "lanes": [lane("a/b", "c/d", 5)]})
    changed = api.call("PATCH", "lanes/A%2FB/c%2Fd", {"cost": 7})
    assert changed == lane("a/b", "c/d", 7, unit_cost=0, closed=False) == api.items("lanes", supplier="a/b")[0]
    api.call("DELETE", "lanes/a%2Fb/c/d", status=204)
    assert api.items("lanes", supplier="a/b") == []


@pytest.mark.parametrize(
    ("path", "open_need", "needed_on_the_way"),
    [
        ("enterprises/X", "request 'r' is open", True),
        ("enterprises/A", "shipment s-", True),
        ("resources/cement", "request 'r' is open", True),
        ("lanes/A/X", "shipment s-", False),
        ("stock/A/cement", "shipment s-", False),
    ],
)
def test_what_is_needed_stays_and_history_keeps_its_names(api, path, open_need, needed_on_the_way):
    api.place(request("r"))
    assert open_need in ok(api.http.delete(f"/v1/{path}"), 409)["detail"]
    api.act("r", "ship")
    if needed_on_the_way:
        assert api.shipment("r")["id"] in ok(api.http.delete(f"/v1/{path}"), 409)["detail"]
        api.act("r", "deliver")
    before = api.request("r")["shipments"]
    api.call("DELETE", path, status=204)
    ok(api.http.delete(f"/v1/{path}"), 404)
    assert [one | {"interval": 1} for one in api.items("shipments", supplier="A", customer="X")] == before


@pytest.mark.parametrize("path", ["enterprises/A", "lanes/A/X", "stock/A/cement"])
def test_the_planner_forgets_what_is_removed(api, path):
    api.place(request("first", customer="Y", supplier="B"))
    api.call("DELETE", path)
    assert api.place(request("r"))["shipments"][0]["supplier"] == "B"


def test_a_supplier_may_be_removed_while_a_round_is_choosing_it(api, monkeypatch):
    api.call("PATCH", "settings", {"timezone": "UTC"})
    api.call("POST", "schedules", {"days": "daily", "from": "13:00", "to": "14:00"})
    ok(api.http.post("/v1/requests", json=request("r")))
    commit = rounds.commit_plan

    def overtaken(*arguments):
        monkeypatch.setattr(rounds, "commit_plan", commit)
        ok(api.http.delete("/v1/enterprises/A"))
        return commit(*arguments)

    monkeypatch.setattr(rounds, "commit_plan", overtaken)
    api.settle()
    assert (api.shipment("r")["supplier"], api.items("rounds", status="failed")) == ("B", [])


def test_all_that_an_enterprise_had_goes_with_it(api):
    api.call("PATCH", "enterprises/A", {"timezone": "UTC"})
    api.call("POST", "schedules", {"supplier": "A", "days": "sun", "from": "8:00", "to": "9:00"})
    key = api.terminal("A")
    api.call("DELETE", "enterprises/a")
    ok(api.http.get("/v1/me", headers=key), 401)
    assert '"A"' not in api.http.get("/v1/scenario").text
    assert [movement["change"] for movement in api.items("movements", enterprise="A")] == [100, -100]
    api.load({"enterprises": [{"id": "A"}], "windows": [window("a", "A", 9, 10)]})
    assert (api.items("stock", enterprise="A"), api.items("windows", supplier="A")[0]["start"]) == ([], at(9))


def test_a_mistyped_resource_goes_with_its_stock_and_its_prices(api):
    api.load({"stock": [stock("A", 3, "cemnet")], "lanes": [lane("A", "X", 1, unit_costs={"cemnet": 1, "sand": 2})]})
    api.call("DELETE", "resources/Cemnet")
    assert "cemnet" not in api.http.get("/v1/scenario").text + api.http.get("/v1/resources").text
    assert api.items("lanes", supplier="A", customer="X")[0]["unit_costs"] == {"sand": 2}


def test_only_the_two_parties_see_each_others_details_and_the_note(api):
    details = {name: {"name": f"{name} Ltd", "address": f"{name} Street", "contact": f"{name} desk"} for name in "ABX"}
    api.call("PUT", "enterprises", [{"id": name, "lat": 1, "lon": 1, **details[name]} for name in details])
    supplier, other, customer = (api.terminal(name) for name in "ABX")
    api.place(request("r", note="Gate 3"))
    shown = {"supplier_details": details["A"], "customer_details": details["X"], "note": "Gate 3", "priority": "normal"}
    for seen in (api.items("shipments", supplier), api.items("requests", customer)[0]["shipments"]):
        assert shown.items() <= seen[0].items()
    for path in ("shipments", "enterprises", "scenario", "events"):
        assert "X Street" not in api.http.get(f"/v1/{path}", headers=other).text
    api.act("r", "reject")
    assert api.items("shipments", supplier, status="rejected")[0].keys().isdisjoint(shown)
    assert api.items("shipments", other)[0]["customer_details"] == details["X"]
