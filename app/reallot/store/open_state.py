"""A network's open state in memory. Each refresh reads only the rows that changed since the last one."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from sqlalchemy import Connection, Table, bindparam

from reallot.domain.lifecycle import Entry
from reallot.domain.names import key_of
from reallot.domain.network import Network
from reallot.domain.request import JobKey
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.store import requests as entries
from reallot.store import supply, tables
from reallot.store.networks import NetworkState
from reallot.store.sql import AnyRow, rows_of

_CHANGED = {
    table: rows_of(table).where(table.c.revision > bindparam("since")).order_by(table.c.revision, table.c.serial)
    for table in (tables.enterprises, tables.stock, tables.lanes)
}
_WINDOWS_AHEAD = rows_of(tables.windows).where(tables.windows.c.ends > bindparam("now"), ~tables.windows.c.withdrawn)


class OpenState:
    """Not safe for two threads at once. A situation that it gave out is not touched by later refreshes."""

    def __init__(self) -> None:
        self.revision = -1
        self.network = Network()
        self.entries: dict[int, Entry] = {}  # by serial, oldest first: the open ones, and those still holding a dock

    def refresh(self, connection: Connection, state: NetworkState, now: int) -> None:
        if state.revision < self.revision:  # the database went back, as after a restore
            self.revision, self.network, self.entries = -1, Network(), {}
        if state.revision == self.revision:
            return
        if self.revision < 0:
            changed = entries.open_entries(connection, state.id) + entries.entries_on_the_road(
                connection, state.id, now
            )
        else:
            changed = entries.changed_entries(connection, state.id, self.revision)
        newest = next(reversed(self.entries), 0)
        out_of_order = any(entry.serial < newest and entry.serial not in self.entries for entry in changed)
        self.entries.update((entry.serial, entry) for entry in sorted(changed, key=lambda entry: entry.serial))
        if out_of_order:
            self.entries = dict(sorted(self.entries.items()))
        if state.reshaped_revision > self.revision:
            self.network = self._newer_supply(connection, state, now)
            self.entries = {serial: entry for serial, entry in self.entries.items() if _matters(entry, now)}
        self.revision = state.revision

    def situation(self, now: int) -> Situation:
        standing: dict[JobKey, Shipment] = {}
        jobs, departed = [], []
        for entry in self.entries.values():
            jobs += entry.open_jobs
            standing |= entry.standing
            departed += entry.departed
        return Situation(now, self.network, jobs, standing, departed)

    def _newer_supply(self, connection: Connection, state: NetworkState, now: int) -> Network:
        def changed(table: Table) -> Iterable[AnyRow]:
            return connection.execute(_CHANGED[table], {"network": state.id, "since": self.revision}).all()

        old = self.network
        stock = {resource: dict(holders) for resource, holders in old.stock.items()}
        network = Network(state.settings, dict(old.enterprises), stock, dict(old.lanes))
        network.put(
            map(supply.enterprise_of, changed(tables.enterprises)),
            map(supply.stock_of, changed(tables.stock)),
            map(supply.lane_of, changed(tables.lanes)),
        )
        # A window that has ended matters only while an overdue shipment stands in it.
        in_use = {shipment.window for entry in self.entries.values() for shipment in entry.standing.values()}
        ahead = connection.execute(_WINDOWS_AHEAD, {"network": state.id, "now": now})
        windows = {row.id: supply.window_of(row) for row in ahead}
        ended = supply.find_windows(connection, state.id, {key_of(name) for name in in_use - windows.keys() if name})
        return replace(network, windows=windows | {window.id: window for window in ended.values()})


def _matters(entry: Entry, now: int) -> bool:
    return entry.is_open or any(shipment.arrive_at > now for shipment in entry.departed)
