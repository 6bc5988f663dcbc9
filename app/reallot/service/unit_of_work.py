"""The writes of one transaction. A request's rows and its events can only be written together."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from sqlalchemy import Connection, Table

from reallot.domain.lifecycle import Entry, Step
from reallot.domain.request import Request
from reallot.service.messages import messages
from reallot.store import requests as entries
from reallot.store import supply, tables
from reallot.store.networks import NetworkState, save_network
from reallot.store.sql import Values
from reallot.store.upsert import upsert

ARRIVAL = "request"  # the one trigger that leaves the standing plan sound


class Arrival(NamedTuple):
    """A new request, with all of its row and its event that can be worked out without the network's lock."""

    request: Request
    row: Values
    message: Values

    @classmethod
    def of(cls, request: Request) -> Arrival:
        entry = Entry(0, request, 0)
        [message] = messages(None, Step(entry, "request.created"))
        return cls(request, entries.request_row(entry), message)


class UnitOfWork:
    def __init__(self, connection: Connection, state: NetworkState, now: int) -> None:
        self.connection, self.state, self.now = connection, state, now
        self.revision = state.revision + 1
        self.touched = False
        self.found_answered = state.due_revision <= state.planned_revision
        self._rows: dict[Table, dict[int, Values]] = defaultdict(dict)

    @property
    def audiences(self) -> set[str]:
        """The enterprises that it has events for."""
        return {row["audience"] for row in self._rows.get(tables.events, {}).values()}

    def new_serial(self) -> int:
        self.touched = True
        self.state.last_serial += 1
        return self.state.last_serial

    def calls_for_round(self, trigger: str) -> None:
        state, self.touched = self.state, True
        state.due_revision = self.revision
        state.triggers = ",".join(sorted({*state.triggers.split(","), trigger} - {""}))
        if trigger != ARRIVAL:
            state.reshaped_revision = self.revision

    def put(self, records: Iterable[supply.Record], **columns: object) -> None:
        """Stores enterprises, stock, lanes or windows. The caller says what they trigger."""
        for record in records:
            table, row = supply.row_of(record)
            self.write(table, row | {"serial": self.new_serial(), "revision": self.revision} | columns)

    def admit(self, arrival: Arrival) -> Entry:
        entry = Entry(self.new_serial(), arrival.request, self.now)
        stamp = {"serial": entry.serial, "created_at": self.now, "revision": self.revision}
        self.write(tables.requests, arrival.row | stamp)
        self._tell(entry, arrival.message)
        return entry

    def record(self, before: Entry, step: Step) -> Entry:
        after = step.entry
        self.write(tables.requests, entries.request_row(after) | {"revision": self.revision})
        old = {booking.serial: booking for booking in before.bookings}
        for booking in after.bookings:
            if old.pop(booking.serial, None) != booking:
                self.write(tables.shipments, entries.shipment_row(after, booking))
        for booking in old.values():
            self.write(tables.shipments, entries.shipment_row(after, booking._replace(status="cancelled")))
        for message in messages(before, step):
            self._tell(after, message)
        return after

    def write(self, table: Table, row: Values) -> None:
        """Held back until the transaction ends; a later row with the same serial replaces it."""
        self.touched = True
        row["network_id"] = self.state.id
        self._rows[table][row["serial"]] = row

    def flush(self) -> None:
        if self.touched:
            for table, rows in self._rows.items():
                upsert(self.connection, table, list(rows.values()))
            self.state.revision = self.revision
            save_network(self.connection, self.state)

    def _tell(self, entry: Entry, message: Values) -> None:
        self.state.last_event = event = self.state.last_event + 1
        about = {"serial": event, "at": self.now, "request_serial": entry.serial, "request": entry.request.id}
        self.write(tables.events, message | about)
