"""Any of the records together."""

from __future__ import annotations

from dataclasses import dataclass, field

from reallot.domain.network import Enterprise, Lane, Network, Stock
from reallot.domain.request import Request
from reallot.domain.resource import Resource
from reallot.domain.settings import Settings
from reallot.domain.units import Moment
from reallot.domain.window import Schedule, Window


@dataclass(frozen=True, slots=True)
class Scenario:
    """Records as they came, in order. `settings` is None where none were given."""

    now: Moment
    settings: Settings | None = None
    enterprises: list[Enterprise] = field(default_factory=list)
    stock: list[Stock] = field(default_factory=list)
    lanes: list[Lane] = field(default_factory=list)
    windows: list[Window] = field(default_factory=list)
    requests: list[Request] = field(default_factory=list)
    schedules: list[Schedule] = field(default_factory=list)
    resources: list[Resource] = field(default_factory=list)

    def network(self) -> Network:
        network = Network(self.settings or Settings())
        network.put(self.enterprises, self.stock, self.lanes, self.windows, self.schedules, self.resources)
        return network
