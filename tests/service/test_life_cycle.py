import pytest

from tests.support.harness import ok
from tests.support.records import HOUR, at, lane, network, request, stock, window

ONLY_A = [stock("A", 10)]
TWO_LINES = [{"resource": "cement", "quantity": 2}, {"resource": "sand", "quantity": 3}]


def stock_of(api, enterprise):
    found = api.items("stock", enterprise=enterprise, resource="CEMENT")[0]
    return found["quantity"], found["reserved"], found["available"]


def statuses(api, *names):
    return [api.request(name)["status"] for name in names]


def why_unassigned(api, name):
    return [event["data"]["reason"]["code"] for event in api.events(name) if event["type"] == "request.unassigned"]


def test_shipping_takes_the_goods_off_the_stock_and_delivery_ends_the_request(api):
    api.load(network(requests=[request("r", 4)]))
    assert stock_of(api, "A") == (100, 4, 96)
    assert api.act("r", "ship")["status"] == "shipped"
    assert (statuses(api, "r"), stock_of(api, "A")) == (["shipped"], (96, 0, 96))
    api.act("r", "deliver")
    assert (statuses(api, "r"), ok(api.http.get("/v1/plan"))["requests"]) == (["delivered"], [])


def test_a_shipment_that_has_left_still_holds_its_dock_after_a_restart(api):
    api.load(network(stock=ONLY_A, requests=[request("r1")]))
    api.act("r1", "ship")
    api.restart()
    assert api.place(request("r2"))["shipments"][0]["ship_at"] == at(9)


@pytest.mark.parametrize(
    ("done", "step"),
    [
        ([], "deliver"),
        (["ship"], "ship"),
        (["ship"], "reject"),
        (["ship"], "release"),
        (["ship"], "cancel"),
        (["ship"], "change"),
        (["ship", "deliver"], "deliver"),
        (["cancel"], "cancel"),
        (["cancel"], "ship"),
        (["reject"], "ship"),
        (["release"], "ship"),
    ],
)
def test_a_step_out_of_order_gets_the_current_state_and_changes_nothing(api, done, step):
    api.load(network(requests=[request("r")]))
    shipment = f"/v1/shipments/{api.shipment('r')['id']}"

    def take(step):
        if step == "change":
            return api.http.patch("/v1/requests/r", json={"note": "late"})
        return api.http.post(f"{'/v1/requests/r' if step == 'cancel' else shipment}/{step}")

    for earlier in done:
        ok(take(earlier))
    before = api.items("events"), api.items("stock")
    refused = ok(take(step), 409)
    assert refused["current"] == ok(api.http.get("/v1/requests/r" if step in ("cancel", "change") else shipment))
    assert (api.items("events"), api.items("stock")) == before


def test_a_cancellation_serves_the_most_urgent_who_waits(api):
    api.load(network(stock=ONLY_A, requests=[request("first", 10)]))
    api.place(request("low", 10, priority="low"))
    api.place(request("urgent", 10, priority="urgent"))
    api.call("POST", "requests/first/cancel")
    assert statuses(api, "first", "low", "urgent") == ["cancelled", "waiting", "assigned"]
    assert [shipment["request"] for shipment in api.items("shipments", status="cancelled")] == ["first"]


class TestChangingARequest:
    def test_its_shipment_keeps_its_place_where_it_still_fits(self, api):
        api.load(network(stock=ONLY_A, lanes=[lane("A", "X", 0, unit_cost=2)], requests=[request("r", 10)]))
        api.place(request("urgent", 10, priority="urgent"))
        before = api.shipment("r")
        api.call("PATCH", "requests/r", {"lines": request("r", 8)["lines"], "deadline": at(10)})
        assert api.shipment("r") == before | {"cost": 16, "lines": request("r", 8)["lines"], "promised_by": at(10)}
        assert stock_of(api, "A") == (10, 8, 2)

    def test_asking_for_more_breaks_no_other_promise(self, api):
        api.load(
            network(stock=ONLY_A, requests=[request("low", 5, priority="low"), request("r", 5, priority="urgent")])
        )
        api.call("PATCH", "requests/r", {"lines": request("r", 6)["lines"]})
        assert statuses(api, "low", "r") == ["assigned", "waiting"]
        assert why_unassigned(api, "r") == ["changed"]

    def test_a_null_clears_a_field_and_a_waiting_request_is_planned_again(self, api):
        api.load(network(requests=[request("r", deadline=at(8.5))]))
        assert "deadline" not in api.call("PATCH", "requests/r", {"deadline": None})
        assert statuses(api, "r") == ["assigned"]

    @pytest.mark.parametrize("change", [{"customer": "Y"}, {"id": "other"}, {"lines": None}, {"priorty": "low"}])
    def test_a_bad_change_names_its_field(self, api, change):
        api.load(network(requests=[request("r")]))
        assert [error["field"] for error in ok(api.http.patch("/v1/requests/r", json=change), 422)["errors"]] == [
            *change
        ]


class TestASplitRequest:
    @pytest.fixture(autouse=True)
    def half_served(self, api):
        api.load(network(requests=[request("r", lines=TWO_LINES, split=True, deadline=at(20))]))

    def test_is_partial_until_its_last_line_is_served(self, api):
        assert [(r["code"], r["resource"]) for r in api.request("r")["reasons"]] == [("no_stock", "sand")]
        api.act("r", "ship")
        assert statuses(api, "r") == ["partial"]
        assert ok(api.http.get("/v1/scenario"))["requests"][0]["lines"] == TWO_LINES[1:]
        api.call("PUT", "stock", stock("B", 3, "sand"))
        assert [shipment["status"] for shipment in api.request("r")["shipments"]] == ["shipped", "assigned"]

    def test_closes_at_its_deadline_with_what_has_left(self, api):
        api.act("r", "ship")
        api.advance(14 * HOUR)
        assert statuses(api, "r") == ["shipped"]
        api.act("r", "deliver")
        assert statuses(api, "r") == ["delivered"]

    def test_keeps_a_line_that_has_left_through_a_change_or_a_cancellation(self, api):
        api.act("r", "ship")
        ok(api.http.patch("/v1/requests/r", json={"lines": TWO_LINES[1:]}), 409)
        ok(api.http.patch("/v1/requests/r", json={"split": False}), 409)
        api.call("POST", "requests/r/cancel")
        assert api.act("r", "deliver")["status"] == "delivered"
        assert statuses(api, "r") == ["cancelled"]


FACTS = {
    "stock_lowered": lambda api: api.call("PUT", "stock", stock("A", 0)),
    "window_withdrawn": lambda api: api.call("DELETE", "windows/a", status=204),
    "window_moved": lambda api: api.call("PATCH", "windows/a", {"start": at(30), "end": at(34)}),
    "lane_closed": lambda api: api.call("PUT", "lanes", lane("A", "X", 10, closed=True)),
    "lane_changed": lambda api: api.call("PUT", "lanes", lane("A", "X", 10, duration=5 * HOUR)),
    "rejected": lambda api: api.act("r", "reject"),
}


@pytest.mark.parametrize("frozen", [False, True])
@pytest.mark.parametrize("fact", FACTS)
class TestAFact:
    def test_moves_the_shipment_inside_its_promise_where_it_can(self, api, fact, frozen):
        api.load(network(windows=[window("a", "A", 8, 12), window("b", "B", 10, 20)], requests=[request("r")]))
        api.advance(2 * HOUR * frozen)
        FACTS[fact](api)
        assert (api.shipment("r")["supplier"], api.shipment("r")["promised_by"]) == ("B", at(12))
        assert (api.events("r")[-1]["type"], why_unassigned(api, "r")) == ("request.rescheduled", [])

    def test_breaks_the_promise_where_it_must_and_says_why(self, api, fact, frozen):
        api.load(network(windows=[window("a", "A", 8, 12), window("b", "B", 13, 20)], requests=[request("r")]))
        api.advance(2 * HOUR * frozen)
        FACTS[fact](api)
        assert why_unassigned(api, "r") == [fact]
        assert api.events("r")[-1]["type"] == "request.assigned"
        assert api.shipment("r")["promised_by"] > at(12)
        assert sum(found["broken"] for found in api.items("rounds")) == 1


@pytest.mark.parametrize("frozen", [False, True])
def test_lowered_stock_breaks_the_least_urgent_promises_first(api, frozen):
    requests = [request(priority, 3, priority=priority) for priority in ("low", "urgent", "normal")]
    api.load(network(stock=ONLY_A, requests=requests, settings={"freeze": 9 * HOUR * frozen}))
    kept = api.shipment("urgent")
    api.call("PUT", "stock", stock("A", 6))
    assert statuses(api, "urgent", "normal", "low") == ["assigned", "assigned", "waiting"]
    api.call("PUT", "stock", stock("A", 5))
    assert statuses(api, "urgent", "normal", "low") == ["assigned", "waiting", "waiting"]
    assert api.shipment("urgent") == kept


def test_lowered_stock_breaks_one_large_promise_and_not_three_small_ones(api):
    api.load(network(stock=ONLY_A, requests=[request("large", 6), request("s1"), request("s2"), request("s3")]))
    api.call("PUT", "stock", stock("A", 6))
    assert statuses(api, "large", "s1", "s2", "s3") == ["waiting", "assigned", "assigned", "assigned"]


@pytest.mark.parametrize(
    ("priority", "loser", "cause"), [("low", "other", "gave_way"), ("normal", "r", "window_withdrawn")]
)
def test_a_bystander_gives_way_only_to_a_more_urgent_promise(api, priority, loser, cause):
    api.load(network(windows=[window("a", "A", 8, 9), window("b", "B", 8, 9)], requests=[request("r")]))
    api.place(request("other", priority=priority))
    api.call("DELETE", "windows/a")
    assert [found["id"] for found in api.items("requests", status="waiting")] == [loser]
    assert why_unassigned(api, loser) == [cause]


def test_a_supplier_that_rejected_a_job_is_not_offered_it_again(api):
    api.load(network(stock=ONLY_A, requests=[request("r")]))
    api.act("r", "reject")
    api.restart()
    api.call("PUT", "stock", stock("A", 50))
    assert statuses(api, "r") == ["waiting"]
    assert "rejected" in api.request("r")["reasons"][0]["message"]


def test_a_new_price_changes_a_frozen_shipments_cost_and_nothing_else(api):
    api.load(network(requests=[request("r")], settings={"freeze": 9 * HOUR}))
    before = api.shipment("r")
    api.call("PUT", "lanes", lane("A", "X", 99))
    assert (api.shipment("r"), api.events("r")[-1]["type"]) == (before | {"cost": 99}, "request.updated")


def test_goods_that_are_no_longer_there_cannot_be_shipped(api):
    api.load(network(requests=[request("r", 5)]))
    ok(api.http.put("/v1/stock", json=stock("A", 4)))
    assert "holds 4" in ok(api.http.post(f"/v1/shipments/{api.shipment('r')['id']}/ship"), 409)["detail"]
