import re
from datetime import UTC, datetime

from playwright.sync_api import expect

from tests.support.harness import KEY, ok
from tests.support.records import at, lane, network, request, stock, window
from tests.support.visitor import PHONE

MARKUP = "<img src=x onerror=alert(1)><b>bold</b>"


def test_a_network_can_be_typed_in_and_decimals_stay_exact(server, visit, day):
    user = visit(timezone_id="Asia/Kolkata").sign_in()
    expect(user.page.get_by_text("(UTC+5:30)")).to_be_visible()
    for name in "AX":
        user.button("Add an enterprise").click()
        user.fill(Id=name)
        user.submit("Save")
    user.button("Set stock").click()
    user.fill(Enterprise="A", Resource="cement", Quantity="123 456 789 012,123456")
    user.submit("Save")
    user.button("Set a lane").click()
    user.fill(From="A", To="X", Cost_of_a_delivery="5", Time_at_the_dock="1,5")
    user.submit("Save")
    user.button("Add a window").click()
    user.fill(Supplier="A", Opens=f"{day:%Y-%m-%d}T13:30", Closes=f"{day:%Y-%m-%d}T17:30")
    user.submit("Save")

    server.load({"requests": [request("r")]})
    assert server.shipment("r")["ship_at"] == at(8, day)
    expect(user.block("r")).to_have_attribute("title", re.compile("13:30 – 15:00"))
    assert '"quantity":123456789012.123456' in server.http.get("/v1/stock").text
    user.go_to("Resources")
    expect(user.row("Surplus")).to_contain_text("123,456,789,012.123456")


def test_markup_in_names_shows_as_text_on_every_page(server, visit, day):
    scenario = {
        "enterprises": [{"id": MARKUP, "lat": 1, "lon": 1, "address": MARKUP}, {"id": "X"}],
        "stock": [stock(MARKUP, 5, MARKUP)],
        "lanes": [lane(MARKUP, "X", 1)],
        "windows": [window("w", MARKUP, 8, 12, day, dock=MARKUP)],
        "requests": [request(MARKUP, 1, "X", MARKUP, note=MARKUP), request("short", 9, "X", MARKUP)],
    }
    server.load(scenario)
    ok(server.http.post("/v1/terminals", json={"enterprise": MARKUP}))
    user = visit().sign_in()
    for name in reversed(user.pages):
        user.go_to(name)
        shown = {"Rounds": "Bound", "Spreadsheets": "Upload", "Settings": "Tariff", "Hours": "Weekly"}.get(name, MARKUP)
        expect(user.page.locator(".page")).to_contain_text(shown)
        expect(user.page.locator("main img, main b:text('bold')")).to_have_count(0)
    user.block(MARKUP).click()
    expect(user.dialog.get_by_role("heading", level=2)).to_have_text(MARKUP)
    user.button("Cancel request").click()
    user.submit("Cancel request")
    expect(user.block(MARKUP)).to_have_count(0)
    assert server.items("requests", status="cancelled")[0]["id"] == MARKUP
    assert "TrustedHTML" in user.page.evaluate("try { document.body.innerHTML = '<b>' } catch (e) { e.message }")
    user.expected_errors = ("TrustedHTML",)


def test_faults_show_in_an_uploads_preview_and_beside_a_forms_field(server, visit, day):
    user = visit()
    user.expected_errors = ("status of 401", "status of 422")
    user.page.get_by_label("Key").fill("wrong")
    user.button("Sign in").click()
    expect(user.page.get_by_label("Key")).to_have_accessible_description("This key is unknown or revoked.")
    server.load(network(day))
    user.sign_in().go_to("Spreadsheets")
    user.choose_file("stock", "enterprise,resource,quantity\nA,sand,lots\nA,clay,1\nnobody,sand,2\n")
    expect(user.dialog.locator("[role=status] tbody tr")).to_have_text(
        [re.compile("row 2.*quantity"), re.compile("row 4.*nobody")]
    )
    expect(user.button("Import")).to_be_disabled()
    user.button("Back").click()

    user.choose_file("stock", 'enterprise,resource,quantity\nA,sand,"1,234"\n')
    expect(user.dialog).to_contain_text("Nothing was stored")
    user.dialog.get_by_label("1,234 means").select_option("comma")
    user.submit("Import")
    with user.page.expect_download() as download:
        user.button("Download stock as CSV").click()
    assert "A,sand,1.234" in download.value.path().read_text()

    user.button("New request").click()
    user.fill(Customer="X", Resource="sand", Quantity="-1")
    user.button("Place request").click()
    expect(user.dialog.get_by_label("Quantity", exact=True)).to_be_focused()
    expect(user.dialog.get_by_label("Quantity", exact=True)).to_have_accessible_description(
        re.compile("negative|more than 0")
    )


def test_waiting_requests_come_most_urgent_first_and_updates_leave_typing_alone(server, visit, day):
    server.load(network(day, requests=[request("slow", 500, priority="low"), request("fine"), request("usual", 500)]))
    user = visit("/#requests?status=waiting").sign_in()
    search = user.page.get_by_label("Search requests")
    search.press_sequentially("ceme")
    server.load({"requests": [request("rush", 500, priority="urgent"), request("other", resource="tar")]})
    expect(user.page.locator("tbody .link")).to_have_text(["rush", "usual", "slow"])
    expect(user.row("rush")).to_contain_text("Not enough stock. No enterprise holds 500 of cement")
    expect(search).to_be_focused()
    expect(search).to_have_value("ceme")

    user.button("New request").click()
    user.fill(Note="half a sen")
    ok(server.http.put("/v1/stock", json=stock("A", 450)))
    expect(user.page.locator("tbody tr").first).to_contain_text("50 of cement is missing")
    expect(user.dialog.get_by_label("Note")).to_be_focused()
    expect(user.dialog.get_by_label("Note")).to_have_value("half a sen")


def test_the_timeline_tells_frozen_from_overdue_and_works_by_keyboard(server, visit):
    requests = [
        request("late", duration=1, priority="urgent"),
        request("near"),
        request("far", priority="low"),
    ]
    server.load(network(windows=[window("a", "A", 0, 4, datetime.now(UTC))], requests=requests))
    user = visit().sign_in()
    for name, state in (("late", "Overdue"), ("near", "Frozen"), ("far", "Planned")):
        expect(user.block(name)).to_have_attribute("title", re.compile(state))
    user.button("Later").focus()
    for key in ("Tab", "ArrowRight", "End", "ArrowLeft"):
        user.page.keyboard.press(key)
    server.load({"requests": [request("new", priority="low")]})
    expect(user.block("new")).to_be_visible()
    user.page.keyboard.press("Enter")
    expect(user.dialog).to_have_accessible_name("near")
    user.page.keyboard.press("Escape")
    expect(user.block("near")).to_be_focused()


def test_a_terminal_on_a_phone_sees_its_own_side_until_its_key_is_revoked(server, visit, day):
    requests = [request("from-a", supplier="A"), request("from-b", supplier="B")]
    server.load(network(day, requests=requests))
    terminal = ok(server.http.post("/v1/terminals", json={"enterprise": "A"}))
    user = visit(**PHONE).sign_in(terminal["key"]).go_to("Timeline")
    expect(user.block("from-a")).to_be_visible()
    expect(user.block("from-b")).to_have_count(0)
    assert "Rounds" not in user.pages
    for name in user.pages:
        user.go_to(name)
        expect(user.page.locator(".card").first).to_be_visible()
        expect(user.page.locator("main")).not_to_contain_text("from-b")
        assert user.page.evaluate("document.documentElement.scrollWidth") == 375, name

    user.expected_errors = ("status of 401",)
    ok(server.http.delete(f"/v1/terminals/{terminal['id']}"))
    expect(user.page.get_by_text("This key is unknown or revoked.")).to_be_visible()


def test_a_lost_connection_is_shown_and_what_was_missed_appears_afterwards(server, visit, day):
    server.load(network(day, requests=[request("before")]))
    user = visit().sign_in()
    expect(user.block("before")).to_be_visible()
    user.expected_errors = ("net::ERR_",)
    user.page.context.set_offline(True)
    expect(user.page.get_by_role("alert")).to_contain_text("Connection lost")
    server.load({"requests": [request("meanwhile")]})
    user.page.context.set_offline(False)
    expect(user.block("meanwhile")).to_be_visible()
    expect(user.connection).to_have_text("Live")
    server.kill()
    expect(user.connection).to_have_text("Offline")


def test_the_api_docs_need_no_other_host_and_their_examples_run_once_authorized(server, visit):
    page = visit("/docs").page
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator(".modal-ux input").fill(KEY)
    page.keyboard.press("Enter")
    page.locator(".modal-ux .btn-done").click()
    operation = page.locator("#operations-Network-set_enterprises")
    operation.locator(".opblock-summary-control").click()
    operation.get_by_role("button", name="Execute").click()
    expect(operation.locator(".live-responses-table .response .response-col_status")).to_have_text("200")
    assert server.items("enterprises")
