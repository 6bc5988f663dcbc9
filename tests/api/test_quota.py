"""An enterprise's terminals keep only so many records open."""

import pytest

from reallot.schemas.validate import validate_scenario
from reallot.service.context import Caller
from reallot.service.intake import Stored, store_together
from reallot.service.intake_checks import Posting
from tests.support.harness import Harness, ok
from tests.support.records import HOUR, lane, network, request, stock, window


@pytest.fixture
def api(database_url):
    with Harness(database_url, terminal_records=2) as harness:
        harness.load(network())
        yield harness


def test_open_requests_count_for_the_enterprise_and_finished_ones_do_not(api):
    def post(status, enterprise, *names):
        body = [request(name, customer=enterprise) for name in names]
        return ok(api.http.post("/v1/requests", json=body, headers=api.terminal(enterprise)), status)

    post(201, "X", "a")
    refused = post(409, "X", "b", "c")["detail"]
    assert "2 more would take 'X' from 1 past a terminal's limit of 2 open jobs" in refused
    post(201, "X", "a", "b")
    post(200, "X", "b")
    post(409, "X", "c")
    post(201, "Y", "y")
    api.call("POST", "requests/a/cancel")
    post(201, "X", "c")
    api.call("POST", "requests", request("by the operator"))
    assert [found["id"] for found in api.items("requests")] == ["a", "b", "y", "c", "by the operator"]


def test_posts_that_share_a_transaction_share_the_limit(api):
    postings = [Posting(Caller(1, "X"), validate_scenario({"requests": [request(name)]})) for name in "abc"]
    assert [isinstance(result, Stored) for result in store_together(api.service, 1, postings)] == [True, True, False]


def test_stock_can_be_replaced_at_the_limit(api):
    headers = api.terminal("A")
    ok(api.http.put("/v1/stock", json=[stock("A", 5, "CEMENT"), stock("A", 5, "sand")], headers=headers))
    ok(api.http.put("/v1/stock", json=stock("A", 6, "Sand"), headers=headers))
    assert (
        "resources in stock" in ok(api.http.put("/v1/stock", json=stock("A", 1, "ore"), headers=headers), 409)["detail"]
    )


def test_windows_that_ended_or_were_withdrawn_do_not_count(api):
    def post(status, name, start):
        ok(api.http.post("/v1/windows", json=window(name, "A", start, start + 1), headers=api.terminal("A")), status)

    post(201, "second", 20)
    post(409, "third", 21)
    api.call("DELETE", "windows/second")
    post(201, "third", 21)
    api.advance(6 * HOUR)
    post(201, "fourth", 22)


def lines(count):
    return [{"resource": f"part {number}", "quantity": 1} for number in range(count)]


def test_each_line_of_a_split_or_divided_request_counts_and_so_does_a_change(api):
    headers = api.terminal("X")
    for form in ({"split": True, "lines": lines(3)}, {"divide": True, "lines": lines(3)}, {"lines": lines(41)}):
        assert "3 more" in ok(api.http.post("/v1/requests", json=request("r", **form), headers=headers), 409)["detail"]
    ok(api.http.post("/v1/requests", json=request("r", lines=lines(3)), headers=headers), 201)
    ok(api.http.patch("/v1/requests/r", json={"split": True}, headers=headers), 409)
    ok(api.http.patch("/v1/requests/r", json={"split": True, "lines": lines(2)}, headers=headers))
    ok(api.http.post("/v1/requests", json=request("s"), headers=headers), 409)


def test_a_count_that_was_spared_is_made_before_the_limit_can_be_passed(database_url):
    with Harness(database_url, terminal_records=450) as api:
        api.load(network())
        headers, long = api.terminal("X"), request(None, split=True, lines=lines(100))
        statuses = [api.http.post("/v1/requests", json=long, headers=headers).status_code for _ in range(6)]
        assert statuses == [201] * 4 + [409] * 2


def test_a_supplier_has_only_so_many_docks(database_url):
    def post(status, headers, *docks, start=20):
        body = [window(None, "A", start, start + 1, dock=dock) for dock in docks]
        return ok(api.http.post("/v1/windows", json=body, headers=headers), status)

    with Harness(database_url, terminal_docks=2, supplier_docks=3) as api:
        api.load(network())
        own = api.terminal("A")
        assert (
            "2 more would take 'A' from 1 past a terminal's limit of 2 docks" in post(409, own, "one", "two")["detail"]
        )
        post(201, own, "one", "main")
        ok(api.http.patch("/v1/windows/a", json={"dock": "two"}, headers=own), 409)
        post(201, None, "two")
        post(409, None, "three")
        post(201, own, "two", start=22)


def test_a_network_s_limits_bind_its_operator_and_tell_no_count(database_url):
    with Harness(database_url, network_jobs=2, network_records=4) as api:
        api.load(network(requests=[request("r"), request("s")]))
        for name, records in {
            "requests": [request("t")],
            "enterprises": [{"id": "Z"}],
            "resources": [{"id": name} for name in "abcde"],
            "stock": [stock("X", 1, name) for name in "abc"],
            "lanes": [lane("X", "Y", 1)],
            "windows": [window(None, "X", hour, hour + 1) for hour in (8, 9, 10)],
        }.items():
            refused = ok(api.http.post("/v1/scenario", json={name: records}), 409)["detail"]
            assert f"{len(records)} more would take the network past the limit of" in refused
        api.load({"enterprises": [{"id": "A", "name": "Quarry"}], "lanes": [lane("A", "X", 2)]})
