"""What must hold however the service was disturbed. Each check compares the API's records with the users' memory."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest
from typing import Any

Record = dict[str, Any]
Holding = tuple[str, str]  # an enterprise and a resource


@dataclass
class Memory:
    stock: dict[Holding, int] = field(default_factory=dict)  # before any shipment or adjustment
    windows: dict[str, Record] = field(default_factory=dict)
    placed: dict[str, str] = field(default_factory=dict)  # each acknowledged request's id, by its note
    ended: dict[str, str] = field(default_factory=dict)  # the status that a request was brought to, by its id
    adjusted: dict[str, tuple[Holding, int]] = field(default_factory=dict)  # by id, from just before it is sent
    booked: dict[str, list[tuple[str, int]]] = field(default_factory=dict)  # each shipment's movements: kind and change
    streamed: list[int] = field(default_factory=list)  # event ids as they came
    pushed: list[int] = field(default_factory=list)

    def supply(self) -> Counter[Holding]:
        supply = Counter(self.stock)
        for holding, change in list(self.adjusted.values()):
            supply[holding] += change
        return supply


def audit(
    memory: Memory,
    requests: Sequence[Record],
    stock: Sequence[Record],
    events: Sequence[Record],
    movements: Sequence[Record],
) -> list[str]:
    shipments = [shipment for request in requests for shipment in request["shipments"]]
    return [
        *_of_requests(memory, requests),
        *oversold(memory, shipments),
        *_of_stock(memory, stock, shipments),
        *_of_ledger(memory, stock, movements),
        *_of_events(memory, requests, events),
    ]


def oversold(memory: Memory, shipments: Sequence[Record]) -> Iterator[str]:
    supply = memory.supply()
    for holding, quantity in _taken(shipments).items():
        if quantity > supply[holding]:
            yield f"stock {holding} is oversold: {quantity} of {supply[holding]}"
    spans = defaultdict(list)
    for shipment in shipments:
        spans[shipment["window"]].append((shipment["ship_at"], shipment["arrive_at"]))
    for name, taken in spans.items():
        window = memory.windows[name]
        moments = [window["start"], *(moment for span in sorted(taken) for moment in span), window["end"]]
        if any(earlier > later for earlier, later in pairwise(moments)):
            yield f"window {name} is oversold"


def _of_requests(memory: Memory, requests: Sequence[Record]) -> Iterator[str]:
    stored = {request["id"] for request in requests}
    yield from (f"request {name} is lost" for name in memory.placed.values() if name not in stored)
    for request in requests:
        name, status = request["id"], request["status"]
        is_overserved = _taken(request["shipments"]).total() > sum(line["quantity"] for line in request["lines"])
        if memory.placed.get(request["note"]) != name or is_overserved:
            yield f"request {name} is doubled"
        if status not in ([memory.ended[name]] if name in memory.ended else ["assigned", "partial", "waiting"]):
            yield f"request {name} is {status}, and should be {memory.ended.get(name, 'planned')}"


def _of_stock(memory: Memory, stock: Sequence[Record], shipments: Sequence[Record]) -> Iterator[str]:
    taken, gone = _taken(shipments), _taken([shipment for shipment in shipments if shipment["status"] != "assigned"])
    shown, supply = {(row["enterprise"], row["resource"]): row for row in stock}, memory.supply()
    for shipment in shipments:
        supply.update({(shipment["customer"], x["resource"]): x["quantity"] for x in shipment["received"] or ()})
    for holding, total in supply.items():
        row = shown.get(holding, {})
        due = total - gone[holding], max(0, total - taken[holding] - row.get("keep", 0))
        if (found := (row.get("quantity"), row.get("available"))) != due:
            yield f"stock {holding} does not add up: {found} for {due}"


def _of_ledger(memory: Memory, stock: Sequence[Record], movements: Sequence[Record]) -> Iterator[str]:
    totals, booked, adjusted = Counter[Holding](), defaultdict(list), defaultdict(list)
    for movement in movements:
        totals[holding := (movement["enterprise"], movement["resource"])] += movement["change"]
        if movement["shipment"]:
            booked[movement["shipment"]].append((movement["kind"], movement["change"]))
        if movement["adjustment"]:
            adjusted[movement["adjustment"]].append((holding, movement["change"]))
    if totals != Counter({(row["enterprise"], row["resource"]): row["quantity"] for row in stock}):
        yield "the movements do not add up to the stock"
    for name in booked.keys() | memory.booked.keys():
        if booked[name] != memory.booked.get(name):
            yield f"shipment {name} is booked as {booked[name]}, not as {memory.booked.get(name)}"
    for name in adjusted.keys() | memory.adjusted.keys():
        if adjusted[name] != [memory.adjusted.get(name)]:
            yield f"adjustment {name} is not booked once, but as {adjusted[name]}"


def _of_events(memory: Memory, requests: Sequence[Record], events: Sequence[Record]) -> Iterator[str]:
    every = list(range(1, len(events) + 1))
    views = {
        "the log": [event["id"] for event in events],
        "the stream": memory.streamed,
        "the webhook": list(dict.fromkeys(memory.pushed)),  # it may repeat an event
    }
    for name, ids in views.items():
        if ids != every:
            place, found = next((at, got) for at, got in zip_longest(every, ids) if at != got)
            yield f"{name} has events missing or out of order: it has {found} in place of {place}, of {len(every)}"
    created = Counter(event["request"] for event in events if event["type"] == "request.created")
    last = {event["request"]: event["data"] for event in events if event["type"].startswith("request.")}
    for request in requests:
        if created[request["id"]] != 1 or _standing(last[request["id"]]) != _standing(request):
            yield f"the events of request {request['id']} do not tell where it stands"


def _standing(request: Record) -> object:
    return request["status"], [(s["id"], s["supplier"], s["window"], s["ship_at"]) for s in request["shipments"]]


def _taken(shipments: Sequence[Record]) -> Counter[Holding]:
    taken = Counter[Holding]()
    for shipment in shipments:
        taken.update({(shipment["supplier"], line["resource"]): line["quantity"] for line in shipment["lines"]})
    return taken
