import pytest

from reallot.service.keys import create_network
from tests.support.harness import bearer, ok
from tests.support.records import network, request, stock

GOODS = network(
    resources=[
        {"id": "cement", "name": "Цемент М500", "unit": "bag", "pack": 2, "value": 77, "reserve": {"urgent": 1}}
    ],
    stock=[
        stock("A", 100) | {"keep": 10},
        stock("B", 50),
        stock("A", 4, "gone"),
        stock("B", 4, "kept") | {"keep": 9},
        stock("B", 1.5, "Sand"),
    ],
    requests=[request("r", 30), request("all of it", 4, resource="gone")],
)
CEMENT = {"resource": "cement", "name": "Цемент М500", "unit": "bag", "pack": 2}


@pytest.fixture
def api(api):
    api.load(GOODS)
    return api


def test_the_setting_says_what_a_terminal_sees_and_an_operator_sees_the_totals(api):
    terminal, totals = api.terminal("Y"), [CEMENT | {"available": 110}, {"resource": "Sand", "available": 1.5}]
    assert api.items("catalog", terminal) == [CEMENT, {"resource": "Sand"}]
    assert api.items("catalog") == totals
    api.call("PATCH", "settings", {"catalog": "quantities"})
    assert api.items("catalog", terminal) == totals
    api.call("PATCH", "settings", {"catalog": "off"})
    assert "`catalog`" in ok(api.http.get("/v1/catalog", headers=terminal), 403)["detail"]
    assert api.items("catalog") == totals


def test_it_is_searched_and_paged(api):
    for search, found in (("м500 ЦЕМ", ["cement"]), ("sAN", ["Sand"]), ("gone", []), ("%", [])):
        assert [item["resource"] for item in api.items("catalog", search=search)] == found
    assert api.items("catalog", limit=1) == api.items("catalog")
    assert ok(api.http.get("/v1/catalog?limit=1"))["next"] == "cement"


def test_totals_are_exact_past_64_bits(api):
    holders = [f"h{number}" for number in range(10)]
    api.load(
        {"enterprises": [{"id": one} for one in holders], "stock": [stock(one, 10**12 - 1, "ore") for one in holders]}
    )
    assert api.items("catalog", search="ore") == [{"resource": "ore", "available": 10**13 - 10}]


def test_a_new_network_shows_names_and_nothing_of_another_network(api):
    other = bearer(create_network(api.service, "other"))
    assert (ok(api.http.get("/v1/settings", headers=other))["catalog"], api.items("catalog", other)) == ("names", [])
