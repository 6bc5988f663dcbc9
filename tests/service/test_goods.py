"""Part shipments, receipts, undo and lateness, as the API shows them."""

import pytest

from reallot.service import lateness
from tests.support.harness import ok
from tests.support.records import HOUR, at, lane, lines, network, request, stock, window

KINDS = {"whole": {}, "split": {"split": True}, "divided": {"divide": True}}
every_kind = pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)


def step(api, shipment, action, body=None, status=200, headers=None):
    answer = ok(api.http.post(f"/v1/shipments/{shipment['id']}/{action}", json=body, headers=headers), status)
    api.settle()
    return answer


def held(api, enterprise="A"):
    return sum(item["quantity"] for item in api.items("stock", enterprise=enterprise, resource="cement"))


def sent(api, name="r"):
    return [(s["status"], s["lines"][0]["quantity"]) for s in api.request(name)["shipments"]]


def planned(api, quantity=9, holding=100, **terms):
    api.load(network(stock=[stock("A", holding)], requests=[request("r", quantity, **terms)]))
    return api.shipment("r")


@every_kind
def test_the_rest_of_a_part_shipment_is_planned_again_and_an_undo_withdraws_it(api, kind):
    api.load(network(lanes=[lane("A", "X", 10, unit_cost=2)], requests=[request("r", 9, **kind)]))
    before = api.shipment("r")
    after = step(api, before, "ship", {"lines": lines(Cement=5), "at": at(5), "supplier": "a"})
    assert [after[key] for key in ("lines", "planned", "shipped_at")] == [lines(cement=5), lines(cement=9), at(5)]
    assert (before["cost"], after["cost"], held(api)) == (28, 20, 95)
    assert sent(api) == [("shipped", 5), ("assigned", 4)]
    assert step(api, before, "ship", {"lines": lines(cement=4)}, 409)["current"]["status"] == "shipped"

    assert step(api, before, "undo") == before == api.shipment("r")
    assert held(api) == 100
    told = [(e["type"], e["data"].get("cause")) for e in api.items("events", api.terminal("A"))][-2:]
    assert told == [("shipment.cancelled", "unplanned"), ("shipment.undone", None)]


@every_kind
def test_the_rest_keeps_its_age(api, kind):
    shipment = planned(api, holding=9, **kind)
    api.now += 1
    api.place(request("younger", 2))
    api.place(request("younger too", 2))
    step(api, shipment, "ship", {"lines": lines(cement=5)})
    assert (sent(api), sent(api, "younger")) == ([("shipped", 5), ("assigned", 4)], [])


@every_kind
def test_an_undo_costs_no_other_customer_its_promise(api, kind):
    shipment = planned(api, holding=9, priority="normal", **kind)
    api.place(request("other", 4, "Y", priority="urgent"))
    step(api, shipment, "ship", {"lines": lines(cement=5)})
    api.call("PATCH", "requests/other", {"priority": "low"})
    api.call("PATCH", "requests/r", {"priority": "urgent"})
    promise = api.shipment("other")["promised_by"]
    step(api, shipment, "undo")
    assert (held(api), api.shipment("other")["promised_by"]) == (9, promise)
    assert sent(api) == ([("assigned", 5)] if "divide" in kind else [])


@every_kind
def test_an_undo_leaves_alone_what_has_left_of_the_rest(api, kind):
    first = planned(api, **kind)
    step(api, first, "ship", {"lines": lines(cement=5)})
    step(api, api.request("r")["shipments"][1], "ship")
    step(api, first, "undo")
    assert (sent(api), held(api)) == ([("assigned", 5), ("shipped", 4)], 96)


def test_an_undo_whose_window_is_gone_is_planned_anew_and_one_of_a_cancelled_request_is_not(api):
    shipment = planned(api)
    step(api, shipment, "ship")
    api.call("DELETE", "windows/a")
    api.call("POST", "windows", window("later", "A", 20, 23))
    step(api, shipment, "undo")
    shipment = api.shipment("r")
    assert shipment["window"] == "later"
    step(api, shipment, "ship", {"lines": lines(cement=1)})
    api.call("POST", "requests/r/cancel")
    assert (step(api, shipment, "undo")["status"], sent(api), held(api)) == ("cancelled", [], 100)


@every_kind
@pytest.mark.parametrize("arrived", [0, 7])
def test_a_short_receipt_goes_to_stock_and_what_is_missing_can_be_reordered(api, kind, arrived):
    shipment = step(api, planned(api, to_stock=True, **kind), "ship")
    receipt = {"lines": lines(cement=arrived), "note": "torn"}
    after = step(api, shipment, "deliver", receipt)
    assert (after["received"], after["delivered_at"], after["delivery_note"]) == (lines(cement=arrived), at(6), "torn")
    assert (api.request("r")["status"], held(api, "X")) == ("delivered", arrived)
    assert (step(api, shipment, "undo"), held(api, "X")) == (shipment, 0)

    api.call("PUT", "stock", stock("X", 0) | {"keep": 9})
    step(api, shipment, "deliver", receipt | {"reorder": True})
    assert sent(api) == [("delivered", 9), ("assigned", 9 - arrived)]
    assert api.call("POST", "top-ups") == []
    step(api, shipment, "undo")
    assert sent(api) == [("shipped", 9)]


def test_a_reorder_joins_the_rest_that_is_planned_and_cannot_be_undone_once_it_has_left(api):
    first = step(api, planned(api), "ship", {"lines": lines(cement=5)})
    short = {"lines": lines(cement=3), "reorder": True}
    step(api, first, "deliver", short)
    assert sent(api) == [("delivered", 5), ("assigned", 6)]
    step(api, first, "undo")
    assert sent(api) == [("shipped", 5), ("assigned", 4)]
    step(api, first, "deliver", short)
    step(api, api.request("r")["shipments"][1], "ship")
    assert "reordered has been shipped" in step(api, first, "undo", status=409)["detail"]


def test_received_goods_are_passed_on_and_then_their_receipt_stands(api):
    shipment = planned(api, holding=9, to_stock=True)
    api.load({"lanes": [lane("X", "Y", 1)], "windows": [window("x", "X", 13, 15)], "requests": [request("on", 4, "Y")]})
    step(api, shipment, "ship")
    step(api, shipment, "deliver")
    assert "passed on: it has been promised" in step(api, shipment, "undo", status=409)["detail"]
    api.act("on", "ship")
    assert "passed on: it has been shipped" in step(api, shipment, "undo", status=409)["detail"]
    assert (held(api, "X"), sent(api)) == (5, [("delivered", 9)])


def test_an_undo_is_for_whoever_may_take_the_step_and_goes_back_once_for_a_key(api):
    shipment, customer = planned(api), api.terminal("X")
    step(api, shipment, "ship")
    step(api, shipment, "deliver")
    for _ in range(2):
        assert step(api, shipment, "undo", headers=customer | {"Idempotency-Key": "1"})["status"] == "shipped"
        api.restart()
    step(api, shipment, "undo", status=403, headers=customer)
    step(api, shipment, "undo", headers=api.terminal("A") | {"Idempotency-Key": "1"})
    step(api, shipment, "undo", status=409)
    assert (sent(api), held(api)) == ([("assigned", 9)], 100)


REFUSED = [
    ("ship", {"lines": lines(cement=10)}, 422, "lines[0].quantity", "more than the 9 that was planned"),
    ("ship", {"lines": lines(cement=5) * 2}, 422, "lines[1].quantity", "10 of 'cement' is more"),
    ("ship", {"lines": lines(cement=1, sand=1)}, 422, "lines[1].resource", "has no 'sand'"),
    ("ship", {"lines": lines(cement=-1)}, 422, "lines[0].quantity", "must not be negative"),
    ("ship", {"lines": lines(cement=0)}, 422, "lines", "nothing would be shipped"),
    ("ship", {"at": at(7)}, 422, "at", "is in the future"),
    ("ship", {"at": "2030-01-07T05:00"}, 422, "at", "has no offset"),
    ("ship", {"quantity": 5}, 422, "quantity", "unknown field"),
    ("ship", {"supplier": "B"}, 409, "supplier", "is from 'A'"),
    ("deliver", {"lines": lines(cement=10)}, 422, "lines[0].quantity", "more than the 9 that was shipped"),
    ("deliver", {"at": at(7)}, 422, "at", "is in the future"),
    ("deliver", {"at": at(5)}, 422, "at", "before it left"),
    ("deliver", {"supplier": "A"}, 422, "supplier", "unknown field"),
    ("undo", {"lines": []}, 422, "lines", "unknown field"),
]


def test_a_wrong_body_is_refused_with_its_place_and_changes_nothing(api):
    shipment = planned(api)
    for action, body, status, place, cause in REFUSED:
        if action != "ship" and sent(api) == [("assigned", 9)]:
            step(api, shipment, "ship")
        before = [api.items(name) for name in ("shipments", "stock", "movements", "events")]
        [error] = step(api, shipment, action, body, status)["errors"]
        assert (error["field"], cause in error["message"]) == (place, True), error
        assert [api.items(name) for name in ("shipments", "stock", "movements", "events")] == before


def test_shipments_turn_late_once_by_a_stored_timer_while_no_request_is_open(api, monkeypatch):
    monkeypatch.setattr(lateness, "REQUESTS_PER_COMMIT", 1)
    api.load(network(requests=[request(name) for name in ("r", "s", "on time")]))
    for name in ("r", "s", "on time"):
        api.act(name, "ship")
    api.restart()
    assert api.advance(6 * HOUR).next_timer == api.now + 1
    assert not api.act("on time", "deliver")["late"]
    assert not api.shipment("r")["late"]
    assert api.advance(1).next_timer is None
    api.advance(HOUR)
    assert [event["request"] for event in api.items("events", type="request.late")] in (["r", "s"], ["s", "r"])
    assert len(api.items("events", api.terminal("A"), type="shipment.late")) == 2
    assert api.act("r", "deliver")["late"]
    assert not step(api, api.shipment("s"), "deliver", {"at": at(11)})["late"]


def test_what_leaves_after_its_promise_is_late_at_once(api):
    shipment = planned(api)
    api.advance(7 * HOUR)
    assert step(api, shipment, "ship")["late"]
    assert [event["type"] for event in api.events("r")[-2:]] == ["request.shipped", "request.late"]
    back = step(api, shipment, "undo")
    assert (back["status"], back["late"]) == ("overdue", False)
