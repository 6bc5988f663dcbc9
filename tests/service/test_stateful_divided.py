"""The random histories of `test_stateful`, with divided requests among the whole ones."""

from collections import Counter

import pytest

from reallot.service.planner import commit, rounds
from tests.service.test_stateful import RESOURCES, STEPS, SUPPLIERS, UNSHIPPED, History, moment
from tests.support.harness import ok
from tests.support.records import stock


def amounts(records):
    total = Counter()
    for line in (line for record in records for line in record["lines"]):
        total[line["resource"]] += line["quantity"]
    return total


def promised_by(request, time):
    """What has left counts as kept, whenever it was promised for."""
    return amounts(s for s in request["shipments"] if s["status"] not in UNSHIPPED or moment(s["promised_by"]) <= time)


class DividedHistory(History):
    def __init__(self, api, seed):
        super().__init__(api, seed)
        self.suppliers = {}
        settings = {"shortage": "fair" if seed % 3 == 0 else "oldest", "max_cost_share": 1 if seed % 4 == 1 else None}
        ok(api.http.patch("/v1/settings", json=settings))
        api.load({"resources": [{"id": "sand", "pack": 2, "value": 9}, {"id": "cement", "value": 12}]})

    def some_fields(self):
        fields = super().some_fields()
        for line in fields["lines"]:
            line["quantity"] = self.random.randint(1, 9)
        return fields | {"divide": self.random.random() < 0.75, "max_shipments": self.random.randint(1, 3)}

    def set_stock(self):
        supplier, resource = self.random.choice(SUPPLIERS), self.random.choice(RESOURCES)
        item = stock(supplier, self.random.randint(0, 16), resource) | {"keep": self.random.choice([0, 0, 3])}
        after = ok(self.api.http.put("/v1/stock", json=item))
        if after["reserved"] > max(0, after["quantity"] - after["keep"]):
            self.touched.add(supplier)

    def some_step(self):
        return self.set_stock if self.random.random() < 0.15 else super().some_step()

    def check_stock(self, shipments):
        super().check_stock(shipments)
        assert all(item["reserved"] <= max(0, item["quantity"] - item["keep"]) for item in self.api.items("stock"))

    def check_statuses(self):
        for request in self.requests.values():
            assert request["status"] != "pending"
            assert not amounts(request["shipments"]) - amounts([request]), "more than was asked"
            missing = amounts([request]) - amounts(request["shipments"])
            if request["divide"] and request["status"] != "cancelled":
                assert {reason["resource"] for reason in request["reasons"]} == set(missing)
                assert request["status"] != "assigned" or not missing
                for shipment in request["shipments"]:
                    assert self.suppliers.setdefault(shipment["id"], shipment["supplier"]) == shipment["supplier"]
                self.seen["in parts"] += len(request["shipments"]) > 1
            else:
                self.suppliers = {
                    k: v for k, v in self.suppliers.items() if k not in [s["id"] for s in request["shipments"]]
                }

    def check_promises(self, before, shipments, events):
        before = {name: old for name, old in before.items() if old["customer"] not in self.own_calls}
        super().check_promises({name: old for name, old in before.items() if not old["divide"]}, shipments, events)
        told = {event["request"] for event in events if event["type"] == "request.unassigned"}
        for name, old in before.items():
            if not old["divide"] or name in self.touched:
                continue
            new, facts = self.requests[name], self.touched & set(SUPPLIERS)
            for time in {moment(shipment["promised_by"]) for shipment in old["shipments"]}:
                if promised_by(old, time) - promised_by(new, time):
                    assert facts, "a promise shrank without a fact"
                    assert name in told
                    self.seen["cut"] += 1
            for shipment in old["shipments"]:
                if moment(shipment["ship_at"]) <= self.frozen_until and shipment["supplier"] not in facts:
                    (same,) = (s for s in new["shipments"] if s["id"] == shipment["id"])
                    assert (same["ship_at"], same["lines"]) == (shipment["ship_at"], shipment["lines"])


@pytest.mark.parametrize("seed", range(6))
def test_every_rule_holds_after_every_step(api, monkeypatch, seed):
    if seed % 2:
        monkeypatch.setattr(rounds, "FEW_JOBS", 0)
        monkeypatch.setattr(commit, "REQUESTS_PER_COMMIT", 1)
    history = DividedHistory(api, seed)
    for _ in range(STEPS):
        history.step(monkeypatch)
        history.check()
    assert api.items("rounds", status="failed") == []
    assert history.seen["in parts"] > 0
