import httpx
import pytest
from playwright.sync_api import expect

from reallot.client import Client
from tests.support.harness import KEY, bearer, ok
from tests.support.proxy import proxy_to
from tests.support.records import network, request, tomorrow
from tests.support.visitor import Visitor

PREFIX = "/tools/reallot"


@pytest.fixture
def server(browser, start_server):
    return start_server(engine="highs", root_path=f"{PREFIX}/")


@pytest.fixture
def address(server):
    with proxy_to(server.url, PREFIX) as address:
        yield address


def test_the_api_the_dashboard_and_the_docs_work_behind_a_proxy(browser, server, address):
    with httpx.Client(base_url=address, headers=bearer(KEY), trust_env=False) as http:
        ok(http.post("/v1/scenario", json=network(tomorrow())))
        assert http.get("/v1/stock/").headers["location"] == f"{address}/v1/stock"
        assert http.post("/dashboard/icon.svg").headers["allow"] == "GET, HEAD"
    assert server.http.head("/healthz").status_code == 200  # a supervisor asks without the proxy

    user = Visitor(browser, address)
    user.page.goto(f"{address}/")
    user.sign_in()
    ok(server.http.post("/v1/requests", json=request("r")))
    expect(user.block("r")).to_be_visible()
    with Client(address, KEY) as client:
        assert client.request("r").status == "assigned"

    user.page.goto(f"{address}/docs")
    operation = user.page.locator("#operations-Operations-alive")
    operation.locator(".opblock-summary-control").click()
    operation.get_by_role("button", name="Execute").click()
    expect(operation.locator(".live-responses-table .response .response-col_status")).to_have_text("200")
    assert user.complaints() == []
    user.page.context.close()
