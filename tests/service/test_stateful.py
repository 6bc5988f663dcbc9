"""Random histories, checked after every step by rules written here from the API's answers alone."""

import random
from collections import Counter, defaultdict
from datetime import datetime
from itertools import pairwise

import pytest

from reallot.planning.verify import verify
from reallot.service.planner import commit, rounds
from tests.support.harness import ok
from tests.support.records import DAY, HOUR, at, lane, stock, window
from tests.support.records import request as one_line

SUPPLIERS, CUSTOMERS, RESOURCES = "ABC", "XYA", ("cement", "sand")
FREEZE = 1800
STEPS = 45
UNSHIPPED = ("assigned", "overdue")


def moment(text):
    return int(datetime.fromisoformat(text).timestamp()) if text else 2**60


def daily(opens, closes):
    return {"days": "mon-sun", "from": opens, "to": closes}


class History:
    def __init__(self, api, seed):
        self.api, self.random = api, random.Random(seed)
        self.made, self.places = 0, {}
        self.requests, self.replayed, self.last_event = {}, {}, 0
        self.touched = set()  # suppliers that a fact hit, and requests that their owner changed, since the last check
        self.own_calls = set()  # customers who changed their own side, which may cost only their own promises
        self.seen = Counter()
        api.load(
            {
                "settings": {"freeze": FREEZE, "lookahead": 2, "time_limit": 0.2, "timezone": "Asia/Kolkata"},
                "enterprises": [
                    *({"id": name} for name in "ABCX"),
                    {"id": "Y", "receiving": [daily("06:00", "22:00")]},
                ],
                "schedules": [{"id": "van", "supplier": "C", "dock": "van", **daily("18:00", "21:00")}],
                "stock": [stock(s, self.random.randint(0, 14), r) for s in SUPPLIERS for r in RESOURCES],
                "lanes": [self.some_lane(s, c) for s in SUPPLIERS for c in CUSTOMERS if s != c],
                "windows": [window(f"{s}{n}", s, 7 + 4 * n, 9.5 + 4 * n) for s in SUPPLIERS for n in range(3)],
            }
        )

    def hours(self, low, high):
        return (self.api.now - DAY.timestamp()) / HOUR + self.random.randint(4 * low, 4 * high) / 4

    def some_lane(self, supplier, customer, **more):
        duration = self.random.choice([1800, 2700, 3600])
        times = {"duration": duration, "transit": self.random.choice([None, None, 900, 7200])}
        return lane(supplier, customer, self.random.randint(1, 30), unit_cost=0.25, **times, **more)

    def some_fields(self):
        resources = self.random.sample(RESOURCES, self.random.choice([1, 1, 2]))
        return {
            "lines": [{"resource": resource, "quantity": self.random.randint(1, 4)} for resource in resources],
            "priority": self.random.choice(["urgent", "normal", "low"]),
            "deadline": self.random.choice([None, None, at(self.hours(2, 9))]),
            "not_before": self.random.choice([None, None, None, at(self.hours(0, 2))]),
            "duration": self.random.choice([None, None, None, 1800, 3660]),
            "split": self.random.random() < 0.4,
            "supplier": self.random.choice([None] * 8 + ["B"]),
        }

    def attempt(self, method, path, body=None):
        """A step may be out of order, overlap a window, or start after its deadline. Nothing else may go wrong."""
        response = self.api.http.request(method, f"/v1/{path}", json=body)
        assert response.is_success or response.status_code == 409 or "not_before" in response.text, response.text
        return response.is_success

    def pick(self, items):
        return self.random.choice(items) if items else None

    def arrive(self):
        self.made += 1
        body = {"id": f"r{self.made}", "customer": self.random.choice(CUSTOMERS), **self.some_fields()}
        ok(self.api.http.post("/v1/requests", json=body), 201)

    def change(self):
        if name := self.pick(list(self.requests)):
            self.attempt("PATCH", f"requests/{name}", dict(self.random.sample(list(self.some_fields().items()), 2)))
            self.touched.add(name)

    def cancel(self):
        if name := self.pick(list(self.requests)):
            self.attempt("POST", f"requests/{name}/cancel")
            self.touched.add(name)

    def set_stock(self):
        supplier, resource = self.random.choice(SUPPLIERS), self.random.choice(RESOURCES)
        after = ok(self.api.http.put("/v1/stock", json=stock(supplier, self.random.randint(0, 14), resource)))
        if after["reserved"] > after["quantity"]:
            self.touched.add(supplier)

    def take_back_own_stock(self):
        """X sends to nobody, so what it does to its own stock is the act of a customer alone."""
        resource, quantity = self.random.choice(RESOURCES), self.random.randint(2, 6)
        ok(self.api.http.put("/v1/stock", json=stock("X", quantity, resource)))
        self.made += 1
        ok(
            self.api.http.post(
                "/v1/requests", json=one_line(f"r{self.made}", quantity, "X", resource, priority="urgent")
            )
        )
        self.api.rounds.answer()
        ok(self.api.http.put("/v1/stock", json=stock("X", 0, resource)))
        self.own_calls.add("X")

    def post_window_again(self):
        """Under a new id, and over the time of whatever has left."""
        if found := self.pick(self.api.items("windows")):
            self.attempt("DELETE", f"windows/{found['id']}")
            self.attempt("POST", "windows", found | {"id": None})
            self.touched.add(found["supplier"])

    def change_schedule(self):
        self.attempt("PATCH", "schedules/van", {"from": self.random.choice(["15:00", "17:30", "19:00"])})
        self.touched.add("C")

    def add_window(self):
        start, supplier = self.hours(0, 10), self.random.choice(SUPPLIERS)
        self.attempt(
            "POST", "windows", window(None, supplier, start, start + 2, dock=self.random.choice(["main", "van"]))
        )
        self.touched |= {"C"} & {supplier}  # it may replace one that the schedule made

    def move_window(self):
        if found := self.pick(self.api.items("windows")):
            start = self.hours(-1, 6)
            changes = ("PATCH", {"start": at(start), "end": at(start + 2)}), ("DELETE", None)
            method, body = self.random.choice(changes)
            if self.attempt(method, f"windows/{found['id']}", body):
                self.touched.add(found["supplier"])

    def set_lane(self):
        supplier = self.random.choice(SUPPLIERS)
        self.attempt(
            "PUT", "lanes", self.some_lane(supplier, self.random.choice("XY"), closed=self.random.random() < 0.4)
        )
        self.touched.add(supplier)

    def act(self):
        if shipment := self.pick(self.api.items("shipments")):
            action = self.random.choice(["ship", "ship", "ship", "deliver", "reject", "release"])
            if self.attempt("POST", f"shipments/{shipment['id']}/{action}") and action in ("reject", "release"):
                self.touched.add(shipment["supplier"] if action == "reject" else shipment["request"])

    def pass_time(self):
        self.api.now += self.random.choice([600, 1800, 5400])

    def tick(self):
        self.api.now += self.random.randint(1, 9)

    def restart(self):
        self.api.restart()

    def some_step(self):
        writes = [self.change, self.cancel, self.set_stock, self.add_window, self.move_window, self.set_lane]
        writes += [self.change, self.take_back_own_stock, self.post_window_again, self.change_schedule]
        return self.random.choice([*[self.arrive] * 9, *[self.act] * 4, *writes, self.set_stock, self.pass_time])

    def step(self, monkeypatch):
        """One action. At times a second one or the clock overtakes the round, or a restart comes before it."""
        self.frozen_until = self.api.now + FREEZE
        self.some_step()()
        if self.random.random() < 0.1:
            self.restart()
        if self.random.random() < 0.3:
            store = rounds.commit_plan

            def overtaken(*arguments):
                patch.setattr(rounds, "commit_plan", store)
                self.random.choice([self.some_step(), self.pass_time, self.tick])()
                return store(*arguments)

            with monkeypatch.context() as patch:
                patch.setattr(rounds, "commit_plan", overtaken)
                self.api.rounds.answer()
                self.api.rounds.search(least=0.01, most_jobs=3 if self.last_event % 2 else None)
        self.api.settle()

    def check(self):
        api, before = self.api, self.requests
        self.requests = {request["id"]: request for request in api.items("requests")}
        events = api.items("events", after=self.last_event)
        shipments = [shipment for request in self.requests.values() for shipment in request["shipments"]]
        with api.service.open_state(1) as (_, open_state):
            situation = open_state.situation(api.now)
        verify(situation, situation.standing)
        self.check_stock(shipments)
        self.check_docks(shipments)
        self.check_statuses()
        self.check_promises(before, shipments, events)
        self.check_times_given(events)
        self.check_events(events)
        self.touched.clear()
        self.own_calls.clear()

    def check_stock(self, shipments):
        reserved = Counter()
        for shipment in shipments:
            for line in shipment["lines"] * (shipment["status"] in UNSHIPPED):
                reserved[shipment["supplier"], line["resource"]] += line["quantity"]
        for item in self.api.items("stock"):
            assert item["reserved"] == reserved[item["enterprise"], item["resource"]] <= item["quantity"]

    def check_docks(self, shipments):
        by_dock = defaultdict(list)
        for shipment in shipments:
            assert moment(shipment["arrive_at"]) <= moment(shipment["promised_by"])
            late = shipment["window"] is not None and moment(shipment["dock_until"]) <= self.api.now
            assert shipment["status"] not in UNSHIPPED or shipment["overdue"] == late
            if shipment["window"] is not None:
                by_dock[shipment["supplier"], shipment["dock"]].append((shipment["ship_at"], shipment["dock_until"]))
        for row in by_dock.values():
            assert all(first[1] <= second[0] for first, second in pairwise(sorted(row)))

    def check_times_given(self, events):
        """No time was past when it was stored, and only a fact moves a shipment to within the freeze."""
        for event in (event for event in events if "shipments" in event["data"]):
            for shipment in event["data"]["shipments"]:
                place, at_commit = [shipment[key] for key in ("supplier", "window", "ship_at")], moment(event["at"])
                told = self.places.get(shipment["id"])
                if place != told:
                    assert moment(shipment["ship_at"]) >= at_commit - 1
                    assert (
                        not told or self.touched or self.own_calls or moment(shipment["ship_at"]) > at_commit + FREEZE
                    )
                self.places[shipment["id"]] = place

    def check_statuses(self):
        for request in self.requests.values():
            jobs = len(request["lines"]) if request["split"] else 1
            assert request["status"] != "pending"
            assert request["status"] == "cancelled" or len(request["shipments"]) + len(request["reasons"]) == jobs
            assert request["status"] != "waiting" or moment(request.get("deadline")) > self.api.now

    def check_promises(self, before, shipments, events):
        now = {shipment["id"]: shipment for shipment in shipments}
        told = {
            event["request"] for event in events if event["type"] == "request.unassigned" and event["data"]["reason"]
        }
        a_fact_came = bool(self.touched & set(SUPPLIERS))
        for old in (s for request in before.values() for s in request["shipments"]):
            new = now.get(old["id"])
            if old["status"] not in UNSHIPPED:
                assert new["ship_at"] == old["ship_at"]
            elif old["request"] in self.touched or old["supplier"] in self.own_calls:
                continue
            elif moment(old["ship_at"]) <= self.frozen_until and old["supplier"] not in self.touched:
                assert new is not None
                assert [new[key] for key in ("supplier", "window", "ship_at")] == [
                    old["supplier"],
                    old["window"],
                    old["ship_at"],
                ]
                self.seen["frozen"] += 1
            elif new is None:
                heirs = [s for s in self.requests[old["request"]]["shipments"] if s["lines"] == old["lines"]]
                assert a_fact_came
                assert old["request"] in told or moment(heirs[0]["promised_by"]) <= moment(old["promised_by"])
                self.seen["broken"] += 1
            else:
                assert moment(new["promised_by"]) <= moment(old["promised_by"])
                self.seen["moved"] += new["window"] != old["window"]

    def check_events(self, events):
        def state(view):
            unnumbered = [s | dict.fromkeys(("interval", "position", "priority")) for s in view["shipments"]]
            return view["status"], unnumbered, sorted((r.get("resource", ""), r["code"]) for r in view["reasons"])

        for event in events:
            self.last_event += 1
            assert event["id"] == self.last_event
            if event["type"].startswith("request."):
                self.replayed[event["request"]] = state(event["data"])
        assert self.replayed == {name: state(request) for name, request in self.requests.items()}


@pytest.mark.parametrize("seed", range(8))
def test_every_rule_holds_after_every_step(api, monkeypatch, seed):
    if seed % 2:
        monkeypatch.setattr(rounds, "FEW_JOBS", 0)  # so that these small networks take a large one's paths too
        monkeypatch.setattr(commit, "REQUESTS_PER_COMMIT", 1)
    history = History(api, seed)
    for _ in range(STEPS):
        history.step(monkeypatch)
        history.check()
    assert api.items("rounds", status="failed") == []
    assert history.seen.total() > 0
