"""The demo's sites, stock, docks and orders. All of it is made up."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from typing import Any, NamedTuple

from reallot.domain.units import Moment, format_time

Record = dict[str, Any]
MINUTE, HOUR = 60, 3600


class Site(NamedTuple):
    lat: float
    lon: float
    orders: int  # how often it asks, relative to the others
    needs: tuple[str, ...]


class Dock(NamedTuple):
    supplier: str
    name: str
    shift: int  # minutes
    rest: int  # minutes between shifts
    began: int  # how many minutes before the demo its first shift began


CEMENT, GRAVEL, SAND, REBAR, PIPE = "cement", "gravel", "sand", "rebar", "steel pipe"
CABLE, BEARINGS, OIL, SLABS, TIMBER = "cable", "bearings", "hydraulic oil", "road slabs", "timber"
SCARCE = "bitumen"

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
    "Precast plant": {SLABS: 640, CEMENT: 110, SAND: 180},
    "Repair works": {BEARINGS: 900, OIL: 4800, CABLE: 1500},
    "Hillside quarry": {GRAVEL: 2400, SAND: 1300},
    "River port": {TIMBER: 260, REBAR: 75, GRAVEL: 220, SCARCE: 9},
}
USUAL_ORDER = {
    CEMENT: 8,
    GRAVEL: 22,
    SAND: 16,
    REBAR: 3,
    PIPE: 90,
    CABLE: 160,
    BEARINGS: 16,
    OIL: 80,
    SLABS: 18,
    TIMBER: 6,
}
DOCKS = (
    Dock("Central depot", "Gate 1", 240, 30, 125),
    Dock("Central depot", "Gate 2", 180, 30, 155),
    Dock("Steel yard", "Crane bay", 210, 45, 115),
    Dock("Steel yard", "Flatbed", 180, 30, 145),
    Dock("Precast plant", "Loader", 180, 40, 105),
    Dock("Precast plant", "Low loader", 240, 30, 175),
    Dock("Repair works", "Van", 240, 15, 95),
    Dock("Repair works", "Forklift", 150, 15, 120),
    Dock("Hillside quarry", "Tipper 1", 270, 45, 95),
    Dock("Hillside quarry", "Tipper 2", 240, 45, 135),
    Dock("River port", "Quay", 300, 60, 100),
)
TARIFF = {
    "near_km": 30,
    "near": {"speed_kmh": 40, "cost": 12, "km_cost": "1.4", "handling": MINUTE},
    "remote": {"speed_kmh": 70, "cost": 60, "km_cost": "0.9", "handling": 10 * MINUTE},
}


def network() -> Record:
    return {
        "settings": {"tariff": TARIFF, "time_limit": "0.5"},
        "enterprises": [{"id": name, "lat": str(site.lat), "lon": str(site.lon)} for name, site in SITES.items()],
        "stock": full_stock(),
    }


def full_stock() -> list[Record]:
    return [
        {"enterprise": holder, "resource": resource, "quantity": quantity}
        for holder, held in STOCK.items()
        for resource, quantity in held.items()
    ]


def shifts(origin: int, after: int, until: int) -> Iterator[Record]:
    """The windows that start in this span, of a demo that started at `origin`."""
    for dock in DOCKS:
        first = (origin - dock.began * MINUTE) // (5 * MINUTE) * (5 * MINUTE)
        for number, start in enumerate(range(first, until, (dock.shift + dock.rest) * MINUTE), 1):
            if start >= after:
                times = {"start": format_time(Moment(start)), "end": format_time(Moment(start + dock.shift * MINUTE))}
                yield {"id": f"{dock.name} shift {number}", "supplier": dock.supplier, "dock": dock.name, **times}


def ordinary_order(random: Random, now: int) -> Record:
    [customer] = random.choices(list(SITES), [site.orders for site in SITES.values()])
    resources = random.sample(SITES[customer].needs, 2 if random.random() < 0.15 else 1)
    lines = [{"resource": name, "quantity": round(USUAL_ORDER[name] * random.uniform(0.4, 1.6))} for name in resources]
    [priority] = random.choices(("urgent", "normal", "low"), (1, 7, 2))
    order: Record = {"customer": customer, "lines": lines, "priority": priority, "split": len(lines) > 1}
    if priority == "urgent" or random.random() < 0.2:
        order["deadline"] = _in_hours(now, 3 if priority == "urgent" else random.randint(6, 12))
    return order


def hard_orders(now: int) -> list[Record]:
    """Some must wait: there is too little bitumen for them all, and the wind farm is too far for its deadline."""

    def order(customer: str, resource: str, quantity: int, hours: float, **more: str) -> Record:
        lines = [{"resource": resource, "quantity": quantity}]
        return {"customer": customer, "lines": lines, "deadline": _in_hours(now, hours), **more}

    return [
        order("Ring road site", SCARCE, 12, 8, priority="urgent", note="Surfacing starts on the night shift"),
        order("Bridge site", SCARCE, 8, 9),
        order("Tram depot", SCARCE, 6, 9, priority="low"),
        order("Ring road site", SCARCE, 20, 9, note="Second carriageway"),
        order("Wind farm", GRAVEL, 40, 1, priority="urgent", note="The crane pad has washed out"),
    ]


def _in_hours(now: int, hours: float) -> str:
    return format_time(Moment((now + int(hours * HOUR)) // (5 * MINUTE) * (5 * MINUTE)))
