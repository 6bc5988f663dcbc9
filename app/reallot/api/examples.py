"""The examples in /docs. Run in the page's order on an empty network, each one succeeds."""

from __future__ import annotations

from datetime import UTC, datetime, timedelta

# A month ahead, so that they still work on a server that has been up for weeks.
DAY = (datetime.now(UTC) + timedelta(days=30)).date()

ENTERPRISES = [
    {"id": "quarry", "name": "North Quarry", "timezone": "Europe/Berlin"},
    {"id": "site", "name": "Bridge Site"},
    {"id": "yard"},
]
ENTERPRISE_CHANGES = {"name": "Old Yard"}
RESOURCES = [{"id": "cement", "unit": "t", "pack": 0.5}, {"id": "sand"}]
RESOURCE_CHANGES = {"unit": "m3"}
STOCK = [{"enterprise": "quarry", "resource": "cement", "quantity": 100}]
STOCK_CHANGES = {"keep": 10}
ADJUSTMENT = {"id": "torn-bags", "enterprise": "quarry", "resource": "cement", "change": -2, "note": "Torn bags"}
LANES = [
    {"supplier": "quarry", "customer": "site", "cost": 40, "unit_cost": 0.5, "duration": 3600},
    {"supplier": "site", "customer": "quarry"},
]
LANE_CHANGES = {"closed": True}
WINDOWS = [
    {"id": "morning", "supplier": "quarry", "start": f"{DAY}T08:00:00Z", "end": f"{DAY}T12:00:00Z"},
    {"id": "evening", "supplier": "quarry", "start": f"{DAY}T16:00:00Z", "end": f"{DAY}T18:00:00Z"},
]
WINDOW_CHANGES = {"end": f"{DAY}T19:00:00Z"}
SCHEDULES = [{"id": "nights", "supplier": "quarry", "dock": "truck", "days": "mon-fri", "from": "22:00", "to": "06:00"}]
SCHEDULE_CHANGES = {"closed": [str(DAY)]}
QUOTE = {"customer": "site", "lines": [{"resource": "cement", "quantity": 4}]}
REQUESTS = [{"id": "order-1"} | QUOTE, {"id": "order-2", "priority": "low"} | QUOTE]
REQUEST_CHANGES = {"lines": [{"resource": "cement", "quantity": 6}]}
SCENARIO = {
    "enterprises": [{"id": "depot"}],
    "stock": [{"enterprise": "depot", "resource": "rebar", "quantity": 12.5}],
    "requests": [{"id": "order-3", "customer": "depot", "lines": [{"resource": "rebar", "quantity": 2}]}],
}
TABLE = "id,name,timezone\nport,Port Works,Europe/Moscow\n"
SETTINGS = {"freeze": 1800}
TERMINAL = {"enterprise": "site", "name": "Site office"}
WEBHOOK = {"url": "https://receiver.example/reallot", "types": ["request.assigned", "request.rescheduled"]}
