"""From records as written to the dispatch's records: names matched, times placed, and the records checked together."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, TypeVar

from reallot.domain.calendar import overlaps
from reallot.domain.names import key_of
from reallot.domain.network import Enterprise, Lane, Network, Stock
from reallot.domain.pricing import dearest_prices, may_be_too_dear, too_dear
from reallot.domain.request import Line, Request, jobs_of
from reallot.domain.scenario import Scenario
from reallot.domain.settings import Rate, Settings, Tariff
from reallot.domain.units import format_time
from reallot.domain.window import Window
from reallot.errors import BadInput, Conflict, Fault
from reallot.schemas.inputs import EnterpriseIn, LaneIn, RequestIn, ScenarioIn, SettingsIn, StockIn, WindowIn
from reallot.schemas.values import suggestion, to_moment

SUGGESTED_FAULTS = 20  # finding the nearest name is slow
Record = TypeVar("Record")


@dataclass
class Directory:
    """The names that are known already, by key. Resolving adds the new ones."""

    enterprises: dict[str, Enterprise] = field(default_factory=dict)
    names: dict[tuple[str, str], str] = field(default_factory=dict)  # ("resource" or "dock", key): as first written

    def name(self, kind: str, written: str) -> str:
        return self.names.setdefault((kind, key_of(written)), written)


def mentions(written: ScenarioIn) -> tuple[set[str], set[str]]:
    """The keys of the enterprises, and of the resources and docks, that a Directory must hold to resolve this."""
    enterprises = {enterprise.id for enterprise in written.enterprises}
    enterprises |= {item.enterprise for item in written.stock} | {window.supplier for window in written.windows}
    names = {item.resource for item in written.stock} | {window.dock for window in written.windows}
    for lane in written.lanes:
        enterprises.update((lane.supplier, lane.customer))
        names.update(lane.unit_costs or ())
    for request in written.requests:
        enterprises.update((request.customer, request.supplier or request.customer), request.costs or ())
        names.update(line.resource for line in request.lines)
    return set(map(key_of, enterprises)), set(map(key_of, names))


def resolve(
    written: ScenarioIn, directory: Directory, now: int, settings: Settings, make_id: Callable[[str, int], str]
) -> Scenario:
    """Given settings are laid over `settings`. `make_id` gets a record's kind and number, where it has no id."""
    reader = _Reader(directory, make_id)
    scenario = Scenario(
        now if written.now is None else reader.moment("now", written.now, None),
        resolve_settings(written.settings, settings) if written.settings else None,
        reader.table("enterprises", written.enterprises, reader.enterprise, "id"),
        reader.table("stock", written.stock, reader.stock, "enterprise", "resource"),
        reader.table("lanes", written.lanes, reader.lane, "supplier", "customer"),
        reader.table("windows", written.windows, reader.window, "id"),
        reader.table("requests", written.requests, reader.request, "id"),
    )
    if reader.faults:
        raise BadInput(*reader.faults)
    return scenario


def resolve_settings(written: SettingsIn, base: Settings) -> Settings:
    given = {name: getattr(written, name) for name in written.model_fields_set}
    if tariff := written.tariff:
        given["tariff"] = Tariff(tariff.near_km, Rate(**dict(tariff.near)), Rate(**dict(tariff.remote)))
    return replace(base, **given)


def check_overlaps(new: Sequence[Window], existing: Iterable[Window] = ()) -> None:
    places = {window.id: index for index, window in enumerate(new)}
    faults = []
    for first, second in overlaps([*new, *(window for window in existing if window.id not in places)]):
        mine, other = (second, first) if second.id in places else (first, second)
        span = f"{format_time(other.start)} to {format_time(other.end)}"
        cause = f"window {mine.id!r} overlaps window {other.id!r} ({span}) at dock {other.dock!r} of {other.supplier!r}"
        faults.append(Fault(f"windows[{places[mine.id]}]", cause))
    if faults:
        raise Conflict(*faults)


def check_costs(network: Network, requests: Sequence[Request]) -> None:
    ceiling = dearest_prices(network.lanes.values(), network.settings.tariff)
    faults = [
        Fault(f"requests[{index}]", "its cost would be 10^12 or more; a job's cost must be below that")
        for index, request in enumerate(requests)
        if may_be_too_dear(request, *ceiling) and any(too_dear(network, job) for job in jobs_of(request))
    ]
    if faults:
        raise BadInput(*faults)


class _Reader:
    """Gathers faults and reads on, so that one answer lists them all."""

    def __init__(self, directory: Directory, make_id: Callable[[str, int], str]) -> None:
        self.directory, self.make_id = directory, make_id
        self.faults: list[Fault] = []
        self.row: tuple[str, int] | None = None

    def table(self, name: str, rows: Sequence[Any], read: Callable[[Any], Record], *identity: str) -> list[Record]:
        records = []
        seen: dict[Hashable, int] = {}
        for index, row in enumerate(rows):
            self.row = name, index
            records.append(record := read(row))
            names = [getattr(record, part) for part in identity]
            if (first := seen.setdefault(tuple(map(key_of, names)), index)) != index:
                what = " and ".join(f"{part} {value!r}" for part, value in zip(identity, names, strict=True))
                self.fault(identity[-1], f"{what} is repeated: {name}[{first}] has it too")
        return records

    def fault(self, field: str, cause: str) -> None:
        self.faults.append(Fault(f"{self.row[0]}[{self.row[1]}].{field}" if self.row else field, cause))

    def known(self, field: str, written: str) -> str:
        if enterprise := self.directory.enterprises.get(key_of(written)):
            return enterprise.id
        others = [e.id for e in self.directory.enterprises.values()] if len(self.faults) < SUGGESTED_FAULTS else []
        self.fault(field, f"unknown enterprise {written!r}{suggestion(written, others)}")
        return written

    def moment(self, field: str, written: date, owner: str | None) -> int:
        enterprise = self.directory.enterprises.get(key_of(owner)) if owner else None
        try:
            return to_moment(written, enterprise.timezone if enterprise else None, owner)
        except ValueError as error:
            if enterprise or not owner:  # an unknown owner is a fault already, and may well have a timezone
                self.fault(field, str(error))
            return 0

    def prices(self, field: str, written: dict[str, int], name: Callable[[str], str]) -> dict[str, int]:
        prices = {}
        for key, price in written.items():
            if (spelt := name(key)) in prices:
                self.fault(field, f"{spelt!r} is given twice")
            prices[spelt] = price
        return prices

    def new_id(self, kind: str) -> str:
        return self.make_id(kind, self.row[1] + 1 if self.row else 0)

    def resource(self, written: str) -> str:
        return self.directory.name("resource", written)

    def enterprise(self, row: EnterpriseIn) -> Enterprise:
        earlier = self.directory.enterprises.get(key_of(row.id))
        record = Enterprise(earlier.id if earlier else row.id, row.name, row.lat, row.lon, row.timezone)
        self.directory.enterprises[key_of(row.id)] = record
        return record

    def stock(self, row: StockIn) -> Stock:
        return Stock(self.known("enterprise", row.enterprise), self.resource(row.resource), row.quantity)

    def lane(self, row: LaneIn) -> Lane:
        supplier, customer = self.known("supplier", row.supplier), self.known("customer", row.customer)
        unit_costs = self.prices("unit_costs", row.unit_costs, self.resource) if row.unit_costs else None
        return Lane(supplier, customer, row.cost, row.unit_cost, unit_costs, row.duration, row.closed)

    def window(self, row: WindowIn) -> Window:
        supplier = self.known("supplier", row.supplier)
        start, end = self.moment("start", row.start, supplier), self.moment("end", row.end, supplier)
        if start and end and end <= start:
            self.fault("end", f"must be after the start, {format_time(start)}, and is {format_time(end)}")
        return Window(row.id or self.new_id("window"), supplier, start, end, self.directory.name("dock", row.dock))

    def request(self, row: RequestIn) -> Request:
        customer = self.known("customer", row.customer)
        return Request(
            id=row.id or self.new_id("request"),
            customer=customer,
            lines=tuple(Line(self.resource(line.resource), line.quantity) for line in row.lines),
            duration=row.duration,
            priority=row.priority,
            deadline=self.moment("deadline", row.deadline, customer) if row.deadline else None,
            split=row.split,
            supplier=row.supplier and self.known("supplier", row.supplier),
            costs=None if row.costs is None else self.prices("costs", row.costs, lambda s: self.known("costs", s)),
            note=row.note,
        )
