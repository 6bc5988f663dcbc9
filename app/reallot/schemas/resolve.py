"""From records as written to the domain's: names matched, times placed, and ids made. It goes by each field's kind."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache, partial
from typing import Any

from reallot.domain.hours import WeeklyHours
from reallot.domain.names import key_of
from reallot.domain.network import Enterprise
from reallot.domain.scenario import Scenario
from reallot.domain.settings import Settings
from reallot.domain.units import Moment
from reallot.domain.validation import contradiction, lack_of_zone
from reallot.errors import BadInput, Fault
from reallot.schemas.fields import Input, InputField, Kind, fields_of
from reallot.schemas.hours import MAX_RECEIVING, ReceivingIn
from reallot.schemas.scenario import COLLECTIONS, ScenarioIn, ScenarioInTables
from reallot.schemas.settings import SettingsIn
from reallot.schemas.values import suggestion, to_moment

SUGGESTED_FAULTS = 20  # finding the nearest name is slow
NAME_KINDS = {Kind.RESOURCE: "resource", Kind.DOCK: "dock"}
NAMING = (Kind.ENTERPRISE, *NAME_KINDS, Kind.PRICES, Kind.RECORD)
Mentions = tuple[set[str], set[str]]


@dataclass
class Directory:
    """The names that are known already, by key. Resolving adds the new ones."""

    enterprises: dict[str, Enterprise] = field(default_factory=dict)
    names: dict[tuple[str, str], str] = field(default_factory=dict)  # ("resource" or "dock", key): as first written

    def name(self, kind: str, written: str) -> str:
        return self.names.setdefault((kind, key_of(written)), written)


def mentions(written: ScenarioIn) -> Mentions:
    """The keys of the enterprises, and of the resources and docks, that a Directory must hold to resolve this."""
    enterprises, names = found = {enterprise.id for enterprise in written.enterprises}, set[str]()
    _gather(type(written), [written], found)
    return set(map(key_of, enterprises)), set(map(key_of, names))


def resolve(
    written: ScenarioIn, directory: Directory, now: Moment, settings: Settings, make_id: Callable[[str, int], str]
) -> Scenario:
    """Given settings are laid over `settings`. `make_id` gets a record's kind and number, where it has no id."""
    given = resolve_settings(written.settings, settings) if written.settings else None
    resolver = _Resolver(directory, make_id, (given or settings).timezone)
    if written.now is not None:
        now = resolver.moment("now", written.now)
    records = {"enterprises": resolver.enterprises(written)}
    for name in COLLECTIONS:
        if name not in records and (rows := getattr(written, name)):
            records[name] = resolver.collection(name, rows)
    if resolver.faults:
        raise BadInput(*resolver.faults)
    if (given or settings).divide:
        rows = zip(records.get("requests", ()), written.requests, strict=True)
        records["requests"] = [replace(one, divide=True) if row.divide is None else one for one, row in rows]
    return Scenario(now, given, **records)


def resolve_settings(written: SettingsIn, base: Settings) -> Settings:
    resolver = _Resolver(Directory(), lambda *_: "", written.timezone or base.timezone)
    values = resolver.values(written, "settings.")
    if resolver.faults:
        raise BadInput(*resolver.faults)
    return replace(base, **values)


@cache
def _fields(model: type[Input], *kinds: Kind) -> list[tuple[str, InputField]]:
    return [(name, field) for name, field in fields_of(model).items() if field.kind in kinds]


def _gather(model: type[Input], rows: Sequence[Input], found: Mentions) -> None:
    for _, one in _fields(model, *NAMING):
        if values := [value for row in rows if (value := row.__dict__[one.attribute])]:
            if one.many or one.keys:
                values = [item for value in values for item in value]
            if one.model:
                _gather(one.model, values, found)
            else:
                found[0 if (one.keys or one.kind) is Kind.ENTERPRISE else 1].update(values)


Step = Callable[["_Resolver", str, Any], Any]  # takes a field's place and its value as written


@cache
def _steps(model: type[Input]) -> list[tuple[str, str, Step]]:
    """For the fields that are not taken as they are: the name, the attribute, and what resolves it."""
    return [(name, one.attribute, step) for name, one in fields_of(model).items() if (step := _step(one))]


def _step(one: InputField) -> Step | None:
    if one.model:
        return _Resolver.records if one.many else _Resolver.record
    if one.keys:
        return lambda resolver, place, prices: resolver.prices(place, prices, _STEPS[one.keys or Kind.ID])
    return _STEPS.get(one.kind)


class _Resolver:
    """Gathers faults and reads on, so that one answer lists them all."""

    def __init__(self, directory: Directory, make_id: Callable[[str, int], str], zone: str | None) -> None:
        self.directory, self.make_id, self.zone = directory, make_id, zone
        self.faults: list[Fault] = []
        self.row: tuple[str, int] | None = None
        self.owner: str | None = None  # of that row, as written

    def collection(self, name: str, rows: Sequence[Input]) -> list[Any]:
        model, records = COLLECTIONS[name], []
        seen: dict[Hashable, int] = {}
        for index, row in enumerate(rows):
            self.row, self.owner = (name, index), row.__dict__[model.owner] if model.owner else None
            faults, values = len(self.faults), self.values(row, "")
            if "id" in model.identity and "id" not in values:
                values["id"] = self.make_id(name.removesuffix("s"), index + 1)
            records.append(self._checked(model.record, values, "", faults))
            names = [values[part] for part in model.identity]
            if (first := seen.setdefault(tuple(map(key_of, names)), index)) != index:
                what = " and ".join(f"{part} {value!r}" for part, value in zip(model.identity, names, strict=True))
                self.fault(model.identity[-1], f"{what} is repeated: {name}[{first}] has it too")
        return records

    def enterprises(self, written: ScenarioIn) -> list[Any]:
        """They enter the directory, since the other records may name them. An id keeps its first spelling."""
        known, in_tables = self.directory.enterprises, isinstance(written, ScenarioInTables)
        given = {}
        for index, enterprise in enumerate(self.collection("enterprises", written.enterprises)):
            if enterprise.receiving:
                self.row = "enterprises", index
                self._needs_zone("receiving", enterprise)
            if earlier := known.get(key := key_of(enterprise.id)):
                receiving = (earlier if in_tables else enterprise).receiving
                enterprise = replace(enterprise, id=earlier.id, receiving=receiving)
            given[key] = known[key] = enterprise
        if isinstance(written, ScenarioInTables):
            for key, hours in self._receiving(written.receiving).items():
                given[key] = known[key] = replace(known[key], receiving=tuple(hours))
        return list(given.values())

    def values(self, row: Input, prefix: str) -> dict[str, Any]:
        """What the row states. The record's own defaults stand for the rest."""
        values = {name: value for name, value in row.__dict__.items() if value is not None}
        for name, attribute, step in _steps(type(row)):
            if attribute in values:
                values[attribute] = step(self, prefix + name, values[attribute])
        return values

    def record(self, place: str, row: Input) -> Any:
        faults = len(self.faults)
        return self._checked(row.record, self.values(row, f"{place}."), f"{place}.", faults)

    def records(self, place: str, rows: Sequence[Input]) -> tuple[Any, ...]:
        return tuple([self.record(f"{place}[{index}]", row) for index, row in enumerate(rows)])

    def enterprise(self, place: str, written: str) -> str:
        if enterprise := self.directory.enterprises.get(key_of(written)):
            return enterprise.id
        others = [e.id for e in self.directory.enterprises.values()] if len(self.faults) < SUGGESTED_FAULTS else []
        self.fault(place, f"unknown enterprise {written!r}{suggestion(written, others)}")
        return written

    def moment(self, place: str, written: date, *, starts: bool = False) -> Moment:
        owner = self.directory.enterprises.get(key_of(self.owner)) if self.owner else None
        try:
            return to_moment(
                written, (owner.timezone if owner else None) or self.zone, owner.id if owner else None, starts=starts
            )
        except ValueError as error:
            if owner or not self.owner:  # an unknown owner is a fault already, and may well have a timezone
                self.fault(place, str(error))
            return Moment(0)

    def prices(self, place: str, written: dict[str, int], spelling: Step) -> dict[str, int]:
        prices = {}
        for key, price in written.items():
            if (spelt := spelling(self, place, key)) in prices:
                self.fault(place, f"{spelt!r} is given twice")
            prices[spelt] = price
        return prices

    def fault(self, place: str, cause: str) -> None:
        self.faults.append(Fault(f"{self.row[0]}[{self.row[1]}].{place}" if self.row else place, cause))

    def _checked(self, kind: Any, values: dict[str, Any], prefix: str, earlier_faults: int) -> Any:
        record = kind(**values)
        if len(self.faults) == earlier_faults and (fault := contradiction(record)):
            self.fault(prefix + fault.place, fault.cause)
        return record

    def _receiving(self, rows: Sequence[ReceivingIn]) -> dict[str, list[WeeklyHours]]:
        """By the key of each known enterprise."""
        found: dict[str, list[WeeklyHours]] = {}
        for index, row in enumerate(rows):
            self.row = "receiving", index
            faults, values = len(self.faults), self.values(row, "")
            if enterprise := self.directory.enterprises.get(key := key_of(values.pop("enterprise"))):
                found.setdefault(key, []).append(self._checked(WeeklyHours, values, "", faults))
                self._needs_zone("enterprise", enterprise)
                if len(found[key]) == MAX_RECEIVING + 1:
                    self.fault("enterprise", f"{enterprise.id!r} may have at most {MAX_RECEIVING} rows")
        return found

    def _needs_zone(self, place: str, enterprise: Enterprise) -> None:
        if not (enterprise.timezone or self.zone):
            self.fault(place, lack_of_zone(enterprise.id))


_STEPS: dict[Kind, Step] = {
    Kind.ENTERPRISE: _Resolver.enterprise,
    Kind.RESOURCE: lambda resolver, _, written: resolver.directory.name("resource", written),
    Kind.DOCK: lambda resolver, _, written: resolver.directory.name("dock", written),
    Kind.TIME: _Resolver.moment,
    Kind.START: partial(_Resolver.moment, starts=True),
}
