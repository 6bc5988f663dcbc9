"""Search, dates and orders in the lists."""

import pytest

from tests.support.harness import ok
from tests.support.records import HOUR, at, lane, network, request, stock, window

NAMED = network(
    enterprises=[
        {"id": "A", "name": "Северный завод"},
        {"id": "B", "name": "Ørsted [50%] a*b\\c"},
        {"id": "X"},
        {"id": "Y"},
    ],
    resources=[{"id": "cement", "name": "Portland"}],
    stock=[stock("A", 100), stock("B", 100), stock("B", 5, "Песок")],
    schedules=[{"id": "sundays", "supplier": "A", "dock": "ramp", "days": "sun", "from": "8:00", "to": "9:00"}],
    settings={"timezone": "UTC"},
    requests=[request("one", note="Ворота 2"), request("two", 1, "Y", "песок", priority="urgent")],
)


@pytest.fixture
def api(api):
    api.load(NAMED)
    return api


def found(api, path, field, headers=None, **filters):
    return [item[field] for item in api.items(path, headers, **filters)]


def test_every_word_must_be_in_some_id_name_or_note_in_any_case(api):
    api.terminal("A"), api.terminal("B")
    for path, field, search, wanted in (
        ("enterprises", "id", "СЕВЕР", ["A"]),
        ("enterprises", "id", "ørsted", ["B"]),
        ("enterprises", "id", "  ", [*"ABXY"]),
        ("resources", "id", "portLAND", ["cement"]),
        ("stock", "resource", "ørsted", ["cement", "Песок"]),
        ("stock", "enterprise", "portland завод", ["A"]),
        ("lanes", "customer", "завод y", ["Y"]),
        ("schedules", "id", "RAMP север", ["sundays"]),
        ("terminals", "enterprise", "север", ["A"]),
        ("movements", "enterprise", "песок", ["B"]),
        ("requests", "id", "ворота", ["one"]),
        ("requests", "id", "ПЕС", ["two"]),
        ("requests", "id", "lines", []),
        ("shipments", "request", "ворота portland север", ["one"]),
        ("shipments", "request", api.shipment("two")["id"].upper(), ["two"]),
    ):
        assert found(api, path, field, search=search) == wanted, (path, search)


def test_no_sign_in_a_search_is_a_pattern(api):
    for search in ("[50%]", "a*b", "\\", "]"):
        assert found(api, "enterprises", "id", search=search) == ["B"], search
    for search in ("_", "?", ".", "^", "[a-z]", "(", "a|b", "'", "\\d"):
        assert found(api, "enterprises", "id", search=search) == [], search
    ok(api.http.get("/v1/stock?search=%00"), 422)


def test_a_terminal_cannot_search_its_lanes_by_the_others_names(api):
    assert [found(api, "lanes", "customer", api.terminal(own), search="завод") for own in "AX"] == [["X", "Y"], []]


def test_a_made_id_is_found_by_its_short_form(api):
    made = api.place(request(None))["id"]
    short = f"{made[8:11]}-{made[11:14]}".upper()
    assert found(api, "requests", "id", search=short) == found(api, "shipments", "request", search=short) == [made]


def test_lists_go_by_dates_and_times(api):
    api.call("POST", "windows", window("next day", "A", 32, 36))
    api.advance(24 * HOUR)
    api.place(request("later"))
    for path, field in (("requests", "id"), ("shipments", "request")):
        assert found(api, path, field, **{"from": "2030-01-08"}) == ["later"]
        assert sorted(found(api, path, field, to="2030-01-07")) == ["one", "two"]
        assert found(api, path, field, **{"from": at(13), "to": at(30)}) == []
    assert found(api, "shipments", "request", ends_after=at(13)) == ["later"]
    api.act("one", "ship")
    assert found(api, "shipments", "request", late=True) == ["one"]


def test_other_orders_are_paged_in_both_directions(api):
    api.load(
        {
            "lanes": [lane("B", "X", 10)],
            "requests": [request("low", priority="low", not_before=at(11)), request("three")],
        }
    )
    api.place(request("late", supplier="B", priority="urgent"))
    assert found(api, "requests", "id", sort="urgency", limit=2) == ["two", "late", "one", "three", "low"]
    by_time = sorted(api.items("shipments"), key=lambda shipment: (shipment["ship_at"], int(shipment["id"][2:])))
    assert by_time != api.items("shipments")
    assert api.items("shipments", sort="ship_at", limit=1) == by_time
    assert api.items("shipments", sort="ship_at", limit=2, order="newest") == by_time[::-1]


def test_filters_by_resource_and_by_several_suppliers(api):
    assert found(api, "requests", "id", resource="ПЕСОК") == ["two"]
    assert found(api, "shipments", "request", suppliers=["b", "X", "nobody"]) == ["two"]
    assert found(api, "windows", "id", suppliers=["b", "X"]) == ["b"]
    assert found(api, "windows", "id", suppliers=["a", "b"])[:3] == ["a", "b", "sundays/A/2030-01-13"]
    assert found(api, "windows", "id", api.terminal("B"), suppliers=["A"]) == []
