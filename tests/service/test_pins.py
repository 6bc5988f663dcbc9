import pytest

from tests.support.harness import ok
from tests.support.records import at, lane, network, request, stock, window


def pin(api, name, body=None, status=200, **query):
    return ok(api.http.post(f"/v1/shipments/{api.shipment(name)['id']}/pin", json=body, params=query), status)


def test_a_pin_shows_its_cost_first_and_then_holds_until_it_is_taken_out(api):
    api.load(network(requests=[request("r", customer="Y")]))
    before, events = api.shipment("r"), api.items("events")
    trial = pin(api, "r", {"supplier": "b"}, dry_run=True)
    assert (trial["supplier"], trial["extra_cost"], trial["extra_delay"]) == ("B", 80, 0)
    assert (api.shipment("r"), api.items("events")) == (before, events)
    pinned = pin(api, "r", {"supplier": "B"})
    api.restart()
    api.place(request("another"))
    assert [api.shipment("r")[key] for key in ("id", "supplier", "pinned")] == [before["id"], "B", True]
    assert pinned["promised_by"] == before["promised_by"]
    api.act("r", "unpin")
    assert (api.shipment("r")["supplier"], api.shipment("r")["pinned"]) == ("A", False)


def test_a_pin_with_no_body_keeps_a_shipment_from_making_way(api):
    api.load(network(windows=[window("a", "A", 8, 9), window("b", "B", 8, 9)], requests=[request("r1")]))
    assert pin(api, "r1")["extra_cost"] == 0
    assert api.place(request("r2", customer="Y"))["shipments"][0]["supplier"] == "B"


def test_others_in_the_window_get_new_times_but_keep_their_promises(api):
    windows = [window("a", "A", 8, 10), window("b", "B", 8, 9)]
    api.load(network(windows=windows, requests=[request("there", supplier="A")]))
    api.call("POST", "windows", window("van", "A", 8, 9, dock="van"))
    api.place(request("r", deadline=at(9)))
    assert pin(api, "r", {"window": "a"})["retimed"] == 1
    assert [api.shipment(name)["ship_at"] for name in ("r", "there")] == [at(8), at(9)]


def test_a_fact_that_hits_a_pinned_shipment_ends_the_pin(api):
    api.load(network(requests=[request("r")]))
    pin(api, "r", {"window": "b"})
    api.call("PUT", "lanes", lane("B", "X", 12))
    assert (api.shipment("r")["cost"], api.shipment("r")["pinned"]) == (12, True)
    api.call("PUT", "stock", stock("B", 0))
    assert (api.shipment("r")["supplier"], api.shipment("r")["pinned"]) == ("A", False)


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ({"supplier": "Y"}, 409, "does not hold"),
        ({"window": "tomorrow"}, 409, "as promised"),
        ({"window": "b"}, 409, "no room"),
        ({"supplier": "A", "window": "b"}, 409, "a window of 'B'"),
        ({"window": "nowhere"}, 422, "no window"),
        ({"suplier": "B"}, 422, "did you mean"),
    ],
)
def test_a_pin_that_cannot_hold_is_refused_with_the_reason(api, body, status, words):
    windows = [window("a", "A", 8, 12), window("tomorrow", "A", 32, 36), window("b", "B", 8, 9)]
    api.load(network(windows=windows, requests=[request("r"), request("fills b", supplier="B")]))
    before = api.items("shipments")
    assert words in pin(api, "r", body, status)["detail"]
    assert api.items("shipments") == before


def test_only_an_operator_pins_and_only_what_has_not_left(api):
    api.load(network(requests=[request("r")]))
    ok(api.http.post(f"/v1/shipments/{api.shipment('r')['id']}/pin", headers=api.terminal("A")), 403)
    api.act("r", "ship")
    assert pin(api, "r", status=409)["current"]["status"] == "shipped"
