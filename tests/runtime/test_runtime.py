import threading
import time
from dataclasses import replace
from itertools import pairwise

import pytest

from reallot.service.keys import create_network
from reallot.service.planner.commit import commit_plan
from reallot.service.planner.engines import Engines
from reallot.service.planner.rounds import Rounds
from reallot.store.networks import all_networks
from tests.support.background import running
from tests.support.harness import PATIENCE, bearer, eventually, ok
from tests.support.records import network, request, tomorrow, window

pytestmark = pytest.mark.databases("sqlite", "postgresql")


@pytest.fixture(autouse=True)
def one_engine(monkeypatch):
    monkeypatch.setattr(Engines, "in_order", lambda _: ["highs"])


@pytest.fixture
def before_each_round(monkeypatch):
    """Takes a function of a round's kind, requests and effort. No plan is then proved, so a search always follows."""
    run = Rounds._run

    def install(hook):
        def hooked(rounds, snapshot, effort, decide):
            def decide_after_hook(situation, effort):
                hook(snapshot.kind, [job.request.id for job in snapshot.situation.jobs], effort)
                return replace(decide(situation, effort), status="feasible")

            return run(rounds, snapshot, effort, decide_after_hook)

        monkeypatch.setattr(Rounds, "_run", hooked)

    return install


def add_network(api, name, **changes):
    headers = bearer(create_network(api.service, name))
    ok(api.http.post("/v1/scenario", json=network(tomorrow(), **changes), headers=headers))
    return headers


def place(api, name, headers=None):
    return ok(api.http.post("/v1/requests?wait=30", json=request(name), headers=headers))["status"]


def settled(api):
    with api.service.database.read() as connection:
        return not any(s.needs_answer(api.service.now()) or s.needs_search for s in all_networks(connection))


def test_a_round_that_can_never_be_stored_backs_off_spares_other_networks_and_recovers(database_url, monkeypatch):
    tries = []

    def fail_on_poison(service, book, snapshot, plan):
        if any(job.request.id == "poison" for job in snapshot.situation.jobs):
            if plan.engine == "first-come":
                tries.append(time.monotonic())
            raise ZeroDivisionError
        return commit_plan(service, book, snapshot, plan)

    monkeypatch.setattr("reallot.service.planner.rounds.commit_plan", fail_on_poison)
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


def test_a_search_that_fails_on_every_engine_is_given_up_and_answers_go_on(database_url, before_each_round):
    @before_each_round
    def fail_to_search(kind, requests, effort):
        if kind == "search":
            raise ZeroDivisionError

    with running(database_url) as api:
        ok(api.http.post("/v1/scenario", json=network(tomorrow())))
        for name in ("r1", "r2"):
            assert place(api, name) == "assigned"
            eventually(lambda: settled(api))
        assert [found["status"] for found in api.items("rounds")] == ["feasible", "failed"] * 2


def test_more_networks_than_threads_all_get_their_whole_search(database_url, before_each_round):
    @before_each_round
    def search_for_a_while(kind, requests, effort):
        for _ in range(10 if kind == "search" else 0):
            effort.interrupted()
            time.sleep(0.02)

    with running(database_url, networks_at_once=1) as api:
        for name in "abc":
            add_network(api, name, requests=[request("r")])
        assert eventually(lambda: settled(api))


def test_a_timer_displaces_another_networks_search_while_its_own_search_waits(database_url, before_each_round):
    searched = set()

    @before_each_round
    def search_until_interrupted(kind, requests, effort):
        while kind == "search" and not effort.interrupted():
            searched.update(requests)
            time.sleep(0.01)

    with running(database_url, networks_at_once=1) as api:
        soon = add_network(api, "soon", requests=[request("soon")])
        eventually(lambda: "soon" in searched)
        # Its answer sends the first network to the back of the line, and it then keeps the thread for its search.
        add_network(api, "late", windows=[window("w", "A", 200, 201, tomorrow())], requests=[request("late")])
        eventually(lambda: "late" in searched)
        api.service.clock = lambda: time.time() + 3 * 86_400
        assert eventually(lambda: api.items("shipments", soon)[0]["overdue"])


def test_networks_are_planned_side_by_side_and_each_by_one_round_at_a_time(database_url, before_each_round):
    inside, go_on = [], threading.Event()

    @before_each_round
    def hold(kind, requests, effort):
        inside.append(requests[0])
        go_on.wait(PATIENCE)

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
        eventually(lambda: ok(api.http.get("/readyz")) == {"status": "ready", "engine": "highs", "planning": "ok"})
        monkeypatch.setattr("reallot.runtime.scheduler.Scheduler._first_in_line", crash)
        monkeypatch.setattr("reallot.store.leases.orphans", crash)
        ok(api.http.post("/v1/scenario", json=network(tomorrow())))
        eventually(lambda: api.http.get("/readyz").status_code == 503)
        assert ok(api.http.get("/readyz"), 503)["detail"] == "the planner has stopped"
        ok(api.http.get("/healthz"))
