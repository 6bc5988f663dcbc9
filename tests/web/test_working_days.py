"""Each role's day, through the pages alone. The API sets the scene, plays the others, and checks the result."""

import re
from datetime import UTC, datetime

from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from tests.support.harness import ok
from tests.support.records import at, lane, request, stock, window
from tests.support.visitor import PHONE

SITES = "id;name;lat;lon\nD;Depot;52,0;20,0\nQ;Quarry;52,3;20,0\nB;Bridge;52,1;20,0\n"
STOCK = "Site,Thing,Qty,keep\nD,cement,40,0\nQ,cement,30,0\nB,sand,1,5\nD,sand,9,0\n"


def group(**more):
    """Depot is nearer to Bridge than Quarry is, and both docks are open from now on."""
    now = datetime.now(UTC)
    return {
        "settings": {"currency": "EUR", "freeze": 0, "time_limit": 0.2, "timezone": "UTC"},
        "enterprises": [
            {"id": "D", "name": "Depot", "address": "1 Yard Lane"},
            {"id": "Q", "name": "Quarry", "address": "2 Hill Road"},
            {"id": "B", "name": "Bridge", "address": "3 River Street", "contact": "Ada, ext. 7"},
        ],
        "resources": [
            {"id": "c1", "name": "Cement", "unit": "t", "value": 100},
            {"id": "sand", "unit": "t", "value": 5},
        ],
        "stock": [stock("D", 40, "c1"), stock("Q", 30, "c1"), stock("Q", 20, "sand")],
        "lanes": [lane("D", "B", 10), lane("Q", "B", 25), lane("Q", "D", 7)],
        "windows": [window("d", "D", 0, 12, now), window("q", "Q", 0, 12, now)],
        **more,
    }


def key_of(server, enterprise):
    return ok(server.http.post("/v1/terminals", json={"enterprise": enterprise}))["key"]


def step(server, name, action, **body):
    ok(server.http.post(f"/v1/shipments/{server.shipment(name)['id']}/{action}", json=body))


def test_a_dispatcher_goes_from_an_empty_network_to_a_plan_and_keeps_it_in_order(server, visit):
    user = visit().sign_in()
    user.expected_errors = ("status of 422", "status of 409")
    user.choose_file("enterprises", SITES)
    expect(user.dialog).to_contain_text("with no faults: 3 new")
    assert server.items("enterprises") == []
    user.submit("Import")
    user.choose_file("stock", STOCK)
    user.fill(Meaning_of_Thing="resource")
    user.submit("Import")

    user.click("Set a tariff")
    user.fill(Currency="EUR")
    user.fill(user.dialog.get_by_role("group", name="Near"), For_a_trip="10", For_each_km="1,5", Loading="4")
    user.submit("Save")
    user.click("Add weekly hours", "Sat", "Sun")
    user.submit("Save")
    user.click("Review the settings")
    user.submit("Save")
    expect(user.page.get_by_role("img", name="Done")).to_have_count(5)
    settings = ok(server.http.get("/v1/settings"))
    assert (settings["tariff"]["near"]["handling"], settings["divide"], settings["slack"]["low"]) == (
        240,
        True,
        345_600,
    )

    user.click("Place a request")
    user.fill(Customer="Bridge", Resource="cement", Quantity="4", Your_reference="order/1")
    user.click("Get a quote")
    expect(user.row("Depot")).to_contain_text("26.50 EUR")  # 10, and 11 km at 1.5
    user.submit("Place request")

    user.block("order/1").click()
    user.click("Move or pin order/1")
    user.fill(Supplier="Q")
    expect(user.dialog).to_contain_text("43.00 EUR, 16.50 EUR more than now")
    assert server.shipment("order/1")["supplier"] == "D"
    user.submit("Pin it there")
    expect(user.dialog.locator(".shipment .heading")).to_have_text("Quarry → BridgePinned")
    user.click("Unpin order/1", "Change request")
    user.fill(Quantity="5")
    user.submit("Save")
    expect(user.dialog).to_contain_text("5 × cement")
    user.close()

    user.click("New request")
    user.fill(Customer="Bridge", Resource="tar", Quantity="2")
    user.submit("Place request")
    expect(user.dialog).to_have_accessible_name(re.compile("^[A-Z2-7]{3}-[A-Z2-7]{3}$"))
    short_id = user.dialog.get_attribute("aria-label")
    expect(user.dialog).to_contain_text("Not enough stock")
    user.click("Set stock")
    user.fill(Enterprise="Depot", Quantity="3")
    user.submit("Save")
    expect(user.dialog).to_contain_text("2 from Depot")
    user.close()

    user.go_to("Requests").click("Top up")
    expect(user.dialog).to_contain_text("4 × sand")
    user.submit("Place 1 request")
    expect(user.page.locator("tbody tr")).to_have_count(3)
    user.page.get_by_label("Search requests").fill(short_id)
    expect(user.page.locator("tbody tr")).to_have_text([re.compile("2 × tar")])
    user.page.get_by_label("Placed from").fill("2999-01-01")
    expect(user.page.get_by_text("Nothing matches")).to_be_visible()

    user.go_to("Map")
    expect(user.page.locator(".map text")).to_contain_text(["Depot"])
    expect(user.page.locator(".map .flow title")).to_contain_text(["Depot → Bridge"])
    user.go_to("Enterprises").click("Change Bridge", "Remove enterprise", "Remove enterprise")
    expect(user.dialog.get_by_role("alert").first).to_contain_text("order/1")
    assert user.urls.count(f"{server.url}/") == 1


def test_a_dispatcher_changes_and_removes_the_networks_records(server, visit):
    server.load(group(schedules=[{"id": "s", "supplier": "B", "days": "mon-fri", "from": "08:00", "to": "12:00"}]))
    user = visit().sign_in().go_to("Enterprises")
    user.click("Change Bridge")
    ok(server.http.patch("/v1/enterprises/B", json={"address": "Changed meanwhile"}))
    user.click("Add receiving hours", "Fri")
    user.fill(Contact="")
    user.submit("Save")
    expect(user.row("Bridge")).to_contain_text(re.compile("Changed meanwhilenoneMon–Thu 08:00–17:00"))

    user.go_to("Resources").click("Change Cement")
    user.fill(Pack="0,5", For_urgent_requests="6")
    user.submit("Save")
    expect(user.row("Cement")).to_contain_text("Held back: 6 t for urgent requests")
    user.go_to("Lanes").click("Change Quarry → Depot", "Add a resource with its own cost")
    user.fill(Resource="cement", Its_cost_for_each_unit="2")
    user.submit("Save")
    assert server.items("lanes", customer="D")[0]["unit_costs"] == {"c1": 2}
    user.go_to("Hours").click("Change Bridge, Mon–Fri 08:00–12:00")
    user.fill(Closes="13:30")
    user.submit("Save")

    for page, record, removal in (
        ("Hours", "Bridge, Mon–Fri 08:00–13:30", "Remove hours"),
        ("Lanes", "Quarry → Depot", "Remove lane"),
        ("Stock", "sand at Quarry", "Remove stock"),
        ("Resources", "sand", "Remove resource"),
        ("Enterprises", "Quarry", "Remove enterprise"),
    ):
        user.go_to(page).click(f"Change {record}", removal)
        user.submit(removal)
        expect(user.button(f"Change {record}")).to_have_count(0)

    user.go_to("Settings").fill(user.region("Shortages"), In_a_shortage="fair", Most_that_a_trip_may_cost="12,5")
    user.click("Save: Shortages")
    expect(user.button("Save: Shortages")).to_be_disabled()
    settings = ok(server.http.get("/v1/settings"))
    assert (settings["shortage"], settings["max_cost_share"], settings["currency"]) == ("fair", 0.125, "EUR")


def test_a_storekeeper_picks_ships_receives_and_undoes_on_a_phone(server, visit):
    soon = at(0.5, datetime.now(UTC))
    requests = [
        request("out", 10, "B", "c1", note="North gate", priority="urgent"),
        request("lost", 2, "B", "c1", not_before=soon),
        request("in", 8, "D", "sand", to_stock=True),
    ]
    scenario = group(requests=requests)
    scenario["stock"].append(stock("D", 0, "sand") | {"keep": 8})
    server.load(scenario)
    step(server, "in", "ship")
    user = visit(**PHONE).sign_in(key_of(server, "D"))
    job = user.page.get_by_role("article")
    expect(job.first).to_contain_text("To Bridge3 River StreetAda, ext. 7Cement10 tNorth gate")
    expect(user.page.locator("main")).not_to_contain_text("sand")
    assert user.button("Ship out").bounding_box()["height"] >= 44

    user.page.get_by_role("button", name="Pick list").first.click()
    user.page.emulate_media(media="print")
    expect(user.dialog).to_contain_text("10 t Cement")
    expect(user.page.locator("main")).to_be_hidden()
    user.page.emulate_media(media="screen")
    user.close()

    step(server, "lost", "pin", supplier="Q")
    user.page.get_by_text("1 shipment no longer yours to send").click()
    expect(user.page.locator(".taken-away li")).to_contain_text("lostWent to another supplier")

    user.click("Ship out")
    assert server.shipment("out")["status"] == "assigned"
    user.submit("It has left")
    user.click("Undo out")
    user.submit("Undo shipping")
    assert server.items("stock", enterprise="D")[0]["quantity"] == 40
    user.click("Ship out")
    expect(user.dialog.get_by_label("Cement")).to_have_value("10")
    user.fill(Cement="7,5")
    user.submit("It has left")
    user.region("Shipped lately").get_by_role("button", name="Delivery note out").click()
    expect(user.dialog).to_contain_text(re.compile(r"Depot1 Yard LaneToBridge3 River Street.*Cement \(c1\)7.5\st"))
    user.close()

    user.click("Coming in (1)")
    expect(job.first).to_contain_text("From Quarry2 Hill Road")
    user.click("Receive in")
    user.fill(sand="6", Remark="Two bags wet")
    expect(user.dialog.get_by_label("Order what is missing again")).to_be_checked()
    user.submit("It has arrived")
    expect(user.region("Not yet left")).to_contain_text("sand2 t")
    expect(user.region("Received lately")).to_contain_text("Received6 t sandRemarkTwo bags wet")

    user.go_to("Stock").click("Adjust sand at Depot")
    user.fill(Quantity="0,5")
    user.submit("Save")
    user.go_to("Movements")
    expect(user.page.locator("tbody tr").first).to_contain_text("Adjusted-0.5 t5.5 t")
    assert {item["resource"]: item["quantity"] for item in server.items("stock", enterprise="D")} == {
        "c1": 32.5,
        "sand": 5.5,
    }


def test_a_customer_orders_from_the_catalog_and_follows_each_line(server, visit):
    server.load(group())
    user = visit().sign_in(key_of(server, "B")).go_to("Catalog")
    expect(user.page.locator("main")).not_to_contain_text("70")  # a new network shows names alone
    user.click("Add sand")
    user.page.get_by_label("Search the catalog").fill("cem")
    expect(user.page.locator("tbody tr")).to_have_count(1)
    user.click("Add Cement", "Order 2 resources")
    expect(user.dialog.get_by_label("Resource", exact=True).last).to_have_value("Cement")
    for field, quantity in zip(user.dialog.get_by_label("Quantity").all(), ("26", "1,050"), strict=True):
        field.fill(quantity)
    user.dialog.get_by_label("May come in several shipments").check()
    user.click("Place request")
    expect(user.dialog).to_contain_text("Write 1050 or 1.050")
    user.fill(Quantity="50", Your_reference="deck")
    user.submit("Place request")

    sand, cement = (
        user.dialog.locator(".progress > li").filter(has_text=text) for text in ("26 t sand", "50 t Cement")
    )
    expect(sand).to_contain_text(
        re.compile(r"20\st from Quarry.*Expected .*guaranteed by .*6\st still to be found.*[Ss]tock")
    )
    expect(cement).to_contain_text("from Depot")
    expect(cement).not_to_contain_text("still to be found")

    ok(server.http.put("/v1/stock", json=stock("Q", 26, "sand")))
    expect(sand).not_to_contain_text("still to be found")
    first = next(one for one in server.request("deck")["shipments"] if one["supplier"] == "D")
    ok(server.http.post(f"/v1/shipments/{first['id']}/ship"))
    user.click("Receive deck")
    user.submit("It has arrived")
    expect(cement).to_contain_text("from DepotDeliveredArrived")
    user.click("Cancel request")
    user.submit("Cancel request")
    expect(sand).to_contain_text("26 t will not come")


def test_a_manager_reads_the_report_and_downloads_it(server, visit):
    server.load(group(requests=[request("whole", 10, "B", "c1"), request("half", 8, "D", "sand")]))
    for name, received in (("whole", {}), ("half", {"lines": [{"resource": "sand", "quantity": 4}]})):
        step(server, name, "ship")
        step(server, name, "deliver", **received)
    user = visit().sign_in().go_to("Report")
    figures = user.page.locator("details.figure")
    expect(figures.locator("strong")).to_contain_text(["75%", "100%", "17.00 EUR", "1,040 EUR"])
    figures.first.locator("summary").click()
    expect(figures.first.locator("p")).to_be_visible()
    expect(figures.first.locator("p")).to_have_text(ok(server.http.get("/v1/report"))["definitions"]["fill_rate"])
    expect(user.region("Transport cost").get_by_role("img")).to_have_accessible_name(re.compile("17.00"))
    expect(user.region("By resource").locator("tbody tr").first).to_contain_text("sand8 t50%4 t")

    with user.page.expect_download() as download:
        user.click("Download report as Excel")
    with download.value.path().open("rb") as file:
        book = CalamineWorkbook.from_filelike(file)
    assert any(0.75 in row for row in book.get_sheet_by_index(0).to_python())

    user.page.get_by_label("From", exact=True).fill("2020-01-01")
    user.page.get_by_label("to", exact=True).fill("2020-01-31")
    expect(user.page.get_by_text("Nothing happened on these days")).to_be_visible()
