"""The demo's sites, stock, docks and orders. All of it is made up."""

from __future__ import annotations

from random import Random
from typing import Any, NamedTuple

from reallot.domain.units import Moment, format_time

Record = dict[str, Any]
MINUTE, HOUR, DAY = 60, 3600, 86_400


class Site(NamedTuple):
    lat: float
    lon: float
    orders: int  # how often it asks, relative to the others
    needs: tuple[str, ...]


class Dock(NamedTuple):
    supplier: str
    name: str
    opens: int  # the minute of the day, in UTC, at which its first shift begins


class Material(NamedTuple):
    unit: str
    value: str
    usual_order: int


CEMENT, GRAVEL, SAND, REBAR, PIPE = "cement", "gravel", "sand", "rebar", "steel pipe"
CABLE, BEARINGS, OIL, SLABS, TIMBER = "cable", "bearings", "hydraulic oil", "road slabs", "timber"
SCARCE, IDLE = "bitumen", "kerbstones"

# Five sites share an industrial park, three are in the town around it, and three are an hour or two away.
SITES = {
    "Central depot": Site(52.000, 20.000, 4, (BEARINGS, OIL, PIPE)),
    "Steel yard": Site(52.008, 20.006, 4, (BEARINGS, OIL, CABLE)),
    "Precast plant": Site(51.994, 20.012, 5, (CEMENT, REBAR, BEARINGS, OIL, GRAVEL)),
    "Repair works": Site(52.003, 20.016, 3, (PIPE, CABLE, REBAR)),
    "Boiler house": Site(51.998, 19.987, 3, (PIPE, BEARINGS, OIL, CABLE)),
    "Bridge site": Site(52.090, 20.120, 6, (CEMENT, REBAR, GRAVEL, SLABS, TIMBER)),
    "Tram depot": Site(51.930, 19.900, 4, (CABLE, SLABS, SAND, CEMENT)),
    "Ring road site": Site(52.140, 19.850, 5, (GRAVEL, SAND, SLABS, PIPE, CEMENT)),
    "Hillside quarry": Site(52.420, 19.560, 1, (BEARINGS, CABLE)),
    "River port": Site(51.620, 20.640, 1, (CEMENT, PIPE)),
    "Wind farm": Site(52.650, 20.750, 1, (CABLE, CEMENT, REBAR)),
}
STOCK = {
    "Central depot": {CEMENT: 420, CABLE: 9000, TIMBER: 90, SCARCE: 14},
    "Steel yard": {REBAR: 160, PIPE: 5200},
    "Precast plant": {SLABS: 640, CEMENT: 110, SAND: 180, IDLE: 350},
    "Repair works": {BEARINGS: 900, OIL: 4800, CABLE: 1500},
    "Boiler house": {CEMENT: 2},
    "Tram depot": {OIL: 60},
    "Hillside quarry": {GRAVEL: 2400, SAND: 1300},
    "River port": {TIMBER: 260, REBAR: 75, GRAVEL: 220, SCARCE: 9},
}
# The last two hold less than they keep of something that they never order, so a top-up has something to do.
KEEP = {("Precast plant", CEMENT): 80, ("Boiler house", CEMENT): 10, ("Tram depot", OIL): 200}
MATERIALS = {
    CEMENT: Material("t", "120", 8),
    GRAVEL: Material("t", "18", 22),
    SAND: Material("t", "14", 16),
    REBAR: Material("t", "690", 3),
    PIPE: Material("m", "11.50", 90),
    CABLE: Material("m", "4.20", 160),
    BEARINGS: Material("pcs", "26", 16),
    OIL: Material("l", "3.10", 80),
    SLABS: Material("pcs", "85", 18),
    TIMBER: Material("m³", "310", 6),
    SCARCE: Material("t", "480", 8),
    IDLE: Material("pcs", "9", 40),
}
DETAILS: dict[str, Record] = {SCARCE: {"reserve": {"urgent": 3}}, BEARINGS: {"pack": 4}, OIL: {"pack": 20}}
# The docks work round the clock, so that the demo is busy whenever it is started.
SHIFTS, SHIFT_MINUTES, REST_MINUTES = ("early", "late", "night"), 435, 45
DOCKS = (
    Dock("Central depot", "Gate 1", 360),
    Dock("Central depot", "Gate 2", 480),
    Dock("Steel yard", "Crane bay", 300),
    Dock("Steel yard", "Flatbed", 420),
    Dock("Precast plant", "Loader", 330),
    Dock("Precast plant", "Low loader", 540),
    Dock("Repair works", "Van", 390),
    Dock("Repair works", "Forklift", 600),
    Dock("Hillside quarry", "Tipper 1", 240),
    Dock("Hillside quarry", "Tipper 2", 450),
    Dock("River port", "Quay", 510),
)
NOTES = ("Call half an hour ahead", "Use the north gate", "No crane on site: bring a tail lift")
TARIFF = {
    "near_km": 30,
    "near": {"speed_kmh": 40, "cost": 12, "km_cost": "1.4", "handling": MINUTE},
    "remote": {"speed_kmh": 70, "cost": 60, "km_cost": "0.9", "handling": 10 * MINUTE},
}


SETTINGS = {
    "tariff": TARIFF,
    "time_limit": "0.5",
    "timezone": "UTC",
    "currency": "EUR",
    "catalog": "quantities",
    "slack": {"normal": 2 * HOUR, "low": 6 * HOUR},
    "improve_after": 0,
    "lookahead": 9,
}


def network() -> Record:
    return {
        "settings": SETTINGS,
        "enterprises": [_enterprise(number, name) for number, name in enumerate(SITES, 1)],
        "resources": [
            {"id": name, "unit": material.unit, "value": material.value, **DETAILS.get(name, {})}
            for name, material in MATERIALS.items()
        ],
        "stock": full_stock(),
        "schedules": [_shift(dock, number) for dock in DOCKS for number in range(len(SHIFTS))],
    }


def _enterprise(number: int, name: str) -> Record:
    position = {"lat": str(SITES[name].lat), "lon": str(SITES[name].lon)}
    return {"id": name, "address": f"{7 * number} Works Road", "contact": f"Stores, ext. {200 + number}", **position}


def _shift(dock: Dock, number: int) -> Record:
    def clock(minute: int) -> str:
        return f"{minute // 60 % 24:02}:{minute % 60:02}"

    opens = dock.opens + number * (SHIFT_MINUTES + REST_MINUTES)
    hours = {"days": "mon-sun", "from": clock(opens), "to": clock(opens + SHIFT_MINUTES)}
    return {"id": f"{dock.name} {SHIFTS[number]}", "supplier": dock.supplier, "dock": dock.name, **hours}


def full_stock() -> list[Record]:
    return [
        {"enterprise": holder, "resource": resource, "quantity": quantity, "keep": KEEP.get((holder, resource), 0)}
        for holder, held in STOCK.items()
        for resource, quantity in held.items()
    ]


def ordinary_order(random: Random, now: int) -> Record:
    [customer] = random.choices(list(SITES), [site.orders for site in SITES.values()])
    resources = random.sample(SITES[customer].needs, 2 if random.random() < 0.15 else 1)
    lines = [{"resource": name, "quantity": _quantity(random, name)} for name in resources]
    [priority] = random.choices(("urgent", "normal", "low"), (1, 7, 2))
    order: Record = {"customer": customer, "lines": lines, "priority": priority, "split": len(lines) > 1}
    if priority == "urgent" or random.random() < 0.2:
        order["deadline"] = _in_hours(now, 3 if priority == "urgent" else random.randint(6, 12))
    if random.random() < 0.25:
        order["note"] = random.choice(NOTES)
    return order


def _quantity(random: Random, resource: str) -> int:
    return round(MATERIALS[resource].usual_order * random.uniform(0.4, 1.6))


def hopeless_order(random: Random, now: int) -> Record:
    """It asks for more than anybody has and expires, so that the report has something that stood short."""
    order = ordinary_order(random, now)
    return order | {"lines": [{"resource": SCARCE, "quantity": random.randint(25, 40)}], "deadline": _in_hours(now, 12)}


def hard_orders(now: int) -> list[Record]:
    """Some must wait: bitumen is short and partly held back, and the wind farm is too far for its deadline."""

    def order(customer: str, resource: str, quantity: int, hours: float, **more: object) -> Record:
        lines = [{"resource": resource, "quantity": quantity}]
        return {"customer": customer, "lines": lines, "deadline": _in_hours(now, hours), **more}

    return [
        order("Ring road site", SCARCE, 12, 8, priority="urgent", note="Surfacing starts on the night shift"),
        order("Precast plant", SCARCE, 12, 9, divide=True),
        order("Tram depot", SCARCE, 12, 9, priority="low"),
        order("Ring road site", SCARCE, 20, 9, note="Second carriageway"),
        order("Bridge site", TIMBER, 280, 24, divide=True, note="Formwork for the second span"),
        order("Wind farm", GRAVEL, 40, 0.75, priority="urgent", note="The crane pad has washed out"),
    ]


def _in_hours(now: int, hours: float) -> str:
    return format_time(Moment((now + int(hours * HOUR)) // (5 * MINUTE) * (5 * MINUTE)))
