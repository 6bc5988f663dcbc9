"""What a terminal may state in a request, and what its own scenario shows."""

import json

import pytest

from reallot.formats.scenario import read_scenario
from tests.support.harness import START, ok
from tests.support.records import at, network, request


@pytest.fixture
def terminal(api):
    api.load(network())
    headers = api.terminal("X")

    def call(method, path, body, status):
        content = body if isinstance(body, str) else json.dumps(body)
        return ok(api.http.request(method, f"/v1/{path}", content=content, headers=headers), status)

    return call


@pytest.mark.parametrize(
    ("setting", "field", "allowed", "refused"),
    [
        ({"terminal_max_duration": "2h"}, "duration", 7200, 7201),
        ({"terminal_max_duration": 0}, "duration", None, 1),
        ({"terminal_max_transit": "2d"}, "transit", "2d", "49h"),
        ({"terminal_urgent": False}, "priority", "low", "urgent"),
    ],
)
def test_an_operator_bounds_what_terminals_state(api, terminal, setting, field, allowed, refused):
    terminal("POST", "requests", request("before", **{field: refused}), 201)
    api.call("PATCH", "settings", setting)
    terminal("POST", "requests", request("r", **{field: allowed}), 201)
    past = request("past", **{field: refused})
    for method, path, body, place in [
        ("POST", "requests", past, field),
        ("POST", "requests", [request("fine"), past], f"[1].{field}"),
        ("POST", "quotes", past, field),
        ("POST", "scenario", {"requests": [past]}, f"requests[0].{field}"),
        ("PATCH", "requests/r", {field: refused}, field),
        (
            "POST",
            "imports/requests",
            f"customer,resource,quantity,{field}\nX,cement,1,{refused}",
            f"row 2, column {field}",
        ),
    ]:
        assert [error["field"] for error in terminal(method, path, body, 403)["errors"]] == [place]
    api.call("POST", "requests", past, 201)
    terminal("PATCH", "requests/past", {"note": "what an operator stated may stay"}, 200)
    terminal("POST", "requests", request("before", **{field: refused}), 200)


def test_a_terminal_cannot_change_the_goods_that_an_operator_priced(api, terminal):
    lines = [{"resource": "cement", "quantity": 1}, {"resource": "sand", "quantity": 1}]
    api.place(request("r", costs={"A": 5}) | {"lines": lines, "split": True})
    for change in ({"lines": [lines[0] | {"quantity": 90}, lines[1]]}, {"split": False}, {"costs": None}):
        assert terminal("PATCH", "requests/r", change, 403)["errors"][0]["field"] in change
    terminal("PATCH", "requests/r", {"lines": lines[::-1], "deadline": at(20)}, 200)
    api.call("PATCH", "requests/r", {"lines": lines[:1]})


def test_only_an_operator_says_when_a_request_was_placed(api, terminal):
    terminal("POST", "requests", request("r", created_at=at(1)), 403)
    table = f"id,customer,resource,quantity,created_at\nr,X,cement,1,{at(1)}"
    assert "created_at" in terminal("POST", "imports/requests", table, 200)["notes"][0]
    terminal("PATCH", "requests/r", {"created_at": at(1)}, 422)
    assert api.request("r")["created_at"] == at(6)
    assert api.place(request("old", created_at=at(1)))["created_at"] == at(1)


def test_a_terminals_scenario_can_be_planned_and_shows_only_the_ids_of_its_partners(api, terminal):
    secret = {"name": "secret", "lat": 12.5, "lon": 12.5, "timezone": "Asia/Tokyo"}
    api.call("PUT", "enterprises", [{"id": name, **secret} for name in "ABYZ"])
    api.call("POST", "requests", [request("mine", supplier="Z"), request("theirs", customer="Y")])
    exported = terminal("GET", "scenario", None, 200)
    assert exported["enterprises"] == [{"id": name} for name in "ABXZ"]
    scenario = read_scenario(json.dumps(exported).encode(), START)
    assert ([one.id for one in scenario.requests], scenario.stock, scenario.windows) == (["mine"], [], [])
