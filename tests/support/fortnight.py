"""Two seeded weeks in a small group, in which all that can happen to a shipment does."""

import random
from datetime import datetime

from tests.support.harness import ok
from tests.support.records import HOUR, lane, stock

SITES = ("North", "South", "East", "West")
ZONE = "Asia/Tokyo"  # so that its days are not UTC's
VALUES = {"cement": 12.5, "sand": 0.75, "paint": 40}  # nails have none
RESOURCES = (*VALUES, "nails")
STOCK = [
    *(stock(site, 45, resource) | {"keep": 5} for site in SITES[:2] for resource in ("cement", "sand", "nails")),
    stock("East", 9, "paint"),
    stock("West", 30, "glass") | {"keep": 10},  # nobody asks for it
]


def live_through(api, seed=1):
    rng = random.Random(seed)
    api.load(
        {
            "settings": {"timezone": ZONE, "time_limit": 0.02},
            "enterprises": [{"id": site, "name": f"{site} works"} for site in SITES],
            "resources": [{"id": name, "value": value} for name, value in (VALUES | {"glass": 3}).items()],
            "stock": STOCK,
            "lanes": [
                lane(one, other, rng.randint(500, 2000) / 100) for one in SITES for other in SITES if one != other
            ],
            "schedules": [{"id": "day", "days": "mon-sat", "from": "08:00", "to": "17:00"}],
        }
    )
    for step in range(28):
        api.call("POST", "requests", [_request(rng, f"r{step}-{number}") for number in range(rng.randint(1, 2))])
        api.advance(12 * HOUR)
        for shipment in api.items("shipments", status=["assigned", "overdue", "shipped"]):
            if datetime.fromisoformat(shipment["ship_at"]).timestamp() <= api.now + 10 * HOUR:
                _handle(api, rng, shipment)
        if step % 9 == 4 and (still_open := api.items("requests", status=["waiting", "partial", "assigned"])):
            api.call("POST", f"requests/{rng.choice(still_open)['id']}/cancel")
    api.call("POST", "requests", _request(rng, "last") | {"lines": [{"resource": "glass", "quantity": 0.5}]})


def _request(rng, name):
    lines = [{"resource": one, "quantity": rng.randint(1, 12) / 2} for one in rng.sample(RESOURCES, rng.randint(1, 3))]
    return {
        "id": name,
        "customer": rng.choice(SITES),
        "lines": lines,
        **rng.choice([{}, {"split": True}, {"divide": True}]),
    }


def _handle(api, rng, shipment):
    def step(action, body=None):
        return ok(api.http.post(f"/v1/shipments/{shipment['id']}/{action}", json=body))

    def sometimes_less():
        first, *others = shipment["lines"]
        return {"lines": [first | {"quantity": first["quantity"] / 2}, *others]} if rng.random() < 0.25 else {}

    if shipment["status"] != "shipped":
        if rng.random() < 0.08 and shipment["window"]:
            step("reject")
            return
        shipment = step("ship", sometimes_less())
        if rng.random() < 0.1:
            step("undo")
            return
    if rng.random() < 0.7:
        step("deliver", sometimes_less())
