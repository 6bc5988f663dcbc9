"""A fault in an engine, in all engines, or in planning one request does not hold up a network."""

import pytest

from reallot.planning.formulation import build_model
from reallot.service.planner.quarantine import RETRY_AFTER
from reallot.solver import Result, lagrange
from tests.support.records import network, request, stock, window

ROOMY = network(windows=[window("a", "A", 8, 200), window("b", "B", 8, 200)])


@pytest.fixture
def poison(monkeypatch):
    """No model can be built with a request whose note is in this set."""
    notes = {"poison"}

    def build_unless_poisoned(situation, jobs, *more, **options):
        if any(job.request.note in notes for job in jobs):
            raise OverflowError("in the model")
        return build_model(situation, jobs, *more, **options)

    monkeypatch.setattr("reallot.planning.assignment.build_model", build_unless_poisoned)
    return notes


def waiting(api):
    return {found["id"]: found["reasons"][0]["code"] for found in api.items("requests", status="waiting")}


@pytest.mark.parametrize("failure", ["raises", "oversells"])
def test_a_failed_round_stores_nothing_is_on_record_and_another_engine_answers(api, monkeypatch, failure):
    def faulty(problem, run, start):
        if failure == "raises":
            raise ZeroDivisionError("in the kernel")
        return Result("optimal", problem.first_option[:-1])

    monkeypatch.setattr(lagrange, "solve", faulty)
    api.load(network(stock=[stock("A", 1)], requests=[request("r1"), request("r2")]))
    assert [(found["engine"], found["status"]) for found in api.items("rounds")] == [
        ("lagrange", "failed"),
        ("highs", "optimal"),
    ]
    assert ("in the kernel" if failure == "raises" else "more than it has") in api.items("rounds")[0]["error"]
    assert len(api.items("shipments")) == 1


def test_where_every_engine_fails_the_most_urgent_are_served_first_and_facts_still_win(api, monkeypatch):
    monkeypatch.setattr("reallot.planning.effort.solve", lambda *_: 1 / 0)
    api.load(network(stock=[stock("A", 1)], requests=[request("r1"), request("r2", priority="urgent")]))
    assert (api.shipment("r2")["supplier"], waiting(api)) == ("A", {"r1": "stock_taken"})
    assert [(found["engine"], found["cost_bound"]) for found in api.items("rounds", status="feasible")] == [
        ("first-come", None)
    ]
    api.call("PUT", "stock", [stock("A", 0), stock("B", 2)])
    assert [api.shipment(name)["supplier"] for name in ("r1", "r2")] == ["B", "B"]


@pytest.mark.parametrize("standing", [0, 40], ids=["whole plan", "placed in the gaps"])
def test_requests_that_no_plan_can_hold_are_set_aside_and_the_others_are_served(api, poison, standing):
    api.load(ROOMY | {"settings": {"time_limit": 0.05}, "requests": [request(f"old{n}") for n in range(standing)]})
    api.load({"requests": [request(f"r{n}", note="poison" if n in (2, 7) else None) for n in range(10)]})
    assert waiting(api) == {"r2": "fault", "r7": "fault"}
    assert len(api.items("shipments")) == standing + 8
    last = api.items("rounds")[-1]
    assert (last["status"], last["engine"], last["cost_bound"]) == ("feasible", "lagrange", None)
    assert last["objective"]["unserved"]["normal"] == 2

    assert api.place(request("later"))["status"] == "assigned"
    failed = api.items("rounds", status="failed")
    assert [found["engine"] for found in failed] == ["lagrange", "highs", "balas"], "later rounds do not fail again"
    assert "in the model" in failed[0]["error"]


@pytest.mark.parametrize("way", ["changed", "time passed", "restarted"])
def test_a_request_that_was_set_aside_is_tried_again(api, poison, way):
    api.load(ROOMY | {"requests": [request("r", note="poison")]})
    assert waiting(api) == {"r": "fault"}
    poison.clear()
    if way == "changed":
        api.call("PATCH", "requests/r", {"priority": "low"})
    elif way == "time passed":
        api.advance(RETRY_AFTER)
    else:
        api.restart()
    api.place(request("next"))
    assert api.request("r")["status"] == "assigned"


def test_a_heap_of_such_requests_is_set_aside_by_groups_and_spares_another_customer(api, poison, monkeypatch):
    monkeypatch.setattr("reallot.service.planner.quarantine.MOST_SPLITS", 1)
    requests = [request(f"r{n}", note="poison") if n % 2 else request(f"r{n}", customer="Y") for n in range(16)]
    api.load(ROOMY | {"requests": requests})
    assert waiting(api) == {f"r{n}": "fault" for n in range(1, 16, 2)}
