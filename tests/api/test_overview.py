import pytest

from tests.support.harness import ok
from tests.support.records import HOUR, at, network, request, stock

GROUP = network(
    enterprises=[
        {"id": "A", "name": "Quarry", "lat": 1, "lon": 2},
        {"id": "B", "name": "Kiln"},
        {"id": "X"},
        {"id": "Y"},
    ],
    resources=[{"id": "cement", "unit": "t", "value": 5}],
    stock=[stock("A", 100) | {"keep": 0.5}, stock("B", 7, "lime")],
    requests=[request("r"), request("s"), request("t", 1, "Y", "lime"), request("u", 500, "Y", priority="urgent")],
)


@pytest.fixture
def api(api):
    api.load(GROUP)
    return api


def read(api, path, enterprise=None):
    return ok(api.http.get(f"/v1/{path}", headers=enterprise and api.terminal(enterprise)))


def test_the_directory_names_for_a_terminal_only_what_it_deals_with(api):
    assert read(api, "directory", "X") == {
        "enterprises": [{"id": "A", "name": "Quarry"}, {"id": "X", "name": None}],
        "resources": [{"id": "cement", "unit": "t"}],
    }
    assert [[one["id"] for one in part] for part in read(api, "directory").values()] == [[*"ABXY"], ["cement", "lime"]]


def test_the_overview_counts_all_or_a_terminal_s_side(api):
    api.act("r", "ship")
    assert read(api, "overview") == {
        "requests": {"total": 4, "waiting": 1, "urgent": 1},
        "shipments": {"planned": 2, "overdue": 0, "shipped": 1, "late": 0, "cost": 100, "next_at": at(8)},
        "network": {"enterprises": 4, "located": 1, "stock": 2, "lanes": 4, "windows": 2, "schedules": 0},
        "suppliers": ["A", "B"],
    }
    api.advance(7 * HOUR)
    assert read(api, "overview", "X") == {
        "requests": {"total": 2, "waiting": 0, "urgent": 0},
        "shipments": {"planned": 1, "overdue": 1, "shipped": 1, "late": 1, "cost": 10, "next_at": None},
        "network": {"enterprises": 1, "located": 0, "stock": 0, "lanes": 2, "windows": 0, "schedules": 0},
        "suppliers": [],
    }


def test_flows_are_of_all_resources_or_of_one(api):
    def drawn(query):
        answer = read(api, f"flows{query}")
        sites = {
            site["id"]: (site["spare"], site["short"]) for site in answer["sites"] if site["spare"] or site["short"]
        }
        return sites, [tuple(flow.values()) for flow in answer["flows"]], answer["pairs"]

    assert drawn("") == ({"A": (1, 0), "B": (1, 0), "Y": (0, 1)}, [("A", "X", 2, 20), ("B", "Y", 1, 90)], 2)
    assert drawn("?resource=CEMENT") == ({"A": (99.5, 0), "Y": (0, 1)}, [("A", "X", 2, 20)], 1)
    assert drawn("?resource=gold") == ({}, [], 0)
    ok(api.http.get("/v1/flows", headers=api.terminal("A")), 403)


def test_a_resource_says_how_many_requests_wait_for_it(api):
    assert [(one["id"], one["waiting"]) for one in api.items("resources")] == [("cement", 1), ("lime", 0)]
    assert [one["waiting"] for one in api.items("resources", api.terminal("A"))] == [0]
