import re

import pytest
from playwright.sync_api import expect

from tests.support.harness import KEY, ok
from tests.support.records import at, lane, network, request, stock, tomorrow, window


@pytest.fixture
def day(server):
    """A's dock is open from 8 to 12 each day from then on. Its lorry loads for an hour, and drives for two days."""
    day = tomorrow()
    hours = {"days": "mon-sun", "from": "08:00", "to": "12:00", "first": day.date().isoformat()}
    scenario = network(
        settings={"timezone": "UTC", "lookahead": 3},
        lanes=[lane("A", "X", 10, transit="2d")],
        windows=[],
        schedules=[{"id": "week", "supplier": "A", **hours}],
        requests=[request("r")],
    )
    ok(server.http.post("/v1/scenario?wait=30", json=scenario))
    return day


def test_a_block_spans_the_time_at_the_dock_and_an_inbound_one_the_road(server, visit, day):
    def hours_of(user):
        return 7 * 24 * float(re.search(r"width: ([\d.]+)%", user.block("r").get_attribute("style"))[1]) / 100

    customer = ok(server.http.post("/v1/terminals", json={"enterprise": "X"}))["key"]
    for key, hours in ((KEY, 1), (customer, 48)):
        user = visit().sign_in(key)
        if key == customer:
            user.go_to("Timeline")
        user.button("Week").click()
        expect(user.button("Week")).to_have_attribute("aria-pressed", "true")
        expect(user.block("r")).to_have_attribute("title", re.compile("08:00 – 09:00, arrives .* 08:00"))
        assert hours_of(user) == pytest.approx(hours, abs=0.01)


def test_a_schedules_window_shows_and_can_be_moved_and_withdrawn(server, visit, day):
    user = visit().sign_in()
    user.button("Week").click()
    windows = user.page.locator(".timeline button.window")
    expect(windows.first).to_have_attribute("title", re.compile("08:00 – 12:00"))
    windows.first.press("Enter")
    user.fill(Opens=at(7, day)[:16])
    user.submit("Save")
    expect(windows.first).to_have_attribute("title", re.compile("07:00 – 12:00"))

    windows.first.press("Enter")
    user.button("Withdraw window").click()
    user.submit("Withdraw window")
    expect(user.page.locator('.timeline .window[title*="07:00"]')).to_have_count(0)
    assert ok(server.http.get("/v1/requests/r?wait=30"))["shipments"][0]["ship_at"] == at(32, day)
    user.block("r").press("Enter")
    expect(user.dialog).to_contain_text("At the dock until")


def test_only_the_suppliers_in_view_are_drawn_and_short_shipments_go_together(server, visit):
    day, sites = tomorrow(), [f"Site {number}" for number in range(1, 21)]
    scenario = {
        "settings": {"time_limit": 0.1},
        "enterprises": [{"id": name} for name in (*sites, "X")],
        "stock": [stock("Site 20", 30)],
        "lanes": [lane("Site 20", "X", 1, duration=60)],
        "windows": [window(name, name, 8, 12, day) for name in sites],
        "requests": [request(f"r{number}") for number in range(30)],
    }
    server.load(scenario)
    user = visit().sign_in()
    user.click("Week")
    expect(user.page.locator(".supplier")).to_have_count(15)
    user.click("Next page")
    expect(user.page.locator(".supplier")).to_have_text([re.compile(name) for name in sites[15:]])
    blocks = user.page.locator(".timeline .block")
    expect(blocks).to_have_attribute("title", re.compile("^30 shipments"))
    blocks.click()
    expect(user.button("Day")).to_have_attribute("aria-pressed", "true")
    user.page.get_by_label("Find on the timeline").fill("r29")
    expect(user.block("r29")).to_be_visible()
