"""The fault run's audit must notice each kind of damage."""

from types import SimpleNamespace

import pytest

from benchmarks.faults.audit import Memory, audit
from tests.support.records import at, network, request

pytestmark = pytest.mark.databases("sqlite")
DAMAGE = {
    "is lost": lambda seen: seen.requests.pop(),
    "is doubled": lambda seen: seen.memory.placed.update(first="another id"),
    "r2 is doubled": lambda seen: seen.requests[1]["shipments"][0]["lines"][0].update(quantity=2),
    "is pending": lambda seen: seen.requests[0].update(status="pending"),
    "should be cancelled": lambda seen: seen.memory.ended.update(r1="cancelled"),
    "is oversold: 2 of 1": lambda seen: seen.memory.stock.update({("A", "cement"): 1}),
    "window a is oversold": lambda seen: seen.requests[1]["shipments"][0].update(ship_at=at(8.5)),
    "does not add up": lambda seen: seen.stock[0].update(quantity=99),
    "the movements do not add up": lambda seen: seen.movements.pop(0),
    "is booked as [], not as": lambda seen: seen.memory.booked.update({"s-1": [("shipped", -1)]}),
    "adjustment found is not booked once": lambda seen: seen.movements.append(seen.movements[-1]),
    "the log has events missing": lambda seen: seen.events.pop(3),
    "the stream has events missing": lambda seen: seen.memory.streamed.pop(),
    "the webhook has events missing": lambda seen: seen.memory.pushed.reverse(),
    "do not tell where it stands": lambda seen: seen.requests[0]["shipments"][0].update(supplier="B"),
}


@pytest.mark.parametrize("finding", DAMAGE)
def test_the_audit_passes_a_sound_network_and_names_the_damage(api, finding):
    scenario = network(requests=[request("r1", note="first"), request("r2", note="second")])
    api.load(scenario)
    api.call("POST", "stock/adjustments", {"id": "found", "enterprise": "B", "resource": "cement", "change": 2})
    requests, stock, events, movements = map(api.items, ("requests", "stock", "events", "movements"))
    ids = [event["id"] for event in events]
    memory = Memory(
        stock={("A", "cement"): 100, ("B", "cement"): 100},
        windows={window["id"]: window for window in scenario["windows"]},
        placed={"first": "r1", "second": "r2"},
        adjusted={"found": (("B", "cement"), 2)},
        streamed=list(ids),
        pushed=[1, *ids],
    )
    assert audit(memory, requests, stock, events, movements) == []
    DAMAGE[finding](SimpleNamespace(memory=memory, requests=requests, stock=stock, events=events, movements=movements))
    assert finding in "\n".join(audit(memory, requests, stock, events, movements))
