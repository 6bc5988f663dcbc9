"""A network's open state in memory. Each refresh reads only the rows that changed since the last one."""

from __future__ import annotations

from collections.abc import Iterable

from sqlalchemy import Connection

from reallot.domain.entry_index import EntryIndex
from reallot.domain.lifecycle import Entry
from reallot.domain.names import key_of
from reallot.domain.network import Network
from reallot.domain.request import JobKey
from reallot.domain.reserves import MEMORY, Demand, DemandSeen, goes_by_demand, reserves
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import Moment
from reallot.store import enterprises, lanes, requests, resources, schedules, stock, windows
from reallot.store.networks import NetworkState
from reallot.store.surroundings import add_calendar


class OpenState:
    """Not safe for two threads at once. A situation that it gave out is not touched by later refreshes."""

    def __init__(self) -> None:
        self.revision = -1
        self.network = Network()
        self.entries: dict[int, Entry] = {}  # by serial, oldest first: the open ones, and those still holding a dock
        self._demand: DemandSeen | None = None  # kept only while some reserve goes by it
        self._last_serial = 0
        self._index: EntryIndex | None = None

    @property
    def index(self) -> EntryIndex:
        if self._index is None:
            self._index = EntryIndex(self.entries.values())
        return self._index

    def refresh(self, connection: Connection, state: NetworkState, now: Moment) -> None:
        if state.revision < self.revision:  # the database went back, as after a restore
            self.revision, self.network, self.entries = -1, Network(), {}
            self._demand = self._index = None
        if state.revision == self.revision:
            return
        if self.revision < 0:
            changed = requests.open_entries(connection, state.id) + requests.entries_on_the_road(
                connection, state.id, now
            )
        else:
            changed = requests.changed_entries(connection, state.id, self.revision)
        newest = next(reversed(self.entries), 0)
        out_of_order = any(entry.serial < newest and entry.serial not in self.entries for entry in changed)
        for entry in sorted(changed, key=lambda entry: entry.serial):
            self._put(entry)
        if out_of_order:
            self.entries = dict(sorted(self.entries.items()))
        if state.reshaped_revision > self.revision:
            self.network = self._newer_network(connection, state, now)
            for entry in [entry for entry in self.entries.values() if not _matters(entry, now)]:
                self._unindex(self.entries.pop(entry.serial))
        if not goes_by_demand(self.network, now):
            self._demand = None
        elif self._demand is None:
            self._demand = DemandSeen()
            self._demand.add(requests.recent_demand(connection, state.id, Moment(now - MEMORY)))
        else:
            new = (entry for entry in changed if entry.serial > self._last_serial)
            self._demand.add(Demand(entry.created_at, entry.request.priority, entry.request.lines) for entry in new)
        self.revision, self._last_serial = state.revision, state.last_serial

    def situation(self, now: Moment, entries: Iterable[Entry] | None = None) -> Situation:
        """Of all entries, or of some."""
        standing: dict[JobKey, Shipment] = {}
        jobs, departed = [], []
        for entry in self.entries.values() if entries is None else entries:
            jobs += entry.open_jobs
            standing |= entry.standing
            departed += entry.departed
        if self._demand:
            self._demand.forget_before(now - MEMORY)
        return Situation(now, self.network, jobs, standing, departed, reserves(self.network, now, self._demand))

    def _put(self, entry: Entry) -> None:
        self._unindex(self.entries.get(entry.serial))
        self.entries[entry.serial] = entry
        if self._index:
            self._index.add(entry)

    def _unindex(self, entry: Entry | None) -> None:
        if self._index and entry:
            self._index.remove(entry)

    def _newer_network(self, connection: Connection, state: NetworkState, now: Moment) -> Network:
        # A deleted row leaves no trace to read, so after a removal all is read anew.
        old, since = (Network(), -1) if state.has_lost_records(self.revision) else (self.network, self.revision)
        held = {resource: dict(holders) for resource, holders in old.stock.items()}
        network = Network(state.settings, dict(old.enterprises), held, dict(old.lanes), resources=dict(old.resources))
        network.put(
            enterprises.ROWS.changed(connection, state.id, since),
            stock.ROWS.changed(connection, state.id, since),
            lanes.ROWS.changed(connection, state.id, since),
            resources=resources.ROWS.changed(connection, state.id, since),
        )
        of_calendar = enterprises.ROWS, windows.ROWS, schedules.ROWS
        is_alike = since >= 0 and state.settings == old.settings
        if is_alike and not any(rows.has_changed(connection, state.id, since) for rows in of_calendar):
            network.share_calendar(old)
            return network
        add_calendar(connection, state.id, network, now)
        # A window that has ended matters only while an overdue shipment stands in it.
        in_use = {shipment.window for entry in self.entries.values() for shipment in entry.standing.values()}
        ended = {key_of(name) for name in in_use - network.windows.keys() if name}
        network.overridden |= {window.id for window in windows.find_withdrawn(connection, state.id, ended).values()}
        network.put(windows=windows.find_windows(connection, state.id, ended).values())
        return network


def _matters(entry: Entry, now: Moment) -> bool:
    return entry.is_open or any(shipment.dock_until > now for shipment in entry.departed)
