"""One network's users. They repeat every call until it is answered, and remember what they were told."""

from __future__ import annotations

import json
import random
import threading
import time
from collections import Counter, deque
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import httpx

from benchmarks.faults.audit import Memory, Record, oversold
from benchmarks.processes import PATIENCE, Process
from reallot.domain.units import Moment, format_time

SUPPLIERS, CUSTOMERS = ("A", "B", "C"), ("X", "Y", "Z")
OPEN_PER_CLIENT = 12
RESTOCK_EVERY = 80  # of one client's steps; seldom enough that stock and time both run out in between
THINK_SECONDS = 0.15
CUSTOMERS_HOLD, CUSTOMERS_KEEP = 10**4, 10**6  # so that they can always write some off, and never supply


@dataclass
class Users:
    servers: Sequence[Process]
    key: str = field(repr=False)
    memory: Memory = field(default_factory=Memory)
    counts: Counter[str] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)
    resources: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.http = httpx.Client(headers={"Authorization": f"Bearer {self.key}"}, timeout=PATIENCE, trust_env=False)

    def call(self, method: str, path: str, body: object = None, *, may_conflict: bool = False, **options: Any) -> Any:
        """The answer's body; None for a conflict."""
        give_up = time.monotonic() + PATIENCE
        while time.monotonic() < give_up:
            if url := random.choice(self.servers).url:
                try:
                    response = self.http.request(method, f"{url}/v1/{path}", json=body, **options)
                except httpx.TransportError:
                    self.counts["calls cut off, and repeated"] += 1
                else:
                    if response.is_success:
                        self.counts["calls answered"] += 1
                        return response.json()
                    if response.status_code == 409 and may_conflict:
                        return None
                    if response.status_code != 503:
                        raise RuntimeError(f"{method} {path} answered {response.status_code}: {response.text}")
                    self.counts["calls answered 503, and repeated"] += 1
            time.sleep(0.05)
        raise RuntimeError(f"{method} {path} had no answer for {PATIENCE} s")

    def items(self, path: str, **filters: str) -> list[Record]:
        found: list[Record] = []
        while True:
            page = self.call("GET", path, params={"limit": 1000, **filters})
            found += page["items"]
            if page["next"] is None:
                return found
            filters["cursor"] = page["next"]

    def set_up(self, rng: random.Random, webhook_url: str) -> None:
        lanes = [{"supplier": s, "customer": c, "cost": rng.randint(5, 50)} for s in SUPPLIERS for c in CUSTOMERS]
        enterprises = [{"id": name} for name in SUPPLIERS + CUSTOMERS]
        settings = {"time_limit": 0.2, "keep_rounds": 10**6}
        self.call("POST", "scenario", {"settings": settings, "enterprises": enterprises, "lanes": lanes})
        self.call("POST", "webhooks", {"url": webhook_url})
        self._restock(rng)

    def work(self, number: int, rng: random.Random, stop: threading.Event) -> None:
        mine: deque[str] = deque()
        step = 0
        while not stop.wait(rng.uniform(0, 2 * THINK_SECONDS)):
            step += 1
            if number == 0 and step % RESTOCK_EVERY == 0:
                self._restock(rng)
            elif rng.random() < 0.05:
                plan = self.call("GET", "plan")
                self.faults += oversold(self.memory, [s for each in plan["requests"] for s in each["shipments"]])
                self.counts["plans checked on the way"] += 1
            elif rng.random() < 0.1:
                self._adjust(rng, f"{number}-{step}")
            elif len(mine) > OPEN_PER_CLIENT:
                self._finish(rng, mine.popleft())
            else:
                mine += self._place(rng, f"{number}-{step}")

    def follow_stream(self, stop: threading.Event) -> None:
        streamed = self.memory.streamed
        while not stop.wait(0.05):
            if url := random.choice(self.servers).url:
                headers = {"Accept": "text/event-stream", "Last-Event-ID": str(streamed[-1] if streamed else 0)}
                with suppress(httpx.TransportError), self.http.stream("GET", f"{url}/v1/events", headers=headers) as s:
                    for line in s.iter_lines():
                        if line.startswith("data: "):
                            streamed.append(json.loads(line.removeprefix("data: "))["id"])

    def _restock(self, rng: random.Random) -> None:
        """A new resource and new docks, so that no figure which the audit relies on is ever overwritten."""
        name, start = f"m{len(self.resources)}", int(time.time()) + 86_400
        held = {(supplier, name): rng.randint(30, 90) for supplier in SUPPLIERS}
        stock = [{"enterprise": s, "resource": name, "quantity": quantity} for (s, _), quantity in held.items()]
        stock += [
            {"enterprise": c, "resource": name, "quantity": CUSTOMERS_HOLD, "keep": CUSTOMERS_KEEP} for c in CUSTOMERS
        ]
        held |= {(customer, name): CUSTOMERS_HOLD for customer in CUSTOMERS}
        hours = {"dock": name, "start": format_time(Moment(start)), "end": format_time(Moment(start + 2 * 3600))}
        windows = [{"id": f"{s}-{name}", "supplier": s, **hours} for s in SUPPLIERS]
        self.memory.stock |= held
        self.memory.windows |= {window["id"]: window for window in windows}
        self.call("POST", "scenario", {"stock": stock, "windows": windows})
        self.resources.append(name)

    def _place(self, rng: random.Random, name: str) -> list[str]:
        """One request or a list; with ids, or with an idempotency key. Each is known by its note."""
        with_ids = rng.random() < 0.5
        requests = [
            {
                "id": f"{name}-{index}" if with_ids else None,
                "note": f"{name}-{index}",
                "customer": rng.choice(CUSTOMERS),
                "lines": [
                    {"resource": rng.choice(self.resources[-2:]), "quantity": rng.randint(1, 30 if divide else 9)}
                ],
                "divide": divide,
                "duration": 60 * rng.randint(3, 15),
                "to_stock": True,
                "priority": rng.choice(("urgent", "normal", "normal", "low")),
            }
            for index in range(rng.choice((1, 1, 1, 3)))
            for divide in [rng.random() < 0.3]
        ]
        headers, wait = {} if with_ids else {"Idempotency-Key": name}, {"wait": rng.choice((0, 0, 0, 1))}
        placed = self.call("POST", "requests", requests, headers=headers, params=wait)
        self.memory.placed |= {request["note"]: request["id"] for request in placed}
        return [request["id"] for request in placed]

    def _adjust(self, rng: random.Random, name: str) -> None:
        """A supplier only gains, since a loss could break promises."""
        enterprise, resource = rng.choice(SUPPLIERS + CUSTOMERS), self.resources[-1]
        change = rng.randint(1, 3) * (1 if enterprise in SUPPLIERS else -1)
        self.memory.adjusted[name] = (enterprise, resource), change
        body = {"id": name, "enterprise": enterprise, "resource": resource, "change": change}
        self.call("POST", "stock/adjustments", body)

    def _finish(self, rng: random.Random, name: str) -> None:
        complete = False
        if rng.random() < 0.5:
            request = self.call("GET", f"requests/{name}")
            shipments = request["shipments"]
            if request["divide"]:  # a search may change a part's amount at any time, unless it is pinned
                shipments = [self.call("POST", f"shipments/{s['id']}/pin", may_conflict=True) for s in shipments]
                self.counts["divided requests handled in several parts"] += len(shipments) > 1
            shipped = sum(self._move(rng, shipment) for shipment in shipments if shipment)
            complete = shipped == request["lines"][0]["quantity"]
        if not complete:
            self.call("POST", f"requests/{name}/cancel", may_conflict=True)
        self.memory.ended[name] = "delivered" if complete else "cancelled"

    def _move(self, rng: random.Random, shipment: Record) -> int:
        """Ships all or a part, receives all or less, and takes steps back. Returns how much left for good."""
        path, [line] = f"shipments/{shipment['id']}", shipment["lines"]
        booked = self.memory.booked[shipment["id"]] = []

        def step(action: str, kind: str, change: int) -> None:
            # A conflict may be the call's own first try, whose answer was lost. The audit checks the outcome.
            self.call("POST", f"{path}/{action}", {"lines": [line | {"quantity": abs(change)}]}, may_conflict=True)
            booked.append((kind, change))

        def undo() -> None:
            self.call("POST", f"{path}/undo", headers={"Idempotency-Key": str(len(booked))})
            booked.append(("undone", -booked[-1][1]))

        shipped = rng.choice((line["quantity"], rng.randint(1, line["quantity"])))
        step("ship", "shipped", -shipped)
        if rng.random() < 0.3:
            undo()
            return 0
        step("deliver", "received", rng.randint(1, shipped))
        if rng.random() < 0.4:
            undo()
            step("deliver", "received", rng.randint(1, shipped))
        return int(shipped)
