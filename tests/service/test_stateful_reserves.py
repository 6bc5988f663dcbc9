"""The random histories of `test_stateful`, with slack, reserves, age and pins."""

from collections import Counter

import pytest

from reallot.service.planner import rounds
from tests.service.test_stateful import RESOURCES, STEPS, SUPPLIERS, UNSHIPPED, History, moment
from tests.support.harness import ok
from tests.support.records import at

RESERVE = {"urgent": 3, "normal": 2}
LEFT = {"urgent": 0, "normal": 3, "low": 5}


class GuardedHistory(History):
    def __init__(self, api, seed):
        super().__init__(api, seed)
        self.restock_at = self.hours(3, 8)
        cement = {"id": "cement", "reserve": RESERVE, "restock_at": at(self.restock_at)}
        api.load({"settings": {"slack": {"normal": "4h", "low": "8h"}, "restock_at": at(20)}, "resources": [cement]})

    def pin(self):
        if shipment := self.pick(self.api.items("shipments", status=UNSHIPPED)):
            action, supplier = self.random.choice(["pin", "pin", "unpin"]), self.random.choice([None, *SUPPLIERS])
            if self.attempt("POST", f"shipments/{shipment['id']}/{action}", {"supplier": supplier}):
                self.touched.add(shipment["request"])

    def some_step(self):
        return self.pin if self.random.random() < 0.15 else super().some_step()

    def check_promises(self, before, shipments, events):
        super().check_promises(before, shipments, events)
        now = {shipment["id"]: shipment for shipment in shipments}
        for old in (s for request in before.values() for s in request["shipments"] if s["pinned"]):
            if old["request"] not in self.touched and not {old["supplier"]} & (self.touched | self.own_calls):
                assert [now[old["id"]][key] for key in ("window", "ship_at")] == [old["window"], old["ship_at"]]
                self.seen["pinned"] += 1
        self.check_age(before)

    def check_age(self, before):
        """No request is served while an older one waits that is just like it, or asks for less."""

        def terms(request):
            return [
                request.get(key) for key in ("customer", "priority", "deadline", "not_before", "duration", "supplier")
            ]

        def asked(request):
            return Counter({line["resource"]: line["quantity"] for line in request["lines"]})

        refused = {s["request"] for s in self.api.items("shipments", status=["rejected"])}
        in_order = list(self.requests.values())
        for index, later in enumerate(in_order):
            was_waiting = later["id"] in before and before[later["id"]]["status"] == "waiting"
            if (
                later["status"] == "assigned"
                and was_waiting
                and not later["split"]
                and not self.touched - set(SUPPLIERS)
            ):
                older = (one for one in in_order[:index] if one["status"] == "waiting" and one["id"] not in refused)
                assert not [one for one in older if terms(one) == terms(later) and asked(one) <= asked(later)]

    def arrive(self):
        """Half of them come alone and at rest, so that what was left when one was served can be read off."""
        if self.random.random() < 0.5:
            return super().arrive()
        self.api.settle()
        self.made += 1
        resource, priority = self.random.choice(RESOURCES), self.random.choice(list(LEFT))
        line = {"resource": resource, "quantity": self.random.randint(1, 3)}
        body = {"id": f"r{self.made}", "customer": self.random.choice("XY"), "lines": [line], "priority": priority}
        ok(self.api.http.post("/v1/requests", json=body), 201)
        self.api.rounds.answer()
        placed = self.api.request(body["id"])
        if resource == "cement" and self.api.now < moment(at(self.restock_at)) and placed["shipments"]:
            assert sum(item["available"] for item in self.api.items("stock", resource="cement")) >= LEFT[priority]
        self.seen.update(reason["code"] for reason in placed["reasons"])
        return None


@pytest.mark.parametrize("seed", range(4))
def test_every_rule_holds_after_every_step(api, monkeypatch, seed):
    if seed % 2:
        monkeypatch.setattr(rounds, "FEW_JOBS", 0)
    history = GuardedHistory(api, seed)
    for _ in range(STEPS):
        history.step(monkeypatch)
        history.check()
    assert api.items("rounds", status="failed") == []
    assert history.seen["pinned"] + history.seen["held_back"] > 0
