"""What users state. Ids are spelt one way here, and numbers are in the units of `units`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Priority = Literal["urgent", "normal", "low"]
PRIORITIES: tuple[Priority, ...] = ("urgent", "normal", "low")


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
    quantity: int


@dataclass(frozen=True, slots=True)
class Lane:
    supplier: str
    customer: str
    cost: int = 0
    unit_cost: int = 0
    unit_costs: dict[str, int] | None = None
    duration: int | None = None
    closed: bool = False


@dataclass(frozen=True, slots=True)
class Window:
    id: str
    supplier: str
    start: int
    end: int
    dock: str = "main"


class Line(NamedTuple):
    resource: str
    quantity: int


@dataclass(frozen=True, slots=True)
class Request:
    id: str
    customer: str
    lines: tuple[Line, ...]
    duration: int | None = None
    priority: Priority = "normal"
    deadline: int | None = None
    split: bool = False
    supplier: str | None = None
    costs: dict[str, int] | None = None
    note: str | None = None


@dataclass(frozen=True, slots=True)
class Rate:
    speed_kmh: int
    cost: int = 0
    km_cost: int = 0
    handling: int = 0


@dataclass(frozen=True, slots=True)
class Tariff:
    near_km: int
    near: Rate
    remote: Rate


@dataclass(frozen=True, slots=True)
class Settings:
    lookahead: int = 5
    patience: int = 3 * 86_400
    delay_cost: int | None = None
    tariff: Tariff | None = None
    freeze: int = 900
    move_cost: int = 10_000
    time_limit: float = 2.0
    keep_rounds: int = 10_000


@dataclass(frozen=True, slots=True)
class Scenario:
    """Records as they came, in order. `settings` is None where none were given."""

    now: int
    settings: Settings | None = None
    enterprises: list[Enterprise] = field(default_factory=list)
    stock: list[Stock] = field(default_factory=list)
    lanes: list[Lane] = field(default_factory=list)
    windows: list[Window] = field(default_factory=list)
    requests: list[Request] = field(default_factory=list)


@dataclass(slots=True)
class Network:
    """The supply side, indexed for planning."""

    settings: Settings = field(default_factory=Settings)
    enterprises: dict[str, Enterprise] = field(default_factory=dict)
    stock: dict[str, dict[str, int]] = field(default_factory=dict)  # resource, then holder
    lanes: dict[tuple[str, str], Lane] = field(default_factory=dict)  # (supplier, customer)
    windows: dict[str, Window] = field(default_factory=dict)

    @classmethod
    def of(cls, scenario: Scenario) -> Network:
        network = cls(scenario.settings or Settings())
        network.put(scenario.enterprises, scenario.stock, scenario.lanes, scenario.windows)
        return network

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

    def held(self, enterprise: str, resource: str) -> int:
        holders = self.stock.get(resource)
        return holders.get(enterprise, 0) if holders else 0
