"""A write that changes nothing has no effect, and whatever is accepted can be read back and written again."""

import pytest

from reallot.formats.spreadsheets.layout import TABLES
from reallot.service.intake import MANY_RECORDS
from reallot.store.networks import read_network
from tests.support.harness import ok
from tests.support.records import at, network, request, stock, window

GATE = {"id": "Y", "receiving": [{"days": "mon-fri", "from": "08:00", "to": "17:00"}]}
SCENARIO = network(
    settings={"timezone": "UTC"},
    stock=[stock("A", 100), *(stock("B", 1, f"part {number}") for number in range(MANY_RECORDS))],
    schedules=[{"id": "week", "supplier": "A", "days": "tue", "from": "08:00", "to": "12:00"}],
    requests=[request("served"), request("waiting", 500)],
)
SCENARIO["enterprises"][-1] = GATE


def revision(api):
    with api.service.database.read() as connection:
        return read_network(connection, 1).revision


def test_a_write_that_changes_nothing_leaves_no_revision_and_no_round(api):
    api.load(SCENARIO)
    before = revision(api), api.items("rounds")
    for method, path, body in [
        *(("PUT", name, SCENARIO[name]) for name in ("enterprises", "stock", "lanes")),
        *(("POST", name, SCENARIO[name]) for name in ("windows", "schedules", "requests")),
        ("PUT", "stock", stock("a", "100.0", "CEMENT")),
        ("POST", "scenario", SCENARIO),
        ("POST", "scenario", api.call("GET", "scenario")),
        ("PATCH", "settings", {"timezone": "utc", "freeze": None}),
        ("PATCH", "windows/a", {"end": at(12)}),
        ("PATCH", "windows/week/A/2030-01-08", {"dock": "main"}),
        ("PATCH", "schedules/week", {"days": ["Tuesday"]}),
        ("PATCH", "requests/served", {"created_at": at(6), "priority": "normal"}),
    ]:
        api.call(method, path, body, 200)
        assert revision(api) == before[0], (method, path)
    for table in TABLES:
        ok(api.http.post(f"/v1/imports/{table}", content=api.http.get(f"/v1/exports/{table}").content))
    api.settle()
    assert (revision(api), api.items("rounds")) == before


def test_only_what_differs_triggers_a_round(api):
    api.load(SCENARIO)
    api.load(SCENARIO | {"stock": [stock("A", 600)]})
    answers = [found["trigger"] for found in api.items("rounds") if found["trigger"] != "improvement"]
    assert (answers[-1], api.request("waiting")["status"]) == ("stock", "assigned")


@pytest.mark.parametrize(
    "time", ["9998-12-31T23:00-05:00", "9998-12-31T23:59-23:59", "9998-12-31", "1971-01-01T00:00+14:00"]
)
def test_a_time_at_the_edge_of_the_calendar_reads_back(api, time):
    api.load(network(enterprises=[{"id": name, "timezone": "Pacific/Pago_Pago"} for name in "ABXY"]))
    ok(api.http.post("/v1/requests", json=request("r", deadline=time)))
    ok(api.http.patch("/v1/requests/r", json={"note": "still here"}))
    ok(api.http.post("/v1/imports/requests", content=api.http.get("/v1/exports/requests").content))
    api.call("POST", "scenario", ok(api.http.get("/v1/scenario")), 200)
    assert api.items("rounds", status="failed") == []


def test_a_withdrawn_windows_id_stays_with_its_supplier(api):
    api.load(network())
    api.call("DELETE", "windows/a")
    refusal = ok(api.http.post("/v1/windows", json=window("A", "B", 14, 16), headers=api.terminal("B")), 409)
    assert refusal["errors"] == [{"field": "id", "message": "window 'a' exists, with other content"}]
    api.call("POST", "windows", window("a", "A", 14, 16), 201)
