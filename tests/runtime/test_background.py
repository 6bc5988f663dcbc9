"""The planner on its own threads, woken by changes."""

import time
from contextlib import nullcontext
from types import SimpleNamespace

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import event

from reallot.schemas.validate import validate_scenario
from reallot.service import rush
from reallot.service.context import Caller
from reallot.service.intake import store_together
from reallot.service.intake_checks import Posting
from reallot.service.planner import pacing
from tests.support.harness import KEY, bearer, eventually, ok
from tests.support.records import network, request, window

pytestmark = pytest.mark.databases("sqlite")


@pytest.fixture
def running(api):
    api.app.state.runtime.engines = api.rounds.engines
    with TestClient(api.app, headers=bearer(KEY)) as api.http:
        yield api


def test_an_idle_service_makes_no_queries(running):
    queries = []
    event.listen(running.service.database.engine, "before_cursor_execute", lambda *call: queries.append(call[2]))
    ok(running.http.post("/v1/scenario?wait=30", json=network(requests=[request("served"), request("waiting", 500)])))

    def quiet_for(seconds):
        count = len(queries)
        time.sleep(seconds)
        return len(queries) == count

    assert queries
    eventually(lambda: quiet_for(1))
    assert quiet_for(3)


def test_a_busy_planner_answers_every_turn_and_searches_when_a_slice_is_due(api, monkeypatch):
    """The thread is always wanted elsewhere here, so only the slice that a search is owed can move anything."""
    monkeypatch.setattr(pacing, "SLICE_EVERY", 0)
    monkeypatch.setattr(pacing, "SLICE_SECONDS", 2)
    long_days = [window("a", "A", 8, 38), window("b", "B", 8, 48)]
    api.load(network(windows=long_days, requests=[request(f"r{n}") for n in range(30)]))
    pacer = pacing.Pacer(api.rounds)
    ok(api.http.post("/v1/requests", json=request("far", customer="Y")))
    pacer.step(give_way=lambda: True)
    assert api.shipment("far")["supplier"] == "A"

    monkeypatch.setattr(pacing, "SLICE_EVERY", 3600)
    ok(api.http.post("/v1/requests", json=request("next", customer="Y")))
    _, again = pacer.step(give_way=lambda: True)
    assert (api.shipment("next")["supplier"], again) == ("B", True)


@pytest.mark.parametrize(("posts", "is_awaited", "pauses"), [(1, False, 0), (20, False, 3), (20, True, 0)])
def test_a_rush_of_posts_goes_first_for_a_while_unless_an_answer_is_awaited(
    api, monkeypatch, posts, is_awaited, pauses
):
    api.load(network())
    paused = []
    clock = SimpleNamespace(monotonic=lambda: 0.4 * len(paused) * pacing.LONGEST_GATHERING, sleep=paused.append)
    monkeypatch.setattr(pacing, "time", clock)
    monkeypatch.setattr(rush, "OVER_AFTER", 3600)
    monkeypatch.setattr(pacing, "LULL_PER_JOB", 0)
    written = [validate_scenario({"requests": [request(f"r{n}")]}) for n in range(posts)]
    store_together(api.service, 1, [Posting(Caller(1), one) for one in written])
    with api.service.rushes.answer_awaited(1) if is_awaited else nullcontext():
        pacing.Pacer(api.rounds).step(give_way=lambda: False)
    assert (len(paused), api.items("requests", status="pending")) == (pauses, [])


def test_a_network_earns_its_next_slice_by_its_own_turns_and_not_by_the_clock_alone(api, monkeypatch):
    """Otherwise many busy networks on one thread, each with a slice a second, would leave no time for answers."""
    monkeypatch.setattr(pacing, "SLICE_EVERY", 0)
    monkeypatch.setattr(pacing, "SLICE_AT_LEAST_EVERY", 3600)
    api.load(network(windows=[window("a", "A", 8, 48)], requests=[request(f"r{n}") for n in range(30)]))
    clock, turns = [1.0], []

    def taking(seconds, name):
        def turn(*_, **__):
            clock[0] += seconds
            turns.append(name)
            return state

        return turn

    ok(api.http.post("/v1/requests", json=request("newcomer")))
    state = api.rounds.answer()
    assert state.needs_search
    monkeypatch.setattr(pacing, "time", SimpleNamespace(monotonic=lambda: clock[0]))
    monkeypatch.setattr(api.rounds, "answer", taking(0.125, "answer"))
    monkeypatch.setattr(api.rounds, "search", taking(0.25, "search"))
    pacer = pacing.Pacer(api.rounds)

    def slices(count, others_take):
        turns.clear()
        for _ in range(count):
            pacer.step(give_way=lambda: True)
            clock[0] += others_take
        return turns.count("search")

    assert slices(120, others_take=0) == slices(120, others_take=10) == 12
    assert slices(120, others_take=3600) == 60
