"""A network's own row: its settings, its counters, and how far the planner has come."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field, fields

import msgspec
from sqlalchemy import Connection, bindparam, insert, select, update

from reallot.domain.network import Lane
from reallot.domain.pricing import dearest_prices
from reallot.domain.settings import Settings
from reallot.domain.units import Micros, Moment
from reallot.store.sql import AnyRow, Values, encode
from reallot.store.tables import networks


@dataclass(slots=True)
class NetworkState:
    """See the table for what each field means."""

    id: int
    name: str
    settings: Settings = field(default_factory=Settings)
    revision: int = 0
    due_revision: int = 0
    reshaped_revision: int = 0
    planned_revision: int = 0
    improved_revision: int = 0
    triggers: str = ""
    wake_at: int | None = None
    improve_at: Moment | None = None
    late_at: Moment | None = None
    last_serial: int = 0
    last_movement: int = 0
    last_event: int = 0
    last_round: int = 0
    removed_revision: int | None = None
    dearest_cost: int = 0
    dearest_unit: int = 0

    @property
    def dearest_lane(self) -> Lane:
        """A made-up lane, at least as dear as any that was ever stored."""
        return Lane("", "", Micros(self.dearest_cost), Micros(self.dearest_unit))

    def note_prices(self, lanes: Collection[Lane]) -> None:
        self.dearest_cost, self.dearest_unit = dearest_prices([self.dearest_lane, *lanes], None)

    @property
    def next_timer(self) -> int | None:
        return min(filter(None, (self.wake_at, self.late_at)), default=None)

    def needs_answer(self, now: int) -> bool:
        return self.due_revision > self.planned_revision or self.timer_is_due(now)

    def has_lost_records(self, since: int) -> bool:
        return (self.removed_revision or 0) > since

    def timer_is_due(self, now: int) -> bool:
        return self.wake_at is not None and self.wake_at <= now

    def holds_still(self, now: int) -> bool:
        """Whether improvements are waiting for a lull."""
        return self.settings.lull > 0 and (self.improve_at is None or now < self.improve_at)

    @property
    def needs_search(self) -> bool:
        return self.improved_revision < self.planned_revision


FIELDS = [column.name for column in fields(NetworkState)]
_SETTINGS = msgspec.json.Decoder(Settings)
_ALL = select(*(networks.c[name] for name in FIELDS))
_ONE = _ALL.where(networks.c.id == bindparam("network"))
_LOCKED = _ONE.with_for_update(key_share=True)  # FOR NO KEY UPDATE
_SAVE = update(networks).where(networks.c.id == bindparam("network"))


def read_network(connection: Connection, network: int, *, lock: bool = False) -> NetworkState:
    return _state(connection.execute(_LOCKED if lock else _ONE, {"network": network}).one())


def all_networks(connection: Connection) -> list[NetworkState]:
    return [_state(row) for row in connection.execute(_ALL.order_by(networks.c.id))]


def find_network(connection: Connection, key: str) -> NetworkState | None:
    row = connection.execute(_ALL.where(networks.c.key == key)).first()
    return None if row is None else _state(row)


def add_network(connection: Connection, key: str, name: str) -> int:
    statement = insert(networks).values(key=key, **_values(NetworkState(0, name, Settings(catalog="names"))))
    return int(connection.execute(statement.returning(networks.c.id)).scalar_one())


def save_network(connection: Connection, state: NetworkState) -> None:
    connection.execute(_SAVE, _values(state) | {"network": state.id})


def _state(row: AnyRow) -> NetworkState:
    values = dict(zip(FIELDS, row, strict=True))
    values["settings"] = _SETTINGS.decode(values["settings"])
    return NetworkState(**values)


def _values(state: NetworkState) -> Values:
    return {name: getattr(state, name) for name in FIELDS[1:]} | {"settings": encode(state.settings)}
