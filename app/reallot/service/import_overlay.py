"""Lays a table's records over the stored ones, so that an import changes only the columns that it has."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from reallot.domain.names import key_of
from reallot.domain.resource import Reserve, Resource
from reallot.domain.scenario import Scenario
from reallot.errors import Conflict, Fault
from reallot.formats.spreadsheets import Known, ratio
from reallot.schemas.fields import fields_of
from reallot.schemas.scenario import COLLECTIONS
from reallot.service.context import Caller, Service
from reallot.store.database import Connection
from reallot.store.enterprises import all_enterprises, find_enterprises
from reallot.store.lanes import find_lanes
from reallot.store.resources import find_resources
from reallot.store.spellings import find_spellings, spellings_of
from reallot.store.stock import find_stock

Record = TypeVar("Record")


class StoredKnowledge(Known):
    def __init__(self, service: Service, caller: Caller) -> None:
        self.database, self.caller = service.database, caller

    def enterprise_names(self) -> Iterable[str]:
        if self.caller.enterprise:
            return [self.caller.enterprise]
        with self.database.read() as connection:
            return [one.id for one in all_enterprises(connection, self.caller.network).values()]

    def resource_names(self) -> Iterable[str]:
        with self.database.read() as connection:
            return spellings_of(connection, self.caller.network, "resource")

    def units(self, keys: Collection[str]) -> dict[str, str]:
        with self.database.read() as connection:
            spelt = find_spellings(connection, self.caller.network, keys)
            found = find_resources(connection, self.caller.network, set(spelt.values()))
        return {key_of(name): resource.unit for name, resource in found.items() if resource.unit}


@dataclass(frozen=True)
class Overlay:
    """It is called with the checks, and so again if what it read has changed before the records are written."""

    network: int
    table: str
    columns: Collection[str]  # that the file has
    units: Mapping[str, str]  # to put on record, by the resource's key
    in_use: Collection[str]  # the resources that are held or asked for

    def __call__(self, connection: Connection, given: Scenario) -> Scenario:
        where = connection, self.network
        if self.table == "enterprises":
            known = find_enterprises(*where, (key_of(one.id) for one in given.enterprises))
            return replace(given, enterprises=[self._over(known.get(key_of(e.id)), e) for e in given.enterprises])
        if self.table == "lanes":
            routes = {(lane.supplier, lane.customer): lane for lane in given.lanes}
            stored = find_lanes(*where, routes)
            return replace(given, lanes=[self._over(stored.get(route), lane) for route, lane in routes.items()])
        if self.table == "resources":
            return replace(given, resources=self._resources(connection, given.resources))
        if self.table == "stock" and "quantity" not in self.columns:
            held = find_stock(*where, [(item.enterprise, item.resource) for item in given.stock])
            given = replace(given, stock=[self._over(held.get((s.enterprise, s.resource)), s) for s in given.stock])
        return replace(given, resources=self._with_units(connection, given)) if self.units else given

    def _over(self, stored: Any, given: Record) -> Record:
        if stored is None:
            return given
        stated = {column.partition(".")[0] for column in self.columns}
        fields = (one.attribute for name, one in fields_of(COLLECTIONS[self.table]).items() if name in stated)
        laid: Record = replace(stored, **{name: getattr(given, name) for name in fields})
        return laid

    def _resources(self, connection: Connection, given: list[Resource]) -> list[Resource]:
        stored = find_resources(connection, self.network, (one.id for one in given))
        laid, faults = [], []
        for index, one in enumerate(given):
            old = stored.get(one.id)
            if old and old.unit and one.unit and ratio(one.unit, old.unit) != 1 and one.id in self.in_use:
                cause = f"the stock and requests of {one.id!r} are in {old.unit!r}, and would not be converted"
                remedy = "to correct only the unit's name, clear it first"
                faults.append(Fault(f"resources[{index}].unit", f"{cause}; {remedy}"))
            if old and old.reserve:
                kept = {name: value for name, value in _figures(old.reserve).items() if not self._has_reserve(name)}
                if any(kept.values()):
                    one = replace(one, reserve=replace(one.reserve or Reserve(), **kept))
            laid.append(self._over(old, one))
        if faults:
            raise Conflict(*faults)
        return laid

    def _has_reserve(self, priority: str) -> bool:
        return f"reserve.{priority}" in self.columns

    def _with_units(self, connection: Connection, given: Scenario) -> list[Resource]:
        named = [item.resource for item in given.stock] + [x.resource for one in given.requests for x in one.lines]
        units = {name: unit for name in named if (unit := self.units.get(key_of(name)))}
        stored = find_resources(connection, self.network, units)
        for name, resource in stored.items():
            if resource.unit and ratio(resource.unit, units[name]) != 1:
                raise Conflict(Fault("", f"{name!r} has just been given another unit; send the file again"))
        return [replace(stored.get(name) or Resource(name), unit=unit) for name, unit in units.items()]


def _figures(reserve: Reserve) -> dict[str, Any]:
    return {"urgent": reserve.urgent, "normal": reserve.normal}
