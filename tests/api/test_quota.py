"""An enterprise's terminals keep only so many records open."""

import pytest

from reallot.schemas.validate import validate_scenario
from reallot.service.context import Caller
from reallot.service.intake import Stored, store_together
from reallot.service.intake_checks import Posting
from tests.support.harness import Harness, ok
from tests.support.records import HOUR, network, request, stock, window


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
    assert "2 more would take 'X' from 1 past a terminal's limit of 2 open requests" in refused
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
