"""In a large plan, an answer and a slice of search each take in only a part."""

import pytest

from reallot.planning import neighbourhood
from reallot.service.planner import rounds
from tests.support.harness import ok
from tests.support.records import HOUR, at, lane, network, request, stock, window

LONG_DAYS = [window("a", "A", 8, 38), window("b", "B", 8, 48)]


def cement_at_a_and_sand_at_b(**more):
    return network(
        stock=[stock("A", 100), stock("B", 100, "sand")],
        windows=[window("a", "A", 8, 38), window("b", "B", 20, 48)],
        requests=[request("sand", resource="sand"), *(request(f"r{n}") for n in range(30))],
        **more,
    )


def answer(api, newcomer):
    ok(api.http.post("/v1/requests", json=newcomer))
    return api.rounds.answer()


def test_an_answer_sees_only_the_shipments_of_its_resource_s_holders(api, monkeypatch):
    api.load(cement_at_a_and_sand_at_b())
    seen, place_in_gaps = [], rounds.place_in_gaps

    def watched(situation, *arguments):
        seen.extend(name for name, _ in situation.standing)
        return place_in_gaps(situation, *arguments)

    monkeypatch.setattr(rounds, "place_in_gaps", watched)
    answer(api, request("new", resource="sand"))
    assert (seen, api.shipment("new")["ship_at"]) == (["sand"], at(21))


@pytest.mark.parametrize("restarts", [False, True])
def test_an_answer_s_record_is_of_the_whole_plan(api, restarts):
    api.load(cement_at_a_and_sand_at_b())
    newcomers = [request("served", resource="sand"), request("waits", 500), request("expires", deadline=at(5))]
    for newcomer in [*newcomers, request("last", resource="sand")]:
        if restarts:
            api.restart()
        answer(api, newcomer)
    last = api.items("rounds")[-1]
    assert (last["jobs"], last["objective"]) == (34, ok(api.http.get("/v1/plan"))["objective"])


@pytest.mark.parametrize("settings", [{}, {"improve_after": 10 * HOUR}])
def test_an_answer_keeps_the_timers_of_those_that_it_does_not_see(api, settings):
    api.load(cement_at_a_and_sand_at_b(settings=settings))
    answer(api, request("new", resource="sand"))
    api.now += 3 * HOUR
    api.rounds.answer()
    assert [shipment["ship_at"] for shipment in api.items("shipments", status="overdue")] == [at(8)]


def test_only_so_many_shipments_make_way_for_a_newcomer(api, monkeypatch):
    monkeypatch.setattr(rounds, "ANSWER_SECONDS", 2)
    monkeypatch.setattr(neighbourhood, "RIVALS_EACH", 3)
    api.load(network(windows=LONG_DAYS, requests=[request(f"r{n}") for n in range(30)]))
    answer(api, request("choosy", supplier="A"))
    assert api.shipment("choosy")["supplier"] == "A"
    assert 1 <= api.items("rounds")[-1]["moved"] <= 3


@pytest.mark.parametrize(("quantity", "status", "whole_rounds"), [(72, "assigned", 1), (76, "waiting", 0)])
def test_nobody_is_asked_to_make_way_where_the_whole_group_has_too_little(
    api, monkeypatch, quantity, status, whole_rounds
):
    monkeypatch.setattr(rounds, "ANSWER_SECONDS", 2)
    held, orders = [stock("A", 100), stock("B", 5)], [request(f"r{n}") for n in range(30)]
    api.load(network(stock=held, windows=LONG_DAYS, requests=orders))
    calls, place = [], rounds.place
    monkeypatch.setattr(rounds, "place", lambda *given: calls.append(given) or place(*given))
    answer(api, request("large", quantity))
    assert (api.request("large")["status"], len(calls)) == (status, whole_rounds)


def test_a_slice_improves_a_neighbourhood_and_leaves_the_full_search_due(api):
    api.load(network(windows=LONG_DAYS, requests=[request(f"r{n}") for n in range(30)]))
    for number in range(8):
        answer(api, request(f"far {number}", customer="Y"))
        state = api.rounds.search(least=2, most_jobs=10)
        assert state.needs_search
    assert any(shipment["customer"] == "Y" for shipment in api.items("shipments", supplier="A"))
    assert max(found["moved"] for found in api.items("rounds")) <= 10
    assert api.items("rounds")[-1]["status"] == "feasible"


def test_the_calendar_is_read_again_only_when_it_has_changed(api):
    api.load(network(requests=[request("r")]))
    calendar = api.rounds.open_state.network.calendar
    api.call("PUT", "lanes", lane("A", "X", 2))
    assert api.rounds.open_state.network.calendar is calendar
    api.call("DELETE", "windows/a")
    assert api.shipment("r")["supplier"] == "B"
