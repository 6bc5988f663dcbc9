"""The supply side: who is in the group, what each holds, and the lanes between them. Ids are spelt one way here."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from reallot.domain.settings import Settings
from reallot.domain.units import Micros, Seconds
from reallot.domain.window import Window

NOTHING = Micros(0)


@dataclass(frozen=True, slots=True)
class Enterprise:
    id: str
    name: str | None = None
    lat: float | None = None
    lon: float | None = None
    timezone: str | None = None


@dataclass(frozen=True, slots=True)
class Stock:
    enterprise: str
    resource: str
    quantity: Micros


@dataclass(frozen=True, slots=True)
class Lane:
    supplier: str
    customer: str
    cost: Micros = NOTHING
    unit_cost: Micros = NOTHING
    unit_costs: dict[str, Micros] | None = None
    duration: Seconds | None = None
    closed: bool = False


@dataclass(slots=True)
class Network:
    """The records, indexed for planning."""

    settings: Settings = field(default_factory=Settings)
    enterprises: dict[str, Enterprise] = field(default_factory=dict)
    stock: dict[str, dict[str, Micros]] = field(default_factory=dict)  # resource, then holder
    lanes: dict[tuple[str, str], Lane] = field(default_factory=dict)  # (supplier, customer)
    windows: dict[str, Window] = field(default_factory=dict)

    def put(
        self,
        enterprises: Iterable[Enterprise] = (),
        stock: Iterable[Stock] = (),
        lanes: Iterable[Lane] = (),
        windows: Iterable[Window] = (),
    ) -> None:
        self.enterprises |= {enterprise.id: enterprise for enterprise in enterprises}
        self.lanes |= {(lane.supplier, lane.customer): lane for lane in lanes}
        self.windows |= {window.id: window for window in windows}
        for item in stock:
            self.stock.setdefault(item.resource, {})[item.enterprise] = item.quantity

    def held(self, enterprise: str, resource: str) -> Micros:
        holders = self.stock.get(resource)
        return holders.get(enterprise, NOTHING) if holders else NOTHING
