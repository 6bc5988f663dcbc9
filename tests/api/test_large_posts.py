"""A large post is checked before it takes its network's lock, and must still see what was written meanwhile."""

import pytest

from reallot.service.intake import MANY_RECORDS
from reallot.service.intake_checks import Checker
from reallot.store.upsert import ROWS_PER_STATEMENT
from tests.support.harness import ok
from tests.support.records import at, lane, network, request, window

MANY = [request(f"many-{number}") for number in range(MANY_RECORDS + 1)]


@pytest.fixture(autouse=True)
def supply(api):
    api.load(network())


@pytest.fixture
def overtaken(api, monkeypatch):
    """Posts a large scenario. Another call is made and answered between its checks and its transaction."""

    def post(scenario, method, path, body):
        check, begin, locked = Checker.check, api.service.unit_of_work, []

        def check_and_be_overtaken(checker, posting):
            monkeypatch.setattr(Checker, "check", check)
            result = check(checker, posting)
            assert not locked, "the other call would wait for ever"
            ok(api.http.request(method, f"/v1/{path}", json=body))
            return result

        monkeypatch.setattr(api.service, "unit_of_work", lambda network: locked.append(network) or begin(network))
        monkeypatch.setattr(Checker, "check", check_and_be_overtaken)
        return api.http.post("/v1/scenario", json=scenario | {"requests": [*scenario.get("requests", []), *MANY]})

    return post


def test_another_write_goes_first_and_both_are_stored_in_the_order_of_their_commits(api, overtaken):
    ok(overtaken({}, "POST", "requests", request("small")))
    names = ["small", *(one["id"] for one in MANY)]
    assert [found["id"] for found in api.items("requests")] == names
    assert [(event["id"], event["request"]) for event in api.items("events")] == list(enumerate(names, 1))


@pytest.mark.parametrize(
    ("scenario", "call", "status", "cause"),
    [
        ({"requests": [request("r", 2)]}, ("POST", "requests", request("R", 3)), 409, "other content"),
        ({"windows": [window("w", "A", 13, 15)]}, ("POST", "windows", window("v", "A", 14, 16)), 409, "overlaps"),
        ({"requests": [request("r", 10)]}, ("PUT", "lanes", lane("A", "X", 0, unit_cost=1e11)), 422, "10^12"),
    ],
    ids=["id", "window", "price"],
)
def test_a_clash_with_what_came_meanwhile_is_refused_whole(api, overtaken, scenario, call, status, cause):
    assert cause in ok(overtaken(scenario, *call), status)["errors"][0]["message"]
    ok(api.http.get("/v1/requests/many-0"), 404)


def test_a_request_that_was_posted_meanwhile_is_not_doubled(api, overtaken):
    ok(overtaken({}, "POST", "requests", MANY[5]))
    assert [event["type"] for event in api.events("many-5")] == ["request.created"]
    assert len(api.items("requests")) == len(MANY)


def test_a_name_keeps_the_spelling_that_was_stored_first(api, overtaken):
    ok(overtaken({"requests": [request("r", resource="SAND")]}, "POST", "requests", request("s", resource="Sand")))
    assert api.request("r")["lines"][0]["resource"] == "Sand"


def test_a_time_is_read_in_the_zone_that_holds_when_it_is_stored(api, overtaken):
    api.call("PUT", "enterprises", {"id": "X", "timezone": "UTC"})
    local = {"requests": [request("r", deadline="2030-01-07T12:00")]}
    ok(overtaken(local, "PUT", "enterprises", {"id": "X", "timezone": "Europe/Berlin"}))
    assert api.request("r")["deadline"] == at(11)


def test_settings_that_changed_meanwhile_are_not_put_back(api, overtaken):
    ok(overtaken({"settings": {"lookahead": 3}}, "PATCH", "settings", {"freeze": 60}))
    settings = ok(api.http.get("/v1/settings"))
    assert (settings["lookahead"], settings["freeze"]) == (3, 60)


def test_a_repeat_and_a_dry_run_take_no_lock(api, monkeypatch):
    ok(api.http.post("/v1/requests", json=MANY), 201)
    monkeypatch.setattr(api.service, "unit_of_work", None)
    assert len(ok(api.http.post("/v1/requests", json=MANY), 200)) == len(MANY)
    ok(api.http.post("/v1/imports/stock?dry_run=true", content="enterprise,resource,quantity\nA,sand,1"))


def test_more_rows_than_one_statement_takes_are_stored_as_written(api):
    notes = [f"{number} \\u0041 %s :x ? \"'{{[null]}} 🚚" for number in range(2 * ROWS_PER_STATEMENT + 1)]
    ok(api.http.post("/v1/requests", json=[request(note, 999_999_999_999, note=note) for note in notes]))
    stored = [(found["id"], found["note"], found["lines"][0]["quantity"]) for found in api.items("requests")]
    assert stored == [(note, note, 999_999_999_999) for note in notes]
