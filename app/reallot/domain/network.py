"""The supply side: who is in the group, what each holds, and the lanes between them. Ids are spelt one way here."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from reallot.domain.calendar import Calendar
from reallot.domain.gate import Gate
from reallot.domain.hours import WeeklyHours
from reallot.domain.resource import Resource
from reallot.domain.settings import Settings
from reallot.domain.units import Micros, Moment, Seconds
from reallot.domain.window import Schedule, Window

NOTHING = Micros(0)
ALWAYS_OPEN = Gate()


@dataclass(frozen=True, slots=True)
class Enterprise:
    id: str
    name: str | None = None
    lat: float | None = None
    lon: float | None = None
    timezone: str | None = None
    receiving: tuple[WeeklyHours, ...] | None = None
    address: str | None = None
    contact: str | None = None


@dataclass(frozen=True, slots=True)
class Stock:
    # No form shows it: written back with today's quantity, it would book all that has moved since a second time.
    WRITE_ONLY = ("as_of",)

    enterprise: str
    resource: str
    quantity: Micros
    keep: Micros = NOTHING  # what the enterprise needs itself
    as_of: Moment | None = None  # of its last count, if that stated one

    @property
    def spare(self) -> Micros:
        return Micros(self.quantity - self.keep) if self.quantity > self.keep else NOTHING


@dataclass(frozen=True, slots=True)
class Lane:
    supplier: str
    customer: str
    cost: Micros = NOTHING
    unit_cost: Micros = NOTHING
    unit_costs: dict[str, Micros] | None = None
    duration: Seconds | None = None
    closed: bool = False
    transit: Seconds | None = None


@dataclass(slots=True)
class Network:
    """The records, indexed for planning. Change them only through `put`, which renews the calendar."""

    settings: Settings = field(default_factory=Settings)
    enterprises: dict[str, Enterprise] = field(default_factory=dict)
    stock: dict[str, dict[str, Stock]] = field(default_factory=dict)  # resource, then holder
    lanes: dict[tuple[str, str], Lane] = field(default_factory=dict)  # (supplier, customer)
    windows: dict[str, Window] = field(default_factory=dict)  # stated ones, and made ones that were moved
    schedules: dict[str, Schedule] = field(default_factory=dict)
    resources: dict[str, Resource] = field(default_factory=dict)
    overridden: frozenset[str] = frozenset()  # the ids of made windows that were moved or withdrawn
    _calendar: Calendar | None = field(default=None, init=False, repr=False, compare=False)

    @property
    def calendar(self) -> Calendar:
        if self._calendar is None:
            schedules = self.schedules.values()
            self._calendar = Calendar(self.windows, schedules, self.overridden, self.enterprises, self.zone_of)
        return self._calendar

    def put(
        self,
        enterprises: Iterable[Enterprise] = (),
        stock: Iterable[Stock] = (),
        lanes: Iterable[Lane] = (),
        windows: Iterable[Window] = (),
        schedules: Iterable[Schedule] = (),
        resources: Iterable[Resource] = (),
    ) -> None:
        self.resources |= {resource.id: resource for resource in resources}
        self._calendar = None
        self.schedules |= {schedule.id: schedule for schedule in schedules}
        self.enterprises |= {enterprise.id: enterprise for enterprise in enterprises}
        self.lanes |= {(lane.supplier, lane.customer): lane for lane in lanes}
        self.windows |= {window.id: window for window in windows}
        for item in stock:
            self.stock.setdefault(item.resource, {})[item.enterprise] = item

    def share_calendar(self, other: Network) -> None:
        """Takes the other's windows and schedules, and all that it has worked out from them. `put` must not follow."""
        self.windows, self.schedules, self.overridden = other.windows, other.schedules, other.overridden
        self._calendar = other.calendar

    def zone_of(self, enterprise: str) -> str:
        """Hours are refused where no zone is known, so UTC serves only if one was taken away later."""
        return self.enterprises[enterprise].timezone or self.settings.timezone or "UTC"

    def gate(self, customer: str) -> Gate:
        hours = self.enterprises[customer].receiving
        return Gate(hours, self.zone_of(customer)) if hours else ALWAYS_OPEN

    def spare(self, enterprise: str, resource: str) -> Micros:
        holders = self.stock.get(resource)
        return item.spare if holders and (item := holders.get(enterprise)) else NOTHING
