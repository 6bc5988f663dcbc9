import json
from types import SimpleNamespace

import pytest

from reallot.domain.situation import Situation
from reallot.formats.scenario import read_scenario
from reallot.planning.effort import Effort
from reallot.planning.optimise import plan
from reallot.service.planner import commit
from reallot.service.planner import rounds as rounds_module
from tests.support.harness import ok
from tests.support.records import HOUR, at, lane, network, request, stock, window

ONE_HOUR_EACH = [window("a", "A", 8, 9), window("b", "B", 8, 9)]


def types(api, name):
    return [event["type"] for event in api.events(name)]


def times(api, *names):
    return [api.shipment(name)["ship_at"] for name in names]


def test_a_request_is_pending_and_then_has_a_time_and_a_promise(api):
    api.load(network())
    assert ok(api.http.post("/v1/requests", json=request("r", 4)), 201)["status"] == "pending"
    api.settle()
    assert api.request("r")["status"] == "assigned"
    assert api.shipment("r") | {"id": None} == {
        **{"id": None, "status": "assigned", "overdue": False, "request": "r", "customer": "X", "supplier": "A"},
        **{"window": "a", "interval": 1, "position": 1, "cost": 10, "lines": [{"resource": "cement", "quantity": 4}]},
        **{"ship_at": at(8), "arrive_at": at(9), "promised_by": at(12)},
        **{"dock": "main", "dock_until": at(9), "transit": HOUR, "pinned": False, "late": False},
        **dict.fromkeys(["planned", "received", "shipped_at", "delivered_at", "delivery_note"]),
        **{"priority": "normal", "reordered": False},
    }


def test_an_earlier_request_moves_aside_when_that_saves_cost(api):
    api.load(network(windows=ONE_HOUR_EACH))
    first = api.place(request("r1"))["shipments"][0]
    api.place(request("r2", customer="Y"))
    assert (first["supplier"], api.shipment("r1")["supplier"], api.shipment("r1")["id"]) == ("A", "B", first["id"])
    assert ok(api.http.get("/v1/plan"))["objective"]["cost"] == 21
    assert types(api, "r1") == ["request.created", "request.assigned", "request.rescheduled"]
    assert api.events("r1")[-1]["data"]["previous"][0]["supplier"] == "A"
    last = api.items("rounds")[-1]
    assert (last["trigger"], last["jobs"], last["engine"], last["status"]) == ("request", 2, "lagrange", "optimal")
    assert (last["assigned"], last["moved"], last["moves"][0]["to"]["window"]) == (1, 1, "b")


@pytest.mark.parametrize(("move_cost", "cost"), [(78.99, 21), (79.01, 100)])
def test_a_move_must_save_more_than_it_costs(api, move_cost, cost):
    api.load(network(windows=ONE_HOUR_EACH, settings={"move_cost": move_cost}))
    api.place(request("r1"))
    api.place(request("r2", customer="Y"))
    found = ok(api.http.get("/v1/plan"))
    assert found["objective"]["cost"] == cost
    assert found["cost_bound"] <= 21


def test_a_frozen_shipment_does_not_move(api):
    api.load(network(windows=ONE_HOUR_EACH))
    api.place(request("r1"))
    api.advance(2 * HOUR - 900)
    api.place(request("r2", customer="Y"))
    assert (api.shipment("r1")["supplier"], api.shipment("r2")["supplier"]) == ("A", "B")


def test_a_promise_is_kept_against_a_more_urgent_newcomer(api):
    api.load(network(stock=[stock("A", 9)], windows=[window("mon", "A", 8, 9), window("tue", "A", 32, 33)]))
    api.place(request("low", priority="low"))
    api.place(request("urgent", priority="urgent"))
    assert api.place(request("late", 8, priority="urgent"))["reasons"][0]["code"] == "stock_taken"
    assert times(api, "low", "urgent") == [at(8), at(32)]


def test_requests_that_come_together_compete_by_priority(api):
    api.load(network(stock=[stock("A", 5)], requests=[request("low", 5, priority="low"), request("normal", 5)]))
    assert [api.request(name)["status"] for name in ("low", "normal")] == ["waiting", "assigned"]


def test_a_promise_moves_earlier_with_its_shipment_and_never_later(api):
    api.load(network(stock=[stock("A", 9)], windows=[window("tue", "A", 32, 36)]))
    assert api.place(request("r"))["shipments"][0]["promised_by"] == at(36)
    api.call("POST", "windows", window("mon", "A", 8, 12))
    assert (api.shipment("r")["window"], api.shipment("r")["promised_by"]) == ("mon", at(12))
    api.call("PATCH", "windows/mon", {"end": at(20)})
    assert api.shipment("r")["promised_by"] == at(12)


def test_times_stay_when_others_leave_or_come(api):
    api.load(network(stock=[stock("A", 9)], requests=[request("r1"), request("r2"), request("r3")]))
    api.call("POST", "requests/r1/cancel")
    assert times(api, "r2", "r3") == [at(9), at(10)]
    api.place(request("r4"))
    api.place(request("r5", priority="urgent"))
    assert times(api, "r4", "r2", "r3", "r5") == [at(8), at(9), at(10), at(11)]
    assert [api.shipment(name)["position"] for name in ("r4", "r2", "r3", "r5")] == [1, 2, 3, 4]


def test_only_the_shipment_in_a_deadlines_way_changes_its_time(api):
    api.load(network(stock=[stock("A", 9)], requests=[request("r1"), request("r2"), request("r3")]))
    api.place(request("early", deadline=at(9)))
    assert times(api, "early", "r2", "r3", "r1") == [at(8), at(9), at(10), at(11)]


def test_a_waiting_request_is_served_when_stock_and_then_a_window_appear(api):
    api.load(network(stock=[], windows=[]))
    assert api.place(request("r"))["reasons"][0]["code"] == "no_stock"
    api.call("PUT", "stock", stock("A", 1))
    assert api.request("r")["reasons"][0]["code"] == "no_window"
    api.call("POST", "windows", window("a", "A", 8, 9))
    assert types(api, "r") == ["request.created", "request.waiting", "request.waiting", "request.assigned"]


def test_a_shipment_pushed_past_the_lookahead_keeps_its_place(api):
    api.load(network(stock=[stock("A", 9)], windows=[window("late", "A", 32, 36)], settings={"lookahead": 1}))
    api.place(request("r1"))
    api.call("POST", "windows", window("short", "A", 8, 8.5))
    assert api.shipment("r1")["window"] == "late"
    assert api.place(request("r2"))["reasons"][0]["code"] == "too_long"


def test_the_end_of_a_window_brings_the_next_one_into_reach_after_a_restart(api):
    windows = [window("short", "A", 8, 8.5), window("long", "A", 32, 36)]
    api.load(network(stock=[stock("A", 9)], windows=windows, settings={"lookahead": 1}, requests=[request("r")]))
    api.restart()
    assert api.advance(2.5 * HOUR - 1).wake_at == api.now + 1
    assert api.request("r")["status"] == "waiting"
    api.advance(1)
    assert (api.shipment("r")["window"], api.items("rounds")[-1]["trigger"]) == ("long", "timer")


def test_a_request_expires_when_its_deadline_passes_unserved(api):
    api.load(network(stock=[], requests=[request("r", deadline=at(7))]))
    api.advance(HOUR - 1)
    assert api.request("r")["status"] == "waiting"
    assert api.advance(1).wake_at is None
    assert (api.request("r")["status"], types(api, "r")[-1]) == ("expired", "request.expired")
    api.call("PUT", "stock", stock("X", 1))
    assert api.request("r")["shipments"] == []


def test_a_shipment_falls_overdue_and_keeps_its_stock_but_own_stock_never_does(api):
    own = request("own", resource="sand")
    api.load(network(stock=[stock("A", 1), stock("X", 1, "sand")], requests=[request("r"), own]))
    api.advance(3 * HOUR)
    assert (api.shipment("r")["status"], types(api, "r")[-1]) == ("overdue", "request.overdue")
    api.advance(48 * HOUR)
    api.restart()
    api.call("POST", "windows", window("later", "A", 60, 64))
    assert (api.shipment("r")["ship_at"], api.shipment("own")["status"]) == (at(8), "assigned")
    assert api.items("stock", enterprise="A")[0]["available"] == 0
    api.act("r", "release")
    assert (api.shipment("r")["ship_at"], api.shipment("r")["promised_by"]) == (at(60), at(64))


def test_many_standing_shipments_are_not_touched_by_an_answer(api):
    long_days = [window("a", "A", 8, 38), window("b", "B", 8, 38)]
    api.load(network(windows=long_days, requests=[request(f"r{n}") for n in range(30)]))
    ok(api.http.post("/v1/requests", json=request("far", customer="Y")))
    api.rounds.answer()
    assert (api.shipment("far")["supplier"], api.items("rounds")[-1]["moved"]) == ("B", 0)
    api.settle()
    assert (api.shipment("far")["supplier"], api.items("rounds")[-1]["trigger"]) == ("A", "improvement")


def test_an_answer_moves_others_where_a_newcomer_fits_no_other_way(api, monkeypatch):
    monkeypatch.setattr(rounds_module, "ANSWER_SECONDS", 2)  # a busy machine can lose 10 ms before the engine begins
    long_days = [window("a", "A", 8, 38), window("b", "B", 8, 38)]
    api.load(network(windows=long_days, requests=[request(f"r{n}") for n in range(30)]))
    ok(api.http.post("/v1/requests", json=request("choosy", supplier="A")))
    api.rounds.answer()
    assert api.shipment("choosy")["supplier"] == "A"


def test_a_large_answer_is_stored_in_parts_and_others_write_in_between(api, monkeypatch):
    between = iter(
        [lambda: ok(api.http.post("/v1/requests/r3/cancel")), lambda: ok(api.http.put("/v1/stock", json=stock("A", 2)))]
    )
    monkeypatch.setattr(commit, "REQUESTS_PER_COMMIT", 1)
    monkeypatch.setattr(commit, "time", SimpleNamespace(sleep=lambda _: next(between, lambda: None)()))
    ok(api.http.post("/v1/scenario", json=network(requests=[request(f"r{n}") for n in range(4)])))
    api.rounds.answer()
    assert sorted(found["status"] for found in api.items("requests")) == [
        "assigned",
        "assigned",
        "cancelled",
        "pending",
    ]
    api.settle()
    assert sorted(shipment["supplier"] for shipment in api.items("shipments")) == ["A", "A", "B"]


def test_an_answer_that_is_stopped_promises_nothing(api):
    ok(api.http.post("/v1/scenario", json=network(windows=ONE_HOUR_EACH, requests=[request(n) for n in "pqr"])))
    assert api.rounds.answer(stopping=lambda: True).needs_answer(api.now)
    assert api.items("shipments") == []


def test_no_round_runs_without_an_open_request_and_old_rounds_are_pruned(api):
    api.load(network(settings={"keep_rounds": 2}))
    assert api.items("rounds") == []
    for number in range(4):
        api.place(request(f"r{number}"))
    assert [found["id"] for found in api.items("rounds")] == [3, 4]


def test_finished_requests_drop_out_of_planning(api):
    api.load(network(requests=[request("done"), request("gone")]))
    api.act("done", "ship")
    api.call("POST", "requests/gone/cancel")
    api.advance(24 * HOUR)
    api.call("PUT", "stock", stock("A", 5))
    assert api.rounds.open_state.entries == {}


def test_the_exported_state_plans_to_the_same_objective(api):
    api.load(network(windows=ONE_HOUR_EACH, requests=[request("r1"), request("r2", customer="Y"), request("r3")]))
    exported = read_scenario(api.http.get("/v1/scenario").content, 0)
    assert plan(Situation.fresh(exported), Effort(10)).objective == (0, 1, 0, 0, 2100, (0, 1, 0))
    assert ok(api.http.get("/v1/plan"))["objective"] == {
        "short": {"urgent": 0, "normal": 1, "low": 0},
        "unserved": {"urgent": 0, "normal": 1, "low": 0},
        "delay": 0,
        "cost": 21,
    }


def test_resources_show_surplus_and_shortage(api):
    api.load(network(requests=[request("r1", 200), request("r2", 0.1, resource="sand")]))
    assert api.items("resources") == [
        {"id": "cement", "resource": "cement", "supply": 200, "demand": 200, "balance": "surplus", "waiting": 1},
        {"id": "sand", "resource": "sand", "supply": 0, "demand": 0.1, "balance": "shortage", "waiting": 1},
    ]


def test_a_quote_gives_the_best_options_or_the_reason_and_stores_nothing(api):
    api.load(network(requests=[request("r")]))
    before = api.items("events")
    quoted = ok(api.http.post("/v1/quotes", json=request(None)), 200)
    assert [(o["supplier"], o["cost"], o["ship_at"]) for o in quoted["options"]] == [("A", 10, at(9)), ("B", 11, at(8))]
    refused = ok(api.http.post("/v1/quotes", json=request(None, 103)))
    assert (refused["options"], refused["reasons"][0]["code"]) == ([], "no_stock")
    assert "3 of cement is missing" in refused["reasons"][0]["message"]
    assert api.items("events") == before


class TestWhileARoundRuns:
    @pytest.fixture
    def meanwhile(self, api, monkeypatch):
        """Runs one answer, with something done between its solving and its commit."""

        def run(action):
            def overtaken(situation, effort):
                found = plan(situation, effort)
                action()
                return found

            with monkeypatch.context() as patch:
                patch.setattr(rounds_module, "plan", overtaken)
                return api.rounds.answer()

        return run

    def test_an_arrival_spoils_nothing(self, api, meanwhile):
        ok(api.http.post("/v1/scenario", json=network(requests=[request("r1")])))
        state = meanwhile(lambda: ok(api.http.post("/v1/requests", json=request("r2"))))
        assert [api.request(name)["status"] for name in ("r1", "r2")] == ["assigned", "pending"]
        assert state.needs_answer(api.now)

    def test_a_cancelled_request_gets_no_shipment_and_the_others_keep_theirs(self, api, meanwhile):
        ok(api.http.post("/v1/scenario", json=network(requests=[request("r1"), request("r2")])))
        meanwhile(lambda: ok(api.http.post("/v1/requests/r1/cancel")))
        assert [shipment["request"] for shipment in api.items("shipments")] == ["r2"]

    def test_lowered_stock_spoils_only_that_suppliers_part(self, api, meanwhile):
        ok(api.http.post("/v1/scenario", json=network(requests=[request("r1"), request("r2", supplier="B")])))
        state = meanwhile(lambda: ok(api.http.put("/v1/stock", json=stock("A", 0))))
        assert [api.request(name)["status"] for name in ("r1", "r2")] == ["pending", "assigned"]
        assert state.planned_revision == 0
        api.settle()
        assert types(api, "r1") == ["request.created", "request.assigned"]

    def test_a_repair_that_is_lost_to_the_clock_is_made_again(self, api, meanwhile):
        windows = [window("a", "A", 8, 12), window("b", "B", 8, 12)]
        api.load(network(windows=windows, requests=[request("r")]))
        ok(api.http.delete("/v1/windows/a"))
        assert meanwhile(lambda: setattr(api, "now", api.now + 2 * HOUR + 2)).needs_answer(api.now)
        api.settle()
        assert api.shipment("r")["window"] == "b"

    @pytest.mark.parametrize("what", ["ships", "freezes"])
    def test_a_shipment_that_can_no_longer_move_stays_and_nothing_takes_its_place(self, api, meanwhile, what):
        api.load(network(windows=ONE_HOUR_EACH, requests=[request("r1")]))
        ok(api.http.post("/v1/requests", json=request("r2", customer="Y")))
        ship = f"/v1/shipments/{api.shipment('r1')['id']}/ship"
        meanwhile(lambda: ok(api.http.post(ship)) if what == "ships" else setattr(api, "now", api.now + 2 * HOUR - 900))
        api.settle()
        assert [api.shipment(name)["supplier"] for name in ("r1", "r2")] == ["A", "B"]


def test_amounts_at_the_limit_stay_exact(api):
    body = json.dumps(
        network(stock=[stock("A", "@")], lanes=[lane("A", "X", 1, unit_cost=0.5)], requests=[request("r", "@")])
    )
    ok(api.http.post("/v1/scenario", content=body.replace('"@"', "999999999999.999999")))
    api.settle()
    assert '"cost":500000000001,' in api.http.get("/v1/requests/r").text
    assert '"reserved":999999999999.999999,"available":0}' in api.http.get("/v1/stock").text
