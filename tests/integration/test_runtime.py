import threading
import time
from dataclasses import replace
from itertools import pairwise

import pytest

from app.service import rounds
from app.service.engines import Engines
from app.service.keys import create_network
from app.store.networks import all_networks
from tests.background import running
from tests.harness import PATIENCE, bearer, eventually, ok
from tests.records import network, request, tomorrow


@pytest.fixture(autouse=True)
def one_engine(monkeypatch):
    monkeypatch.setattr(Engines, "in_order", lambda _: ["highs"])


def add_network(api, name, **changes):
    headers = bearer(create_network(api.service, name))
    ok(api.http.post("/v1/scenario", json=network(tomorrow(), **changes), headers=headers))
    return headers


def place(api, name, headers=None):
    return ok(api.http.post("/v1/requests?wait=30", json=request(name), headers=headers))["status"]


def settled(api):
    with api.service.database.read() as connection:
        return not any(s.needs_answer(api.service.now()) or s.needs_search for s in all_networks(connection))


def test_a_round_that_fails_on_every_engine_backs_off_spares_other_networks_and_recovers(database_url, monkeypatch):
    plan, tries = rounds.plan, []

    def failing_on_poison(situation, effort):
        if any(job.request.id == "poison" for job in situation.jobs):
            tries.append(time.monotonic())
            raise ZeroDivisionError
        return plan(situation, effort)

    monkeypatch.setattr(rounds, "plan", failing_on_poison)
    with running(database_url, networks_at_once=1) as api:
        other = add_network(api, "other")
        ok(api.http.post("/v1/scenario", json=network(tomorrow(), requests=[request("poison")])))
        eventually(lambda: tries)
        for number in range(10):
            ok(api.http.post("/v1/requests", json=request(f"r{number}")))
        assert place(api, "r", other) == "assigned"
        eventually(lambda: len(tries) >= 3)
        first, second, *_ = (later - earlier for earlier, later in pairwise(tries))
        assert (first >= 0.45, second >= 0.95) == (True, True), "arrivals must not cut the pauses short"
        assert "ZeroDivisionError" in api.items("rounds", status="failed")[0]["error"]
        assert api.items("shipments") == []
        ok(api.http.post("/v1/requests/poison/cancel"))
        eventually(lambda: api.request("r0")["status"] == "assigned")


def test_a_search_that_fails_on_every_engine_is_given_up_and_answers_go_on(database_url, monkeypatch):
    plan = rounds.plan

    def failing_to_search(situation, effort):
        if effort.time_limit:
            raise ZeroDivisionError
        return replace(plan(situation, effort), status="feasible")

    monkeypatch.setattr(rounds, "plan", failing_to_search)
    with running(database_url) as api:
        ok(api.http.post("/v1/scenario", json=network(tomorrow())))
        for name in ("r1", "r2"):
            assert place(api, name) == "assigned"
            eventually(lambda: settled(api))
        assert [found["status"] for found in api.items("rounds")] == ["feasible", "failed"] * 2


def test_more_networks_than_threads_all_get_their_whole_search(database_url, monkeypatch):
    plan = rounds.plan

    def never_proved(situation, effort):
        if effort.time_limit:
            time.sleep(0.2)
            effort.interrupted()
        return replace(plan(situation, effort), status="feasible")

    monkeypatch.setattr(rounds, "plan", never_proved)
    with running(database_url, networks_at_once=1) as api:
        for name in "abc":
            add_network(api, name, requests=[request("r")])
        assert eventually(lambda: settled(api))


def test_networks_are_planned_side_by_side_and_each_by_one_round_at_a_time(database_url, monkeypatch):
    plan, inside, go_on = rounds.plan, [], threading.Event()

    def held(situation, effort):
        inside.append(situation.jobs[0].request.id)
        go_on.wait(PATIENCE)
        return plan(situation, effort)

    monkeypatch.setattr(rounds, "plan", held)
    with running(database_url) as api:
        first = add_network(api, "first", requests=[request("one")])
        eventually(lambda: inside)
        ok(api.http.post("/v1/requests", json=request("later"), headers=first))
        add_network(api, "second", requests=[request("two")])
        eventually(lambda: "two" in inside)
        assert inside == ["one", "two"]
        go_on.set()
        assert ok(api.http.get("/v1/requests/later?wait=30", headers=first))["status"] == "assigned"


def test_readyz_notices_a_dead_planner(database_url, monkeypatch):
    def crash(*_):
        raise MemoryError

    with running(database_url) as api:
        assert ok(api.http.get("/readyz")) == {"status": "ready", "engine": "highs"}
        monkeypatch.setattr("app.service.planner.Planner._first_in_line", crash)
        monkeypatch.setattr("app.service.cluster.duties.orphans", crash)
        ok(api.http.post("/v1/scenario", json=network(tomorrow())))
        eventually(lambda: api.http.get("/readyz").status_code == 503)
        assert ok(api.http.get("/readyz"), 503)["detail"] == "the planner has stopped"
        ok(api.http.get("/healthz"))
