import os
import re
import signal

import pytest

from reallot.demo.staff import Staff
from tests.support.harness import KEY, PATIENCE, bearer, eventually, ok
from tests.support.records import HOUR, request


@pytest.mark.parametrize(("key", "stop"), [("", "SIGHUP"), (KEY, "SIGTERM")])
def test_the_demo_serves_live_made_up_data_and_leaves_nothing_behind(start_server, tmp_path, monkeypatch, key, stop):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch))
    server = start_server(run="demo", engine="highs", operator_key=key)
    printed = server.log.read_text()
    assert "made up" in printed
    assert KEY not in printed
    server.http.headers.update(bearer(key or re.search(r"Operator key: (\S+)", printed)[1]))
    assert "made up" in ok(server.http.get("/v1/me"))["notice"]
    assert "script-src 'self';" in server.http.get("/").headers["content-security-policy"]
    terminal = bearer(re.search(r"Terminal key .*: (\S+)", printed)[1])
    assert ok(server.http.get("/v1/me", headers=terminal))["role"] == "terminal"
    before = len(server.items("requests"))
    eventually(lambda: len(server.items("requests")) > before)

    assert os.listdir(scratch)
    server.process.send_signal(getattr(signal, stop))
    assert server.process.wait(PATIENCE) == 0
    assert not os.listdir(scratch)
    assert not (tmp_path / "reallot.db").exists()
    assert "Traceback" not in server.log.read_text()


def test_the_demo_opens_on_a_day_under_way_and_goes_on_days_later(api):
    staff = Staff(api.service, KEY)
    staff.open_up()
    api.settle()
    shipments = api.items("shipments")
    assert {"assigned", "shipped", "delivered"} <= {shipment["status"] for shipment in shipments}
    assert all("/" in shipment["window"] for shipment in shipments if shipment["window"]), "a schedule made each"
    assert any(item["divide"] and len(item["shipments"]) > 1 for item in api.items("requests"))
    report = ok(api.http.get("/v1/report"))
    assert len(report["by_day"]) >= 7
    assert 0.7 < report["total"]["on_time_rate"] < 1
    assert len(ok(api.http.post("/v1/top-ups?dry_run=true"))) == 2
    assert [item["resource"] for item in api.items("resources") if item["balance"] == "shortage"] == ["bitumen"]
    reasons = {reason["code"] for waiting in api.items("requests") for reason in waiting["reasons"]}
    assert {"no_stock", "stock_taken", "deadline", "held_back"} <= reasons

    api.place(request("mine", customer="Steel yard"))
    api.now += 72 * HOUR
    known = {item["id"] for item in api.items("requests")}
    for _ in range(5):
        staff.work()
        api.advance(HOUR)
    assert {item["id"] for item in api.items("requests", status="delivered")} - known
    assert api.shipment("mine")["status"] == "overdue"
