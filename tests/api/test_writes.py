"""Writing records over HTTP: in kind, all or nothing, safe to repeat, and with clear errors."""

import json

import pytest

from tests.support.harness import ok
from tests.support.records import at, lane, network, request, stock, window

STAMP = {"Idempotency-Key": "first try"}


@pytest.fixture(autouse=True)
def supply(api):
    api.load(network(enterprises=[{"id": name} for name in "ABX"] + [{"id": "Y", "timezone": "Europe/Berlin"}]))


def stored(api):
    return [api.items(table) for table in ("enterprises", "stock", "lanes", "windows", "requests", "events")]


def test_a_write_answers_in_kind(api):
    assert ok(api.http.put("/v1/stock", json=stock("a", 5, "CEMENT")), 200) == stock("A", 5) | {
        "keep": 0,
        "reserved": 0,
        "available": 5,
    }
    assert [found["id"] for found in ok(api.http.post("/v1/requests", json=[request("r")]), 201)] == ["r"]
    assert ok(api.http.post("/v1/windows", json=[])) == []


@pytest.mark.parametrize("name", ["15/2030", "Заявка №1", "a b/cancel", "007", "50% ?#", "<b>'\"; --"])
def test_any_id_can_be_read_changed_and_cancelled_however_it_is_spelt(api, name):
    path = "/v1/requests/" + "".join(f"%{byte:02X}" for byte in f" {name.upper()}".encode())
    ok(api.http.post("/v1/requests", json=request(name)), 201)
    assert ok(api.http.patch(path, json={"note": name}))["note"] == name
    assert ok(api.http.post(f"{path}/cancel"))["id"] == ok(api.http.get(path))["id"] == name


def test_input_as_people_bring_it_is_read(api):
    text = """{"id": 90.750, "customer": " y ", "priority": "URGENT", "duration": "1:30", "deadline": "2030-01-07",
        "note": null, "lines": [{"resource": "Cement", "quantity": 0.1}, {"resource": "cement", "quantity": 0.2}]}"""
    ok(api.http.post("/v1/requests", content=text.encode("utf-16")), 201)
    api.settle()
    found = api.request("90.750")
    assert (found["customer"], found["priority"], found["duration"], found["deadline"]) == ("Y", "urgent", 5400, at(23))
    assert found["shipments"][0]["lines"] == [{"resource": "cement", "quantity": 0.3}]


def test_a_repeated_id_gives_the_stored_record_or_a_conflict(api):
    first = api.place(request("Order-1"))
    assert ok(api.http.post("/v1/requests", json=request("ORDER-1", 1.0, priority="normal")), 200) == first
    assert ok(api.http.post("/v1/windows", json=window("A", "A", 8, 12)), 200)["id"] == "a"
    ok(api.http.post("/v1/windows", json=window("a", "A", 8, 13)), 409)
    refused = ok(api.http.post("/v1/requests", json=[request("new"), request("order-1", 2)]), 409)
    assert (refused["errors"][0]["field"], len(api.items("requests"))) == ("[1].id", 1)


def test_an_idempotency_key_makes_a_post_without_ids_safe_to_repeat(api):
    two = [request(None), request(None)]
    first = ok(api.http.post("/v1/requests", json=two, headers=STAMP), 201)
    api.restart()
    assert ok(api.http.post("/v1/requests", json=two, headers=STAMP), 200) == first
    for other in (two[:1], [*two, request(None)], [two[0], request(None, 2)], [request("named")]):
        assert "Idempotency-Key" in ok(api.http.post("/v1/requests", json=other, headers=STAMP), 409)["detail"]
    ok(api.http.post("/v1/requests", json=two, headers=STAMP | api.terminal("X")), 201)
    assert len(api.items("requests")) == 4


def test_a_withdrawn_window_frees_its_id_and_its_time(api):
    api.call("DELETE", "windows/a")
    ok(api.http.get("/v1/windows/a"), 404)
    ok(api.http.post("/v1/windows", json=window("a", "A", 9, 13)), 201)


def test_pages_cover_every_record_once(api):
    api.load({"requests": [request(f"r{n}") for n in range(5)]})
    for order, names in (("oldest", "01234"), ("newest", "43210")):
        assert [found["id"][1] for found in api.items("requests", limit=2, order=order)] == list(names)


def test_settings_change_one_by_one_and_a_null_resets_one(api):
    api.call("PATCH", "settings", {"delay_cost": 2.5, "freeze": "1h"})
    api.load({"settings": {"lookahead": 3}})
    found = api.call("PATCH", "settings", {"delay_cost": None})
    assert (found["delay_cost"], found["freeze"], found["lookahead"]) == (None, 3600, 3)


def line(quantity):
    return json.dumps([request("good"), request("bad", "@")]).replace('"@"', quantity)


@pytest.mark.parametrize(
    ("call", "body", "status", "field", "cause"),
    [
        ("POST requests", "", 422, "", "empty"),
        ("POST requests", '{"id": "r", "lines": [', 422, "line 1, column 23", "cut short"),
        ("POST requests", b'{"id": "\xff"}', 422, "line 1", "UTF-8"),
        ("POST requests", "7", 422, "", "must be an object"),
        ("POST requests", '{"id": "a", "id": "b"}', 422, "'id'", "twice"),
        ("POST requests", line("-1"), 422, "[1].lines[0].quantity", "negative"),
        ("POST requests", line("0"), 422, "[1].lines[0].quantity", "greater than 0"),
        ("POST requests", line("NaN"), 422, "[1].lines[0].quantity", "finite"),
        ("POST requests", line("true"), 422, "[1].lines[0].quantity", "number"),
        ("POST requests", line("1e12"), 422, "[1].lines[0].quantity", "below 10^12"),
        ("POST requests", line("0.30000000000000004"), 422, "[1].lines[0].quantity", "6 decimal places"),
        ("POST requests", request("r", customer="XX"), 422, "customer", "did you mean 'X'"),
        ("POST requests", request("r", dedline=at(9)), 422, "dedline", "did you mean 'deadline'"),
        ("POST requests", request("r", deadline="2030-01-07T09:00"), 422, "deadline", "no timezone"),
        ("POST requests", request("r", 1, "Y", deadline="2030-03-31T02:30"), 422, "deadline", "skipped"),
        ("POST requests", request("r", 1, "Y", deadline="2030-10-27T02:30"), 422, "deadline", "comes twice"),
        ("POST requests", request("\ud800"), 422, "id", "character"),
        ("POST requests", request("r", note="a\0b"), 422, "note", "character"),
        ("POST requests", request("r" * 201), 422, "id", "200"),
        ("POST requests", [request("r"), request("R ")], 422, "[1].id", "repeated"),
        ("POST requests?wait=31", request("r"), 422, "wait", "30"),
        ("POST windows", window("w", "A", 14, 13), 422, "end", "after the start"),
        ("POST windows", window("w", "A", 11, 13), 409, "", "overlaps window 'a'"),
        ("POST windows", [window("v", "A", 12, 14), window("w", "A", 13, 15)], 409, "[1]", "overlaps window 'v'"),
        ("PATCH windows/a", {"end": at(7)}, 422, "end", "after the start"),
        ("PATCH windows/a", [], 422, "", "must be a JSON object"),
        ("PUT lanes", lane("A", "X", "ten"), 422, "cost", "number"),
        ("PUT enterprises", {"id": "Z", "lat": 1}, 422, "", "lat and lon"),
        ("PUT enterprises", {"id": "Z", "timezone": "Europe/Moskow"}, 422, "timezone", "Europe/Moscow'?"),
        ("PATCH settings", {"lookahead": 0}, 422, "lookahead", "greater than 0"),
        (
            "POST scenario",
            {"enterprises": [{"id": "Z"}], "stock": [stock("Q", 1)]},
            422,
            "stock[0].enterprise",
            "unknown",
        ),
        (
            "POST scenario",
            {"lanes": [lane("A", "X", 0, unit_cost=1e11)], "requests": [request("r", 10)]},
            422,
            "requests[0]",
            "10^12",
        ),
        ("GET requests?status=lost", "", 422, "status", "pending"),
        ("GET requests?cursor=x", "", 422, "cursor", "pattern"),
        ("GET requests/none", "", 404, "", "no request 'none'"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 25 else "",
)
def test_bad_input_gets_its_place_and_cause_and_stores_nothing(api, call, body, status, field, cause):
    before, (method, path) = stored(api), call.split()
    answer = api.http.request(
        method, f"/v1/{path}", content=body if isinstance(body, str | bytes) else json.dumps(body)
    )
    [error] = ok(answer, status)["errors"]
    assert (answer.headers["content-type"], answer.json()["status"]) == ("application/problem+json", status)
    assert error["field"] == field
    assert cause in error["message"]
    assert stored(api) == before
