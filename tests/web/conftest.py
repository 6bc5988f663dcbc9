import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.harness import PATIENCE
from tests.support.records import tomorrow
from tests.support.visitor import Visitor

QUIET = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
)


# Not for the session: while Playwright runs, it holds the thread's event loop, which other tests need.
@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        missing = "the browser tests need chromium on PATH"
        (pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip)(missing)
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def server(browser, start_server):
    return start_server(engine="highs")


@pytest.fixture
def day():
    return tomorrow()


@pytest.fixture
def visit(browser, server):
    """Opens pages, and fails the test if one logs an error that was not expected, or calls another host."""
    visitors = []

    def open_page(path="/", **device):
        visitors.append(visitor := Visitor(browser, server.url, **device))
        visitor.page.goto(server.url + path)
        return visitor

    yield open_page
    for visitor in visitors:
        visitor.page.context.close()
    assert [complaint for visitor in visitors for complaint in visitor.complaints()] == []
