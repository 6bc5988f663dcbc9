"""What the probe and the metrics say while calls are taken and nothing plans them."""

import re

import pytest

from reallot.runtime.bootstrap import Runtime
from reallot.service.keys import create_network
from reallot.solver import highs
from tests.support.background import running
from tests.support.harness import ROOT, bearer, eventually, ok
from tests.support.records import HOUR, network, request, tomorrow

[METRIC] = re.findall(r"expr: (reallot_\w+) == 1", (ROOT / "docs/operations.md").read_text())  # of the manual's alert


def alerts(api, headers=None):
    [value] = re.findall(rf"^{METRIC} (.*)", api.http.get("/metrics", headers=headers).text, re.MULTILINE)
    return float(value) == 1


def test_a_planner_whose_engines_all_fail_is_reported_until_a_round_succeeds(database_url, monkeypatch):
    def probe():
        return ok(api.http.get("/readyz"))

    with running(database_url) as api:
        other = bearer(create_network(api.service, "other"))
        eventually(lambda: probe()["planning"] == "ok")
        with monkeypatch.context() as broken:
            broken.setattr(api.app.state.runtime.engines, "in_order", lambda: ["highs"])
            broken.setattr(highs, "solve", lambda *_: 1 / 0)
            ok(api.http.post("/v1/scenario", json=network(tomorrow(), requests=[request("r")])))
            eventually(lambda: api.request("r")["status"] == "assigned" and alerts(api))
            assert (probe()["planning"], probe()["detail"]) == ("stalled", "the last round failed")
            assert not alerts(api, other)
        ok(api.http.post("/v1/requests", json=request("next")))
        eventually(lambda: probe()["planning"] == "ok" and not alerts(api))


def test_a_request_or_a_timer_that_gets_no_round_is_reported(api, monkeypatch):
    monkeypatch.setattr("reallot.service.health.a_worker_lives", lambda *_: True)
    api.load(network())
    ok(api.http.post("/v1/requests", json=request("r")))
    api.now += 29
    assert not alerts(api)
    api.now += 1
    assert alerts(api)
    api.settle()
    assert not alerts(api)
    api.now += 24 * HOUR  # the shipment is overdue, and no round has said so
    assert alerts(api)


@pytest.mark.databases("postgresql")
def test_having_no_worker_is_reported(api):
    assert alerts(api)
    assert Runtime(api.service, plans=False).health().unready == "no worker is running"
