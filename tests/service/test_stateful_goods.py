"""Random histories in which goods leave in part, get lost, are counted and adjusted, and steps are taken back."""

from collections import Counter

import pytest

from reallot.domain.units import format_time
from reallot.planning.verify import verify
from tests.service.test_stateful import RESOURCES, UNSHIPPED, History, moment
from tests.support.harness import ok
from tests.support.records import stock

STEPS = 60


def amounts(lines):
    return Counter({line["resource"]: line["quantity"] for line in lines or ()})


class GoodsHistory(History):
    """It keeps books of its own, from what it said in the calls that succeeded."""

    def __init__(self, api, seed):
        super().__init__(api, seed)
        self.expected = self.stock()
        self.left, self.arrived = {}, {}  # by shipment
        self.may_lose = set()  # the requests whose promises may have broken since the last check; "*" after a fact

    def stock(self):
        return Counter({(item["enterprise"], item["resource"]): item["quantity"] for item in self.api.items("stock")})

    def some_fields(self):
        return super().some_fields() | {"divide": self.random.random() < 0.3, "to_stock": self.random.random() < 0.6}

    def change(self):
        if name := self.pick(list(self.requests)):
            fields = {key: value for key, value in self.some_fields().items() if key != "to_stock"}
            self.attempt("PATCH", f"requests/{name}", dict(self.random.sample(list(fields.items()), 2)))
            self.may_lose.add(name)

    def some_of(self, shipment):
        whole = self.random.random() < 0.3
        return [
            x | {"quantity": x["quantity"] if whole else self.random.randint(0, x["quantity"])}
            for x in shipment["lines"]
        ]

    def some_shipment(self, *statuses):
        return self.pick(self.api.items("shipments", status=statuses))

    def book(self, enterprise, quantities, sign):
        self.expected.update({(enterprise, resource): sign * quantity for resource, quantity in quantities.items()})

    def book_receipt(self, shipment, sign):
        if self.api.request(shipment["request"])["to_stock"]:
            self.book(shipment["customer"], self.arrived[shipment["id"]], sign)

    def take(self, shipment, action, body):
        """At times the step is taken back at once, or repeated."""
        path, before = f"shipments/{shipment['id']}", self.stock()
        self.may_lose.add(shipment["request"])
        if not self.attempt("POST", f"{path}/{action}", body):
            return False
        assert not self.attempt("POST", f"{path}/{action}", body)
        if self.random.random() < 0.2:
            back = ok(self.api.http.post(f"/v1/{path}/undo"))
            assert self.stock() == before
            assert (back["status"], back["received"]) == (shipment["status"], None) or back["status"] in UNSHIPPED
            self.seen["undone at once"] += 1
            return False
        return True

    def ship(self):
        shipment = self.some_shipment(*UNSHIPPED)
        if shipment and +amounts(lines := self.some_of(shipment)) and self.take(shipment, "ship", {"lines": lines}):
            self.left[shipment["id"]] = +amounts(lines)
            self.book(shipment["supplier"], amounts(lines), -1)
            self.seen["part shipments"] += lines != shipment["lines"]

    def deliver(self):
        if shipment := self.some_shipment("shipped"):
            body = {"lines": self.some_of(shipment), "reorder": self.random.random() < 0.6}
            if self.take(shipment, "deliver", body):
                self.arrived[shipment["id"]] = +amounts(body["lines"])
                self.book_receipt(shipment, 1)
                self.seen["receipts"] += 1

    def undo(self):
        if shipment := self.some_shipment("shipped", "delivered"):
            name, key = shipment["id"], {"Idempotency-Key": str(self.random.random())}
            self.may_lose.add(shipment["request"])
            first, again = (self.api.http.post(f"/v1/shipments/{name}/undo", headers=key) for _ in range(2))
            assert first.status_code == again.status_code
            if not first.is_success:
                assert (first.status_code, shipment["status"]) == (409, "delivered")
            elif shipment["status"] == "delivered":
                self.book_receipt(shipment, -1)
                del self.arrived[name]
            else:
                self.book(shipment["supplier"], self.left.pop(name), 1)
            self.seen["undone"] += first.is_success

    def adjust(self):
        holding, change = (self.random.choice("ABX"), self.random.choice(RESOURCES)), self.random.choice([-3, -1, 2, 9])
        body = {"id": str(self.random.random()), "enterprise": holding[0], "resource": holding[1], "change": change}
        statuses = [self.api.http.post("/v1/stock/adjustments", json=body).status_code for _ in range(2)]
        assert statuses == ([201, 200] if self.expected[holding] + change >= 0 else [422, 422])
        self.expected[holding] += change if statuses[0] == 201 else 0
        self.may_lose |= {"*"} if change < 0 else set()

    def count(self):
        """The stock is counted, goods move, and only then the count comes in. It finds what the books said."""
        self.tick()
        counted, as_of = self.expected.copy(), format_time(self.api.now)
        self.tick()
        self.random.choice([self.ship, self.deliver, self.adjust])()
        ok(self.api.http.put("/v1/stock", json=[stock(e, q, r) | {"as_of": as_of} for (e, r), q in counted.items()]))
        # From here an undo of what came before the count changes no stock, unless a plain write follows.
        ok(self.api.http.put("/v1/stock", json=[stock(e, q + 1, r) for (e, r), q in self.stock().items()]))
        self.expected.update(self.stock().keys())

    def fact(self):
        self.random.choice([self.move_window, self.post_window_again, self.set_lane, self.refuse])()
        self.may_lose.add("*")

    def refuse(self):
        if shipment := self.some_shipment(*UNSHIPPED):
            self.attempt("POST", f"shipments/{shipment['id']}/{self.random.choice(['reject', 'release'])}")

    def cancel(self):
        if name := self.pick(list(self.requests)):
            self.attempt("POST", f"requests/{name}/cancel")
            self.may_lose.add(name)

    def some_step(self):
        goods = [*[self.ship] * 6, *[self.deliver] * 4, *[self.undo] * 4, self.adjust, self.count]
        return self.random.choice(
            [*[self.arrive] * 6, *goods, self.change, self.cancel, self.fact, self.add_window, self.pass_time]
        )

    def check(self):
        api = self.api
        self.requests = {request["id"]: request for request in api.items("requests")}
        shipments, events = api.items("shipments"), api.items("events", after=self.last_event)
        with api.service.open_state(1) as (_, open_state):
            situation = open_state.situation(api.now)
        verify(situation, situation.standing)
        self.check_ledger()
        self.check_goods(shipments)
        self.check_stock(shipments)
        self.check_docks(shipments)
        self.check_events(events)
        broken = {event["request"] for event in events if event["type"] == "request.unassigned"}
        assert broken <= self.may_lose or "*" in self.may_lose
        self.may_lose.clear()

    def check_ledger(self):
        totals = Counter()
        for movement in self.api.items("movements"):
            totals[holding := (movement["enterprise"], movement["resource"])] += movement["change"]
            assert totals[holding] == movement["quantity"] >= 0
        assert totals == self.stock() == self.expected

    def check_goods(self, shipments):
        """What left the suppliers' stock was received, was lost or is on the way; and no request gets too much."""
        accounted, served = Counter(), {name: Counter() for name in self.requests}
        for shipment in shipments:
            carried, received = amounts(shipment["lines"]), +amounts(shipment["received"])
            served[shipment["request"]] += received if shipment["reordered"] else carried
            if shipment["status"] not in UNSHIPPED:
                assert (carried, received) == (self.left[shipment["id"]], self.arrived.get(shipment["id"], Counter()))
                lost = carried - received if shipment["status"] == "delivered" else Counter()
                accounted += received + lost if shipment["status"] == "delivered" else carried
                assert shipment["late"] == (
                    moment(shipment["delivered_at"] or format_time(self.api.now)) > moment(shipment["promised_by"])
                )
        assert accounted == sum(self.left.values(), Counter())
        for name, request in self.requests.items():
            assert served[name] <= amounts(request["lines"])
            assert served[name] == amounts(request["lines"]) or request["reasons"] or request["status"] == "cancelled"


@pytest.mark.parametrize("seed", range(2))
def test_the_books_add_up_after_every_step(api, monkeypatch, seed):
    history = GoodsHistory(api, seed)
    for _ in range(STEPS):
        history.step(monkeypatch)
        history.check()
    assert api.items("rounds", status="failed") == []
    assert all(history.seen[name] for name in ("part shipments", "receipts", "undone")), history.seen
