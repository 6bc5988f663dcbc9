from dataclasses import replace

import pytest
from prometheus_client.parser import text_string_to_metric_families

from reallot.service.keys import create_network
from reallot.service.planner import rounds
from tests.support.background import running
from tests.support.harness import Harness, bearer, eventually, ok
from tests.support.records import network, request, tomorrow


def figures(api, headers=None):
    families = text_string_to_metric_families(api.http.get("/metrics", headers=headers).raise_for_status().text)
    return {
        " ".join([s.name, *s.labels.values()]).removeprefix("reallot_"): s.value for f in families for s in f.samples
    }


def test_metrics_count_one_networks_requests_and_rounds_whichever_process_is_asked(api, database_url):
    api.load(network(settings={"keep_rounds": 1}))
    api.place(request("served"))
    api.place(request("too much", 1000))
    ok(api.http.post("/v1/requests", json=request("new")))
    api.now += 7
    found = figures(api)
    expected = {"arrivals_total": 3, "requests waiting": 1, "requests assigned": 1, "oldest_pending_seconds": 7}
    expected |= {"round_seconds_count answer": 2, "round_seconds_bucket answer +Inf": 2}
    assert {name: found[name] for name in expected} == expected
    assert found["round_seconds_sum answer"] > 0
    with Harness(database_url) as another:
        another.now = api.now
        assert figures(another) == found
    others = figures(api, bearer(create_network(api.service, "other")))
    del others["planning_stalled"]  # on PostgreSQL, since no worker runs here
    assert not any(others.values())


def test_the_gap_is_the_share_of_the_cost_above_its_bound(api, monkeypatch):
    plan = rounds.plan
    monkeypatch.setattr(rounds, "plan", lambda situation, effort: replace(plan(situation, effort), cost_bound=800))
    api.load(network(requests=[request("r")]))
    assert figures(api)["gap_ratio"] == pytest.approx(0.2)


def test_a_webhooks_failures_are_counted_and_outlast_it(database_url, deaf_url):
    with running(database_url, webhook_allow="127.0.0.1/32") as api:
        hook = ok(api.http.post("/v1/webhooks", json={"url": deaf_url}))
        ok(api.http.post("/v1/scenario", json=network(tomorrow(), requests=[request("r")])))
        eventually(lambda: figures(api)["webhooks_failing"] == 1)
        ok(api.http.delete(f"/v1/webhooks/{hook['id']}"))
        found = figures(api)
        assert (found["webhooks_failing"], found["webhook_failures_total"] >= 1) == (0, True)
