"""Schedules and the windows that they make. The harness's clock starts at 06:00 UTC on Monday, 7 January 2030."""

import pytest

from reallot.formats.scenario import read_scenario
from tests.support.harness import START, ok
from tests.support.records import HOUR, at, network, request, window

WEEK = {"id": "week", "supplier": "A", "days": "mon-fri", "from": "08:00", "to": "12:00"}
MONDAY, TUESDAY, WEDNESDAY = (f"week/A/2030-01-{day:02}" for day in (7, 8, 9))


@pytest.fixture(autouse=True)
def supply(api):
    api.load(network(windows=[], settings={"timezone": "UTC", "lookahead": 3}))


def windows(api, headers=None, **filters):
    return [found["id"] for found in api.items("windows", headers, **filters)]


def refusal(api, method, path, body, status, headers=None):
    [error] = ok(api.http.request(method, f"/v1/{path}", json=body, headers=headers), status)["errors"]
    return f"{error['field']}: {error['message']}"


def test_a_schedule_serves_waiting_requests_and_its_changes_are_facts(api):
    assert api.place(request("r"))["status"] == "waiting"
    stored = api.call("POST", "schedules", WEEK, 201)
    assert stored == WEEK | {"days": ["mon", "tue", "wed", "thu", "fri"], "closed": [], "dock": "main"}
    assert api.call("POST", "schedules", WEEK | {"id": "WEEK"}, 200) == stored == api.call("GET", "schedules/Week")
    assert {"window": MONDAY, "ship_at": at(8), "interval": None, "position": 1}.items() <= api.shipment("r").items()
    api.call("PATCH", "schedules/week", {"from": "9:30"})
    assert api.shipment("r")["ship_at"] == at(9.5)
    api.call("DELETE", "schedules/week", status=204)
    assert (api.request("r")["status"], api.items("schedules"), windows(api)) == ("waiting", [], [])


def test_a_moved_or_withdrawn_window_stays_so_across_restarts_and_edits(api):
    api.call("POST", "schedules", WEEK)
    api.call("DELETE", f"windows/{MONDAY}")
    api.call("PATCH", f"windows/{TUESDAY.upper()}", {"start": at(24 + 14), "end": at(24 + 16)})
    api.call("PATCH", "schedules/week", {"from": "07:00"})
    api.restart()
    ok(api.http.get(f"/v1/windows/{MONDAY}"), 404)
    assert api.call("GET", f"windows/{WEDNESDAY}") == window(WEDNESDAY, "A", 48 + 7, 48 + 12, dock="main")
    assert windows(api, starts_before=at(72)) == [TUESDAY, WEDNESDAY]
    [shipment] = api.place(request("r"))["shipments"]
    assert (shipment["window"], shipment["ship_at"]) == (TUESDAY, at(24 + 14))


def test_a_window_that_was_moved_into_the_past_does_not_come_back(api):
    api.call("POST", "schedules", WEEK)
    api.call("PATCH", f"windows/{MONDAY}", {"start": at(-200), "end": at(-199)})
    assert api.place(request("r"))["shipments"][0]["window"] == TUESDAY


def test_a_stated_window_replaces_the_made_one_even_once_it_has_ended(api):
    api.load({"schedules": [WEEK], "windows": [window("early", "A", 7, 9)]})
    api.advance(4 * HOUR)
    api.restart()
    assert api.place(request("r"))["shipments"][0]["window"] == TUESDAY


@pytest.mark.parametrize("order", ["oldest", "newest"])
def test_pages_hold_each_window_once_while_earlier_ones_end(api, order):
    for_all = WEEK | {"id": "all", "supplier": None}
    night = WEEK | {"id": "night", "dock": "truck", "from": "22:00", "to": "06:00"}
    api.load({"schedules": [WEEK, night, for_all], "windows": [window(f"w{n}", "B", 13 + n, 14 + n) for n in range(3)]})
    whole = windows(api)
    assert whole[:7] == ["w0", "w1", "w2", MONDAY, TUESDAY, WEDNESDAY, "night/A/2030-01-07"]
    assert len(set(whole)) == 3 + 3 * 5
    for limit in (1, 3, 4):
        assert windows(api, limit=limit, order=order) == (whole if order == "oldest" else whole[::-1])
    first = ok(api.http.get("/v1/windows", params={"limit": 5}))
    api.now += 7 * HOUR
    assert ok(api.http.get("/v1/windows", params={"cursor": first["next"]}))["items"][0]["id"] == WEDNESDAY
    assert windows(api, supplier="a", dock="TRUCK", ends_after=at(48), starts_before=at(48)) == ["night/A/2030-01-08"]


def test_a_terminal_manages_only_its_own(api):
    api.call("POST", "schedules", [WEEK | {"id": "all", "supplier": None}, WEEK | {"id": "b", "supplier": "B"}])
    mine = api.terminal("A")
    assert windows(api, mine) == [f"all/A/2030-01-0{day}" for day in (7, 8, 9)]
    assert windows(api, mine, supplier="B") == []
    for supplier in ("B", None):
        assert "acts only for 'A'" in refusal(api, "POST", "schedules", WEEK | {"supplier": supplier}, 403, mine)
    for method in ("PATCH", "DELETE"):
        for path, status in (("schedules/all", 403), ("schedules/b", 404), ("windows/b/B/2030-01-07", 404)):
            refusal(api, method, path, {}, status, mine)
    ok(api.http.post("/v1/schedules", json=WEEK, headers=mine), 201)
    assert "cannot be changed" in refusal(api, "PATCH", "schedules/week", {"supplier": None}, 422, mine)
    assert [found["id"] for found in api.items("schedules", mine)] == ["all", "week"]
    ok(api.http.delete(f"/v1/windows/{MONDAY}", headers=mine), 204)
    assert windows(api, mine)[0] == TUESDAY


def test_nobody_takes_the_id_of_another_suppliers_made_window(api):
    api.call("POST", "windows", window("later/A/2030-01-07", "B", 1, 2))
    assert "choose another id" in refusal(api, "POST", "schedules", WEEK | {"id": "later"}, 409)
    api.call("POST", "schedules", WEEK)
    assert "choose another id" in refusal(api, "POST", "windows", window(MONDAY, "B", 8, 12), 409)


def test_the_longest_made_id_can_be_used(api):
    supplier, name = "s" * 200, "w" * 200
    api.load({"enterprises": [{"id": supplier}], "schedules": [WEEK | {"id": name, "supplier": supplier}]})
    assert api.call("PATCH", f"windows/{windows(api)[0]}", {"end": at(13)})["end"] == at(13)


@pytest.mark.parametrize("key", ["operator", "terminal"])
@pytest.mark.parametrize("supplier", ["A", None])
def test_an_exported_scenario_has_the_same_times(api, key, supplier):
    api.call("POST", "schedules", WEEK | {"supplier": supplier})
    api.call("DELETE", f"windows/{MONDAY}")
    api.call("PATCH", f"windows/{TUESDAY}", {"start": at(24 + 14), "end": at(24 + 16)})
    exported = api.http.get("/v1/scenario", headers=api.terminal("A") if key == "terminal" else None)
    ahead = read_scenario(exported.content, START).network().calendar.docks("A")["main"].ahead(START)
    assert [(next(ahead).start - START) // HOUR + 6 for _ in range(2)] == [24 + 14, 48 + 8]


@pytest.mark.databases("sqlite")
@pytest.mark.parametrize(
    ("changes", "status", "message"),
    [
        ({"days": "mon-frj"}, 422, "days: unknown day 'frj'"),
        ({"days": []}, 422, "days: must name at least one day"),
        ({"from": "25:00"}, 422, "from: must be a clock time"),
        ({"from": "24:00"}, 422, "from: must be before 24:00"),
        ({"first": "2030-02-01", "last": "2030-01-31"}, 422, "last: must not be before `first`"),
        ({"closed": ["2030-02-30"]}, 422, "closed: must be a date"),
        ({"form": "08:00"}, 422, "form: unknown field; did you mean 'from'?"),
        (
            {"days": "sun", "from": "22:00", "to": "08:01"},
            409,
            "overlaps schedule 'week' at dock 'main' of 'A', on sun",
        ),
        ({"id": "week", "to": "13:00"}, 409, "id: schedule 'week' exists, with other content"),
    ],
)
def test_a_bad_schedule_is_refused_with_its_place_and_cause(api, changes, status, message):
    api.call("POST", "schedules", WEEK)
    assert message in refusal(api, "POST", "schedules", WEEK | {"id": "other"} | changes, status)
    assert len(api.items("schedules")) == 1


def test_a_change_that_would_overlap_is_refused(api):
    api.call("POST", "schedules", [WEEK, WEEK | {"id": "late", "from": "12:00", "to": "24:00"}])
    assert "overlaps" in refusal(api, "PATCH", "schedules/week", {"to": "12:01"}, 409)


@pytest.mark.databases("sqlite")
def test_other_bad_times_are_refused_with_their_place_and_cause(api):
    early = request("r", not_before="2030-01-09", deadline="2030-01-07")
    assert refusal(api, "POST", "requests", early, 422).startswith("not_before: must not be after the deadline")
    assert refusal(api, "POST", "requests", request("r", transit=0), 422) == "transit: must be greater than 0"
    rate = {"speed_kmh": 50, "trip": "return"}
    tariff = {"tariff": {"near_km": 1, "near": rate, "remote": {"speed_kmh": 1}}}
    assert refusal(api, "PATCH", "settings", tariff, 422).startswith("tariff.near.trip: must be one_way, round_trip or")
    assert "did you mean 'Europe/Moscow'" in refusal(api, "PATCH", "settings", {"timezone": "Europe/Moskow"}, 422)
    api.call("PATCH", "settings", {"timezone": None})
    for schedule in (WEEK, WEEK | {"supplier": None}):
        assert "need a time zone, and 'A' has none" in refusal(api, "POST", "schedules", schedule, 422)
    gate = {"id": "X", "receiving": [{"days": "mon", "from": "8:00", "to": "9:00"}]}
    assert refusal(api, "PUT", "enterprises", gate, 422).startswith("receiving: weekly hours need a time zone")


def test_a_quote_knows_not_before_transit_and_the_gate(api):
    gate = {"id": "X", "timezone": "Europe/Berlin", "receiving": [{"days": "mon-fri", "from": "10:00", "to": "16:00"}]}
    api.load({"enterprises": [gate], "schedules": [WEEK]})
    best = api.call("POST", "quotes", request("q", not_before="2030-01-11", transit="1d"))["options"][0]
    assert (best["ship_at"], best["dock_until"], best["arrive_at"]) == (at(96 + 8), at(96 + 9), at(168 + 9))


def test_tables_set_receiving_hours_apart_from_the_enterprises_other_fields(api):
    ok(api.http.post("/v1/imports/enterprises", content="id,name\nX,Site"))
    hours = "enterprise;days;hours\nx;пн-пт;8:00-17:00\nX;сб;9:00-12:00"
    assert ok(api.http.post("/v1/imports/receiving", content=hours))["records"] == 1
    assert api.items("enterprises", id="X")[0]["name"] == "Site"
    ok(api.http.post("/v1/imports/enterprises", content="id,name\nX,Bridge"))
    assert [row["to"] for row in api.items("enterprises", id="X")[0]["receiving"]] == ["17:00", "12:00"]
    ok(api.http.post("/v1/imports/receiving", content=hours, headers=api.terminal("X")), 403)
