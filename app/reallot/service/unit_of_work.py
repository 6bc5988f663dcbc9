"""The writes of one transaction. A request's rows and its events can only be written together.

So can stock and its movements.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple

from reallot.domain.lifecycle import Entry, Step
from reallot.domain.movement import Movement, StockChange, removal
from reallot.domain.network import Lane, Stock
from reallot.domain.request import Request
from reallot.domain.units import NEVER, Moment
from reallot.schemas.round import Round
from reallot.service.event_data import OPERATOR_ONLY, event_rows
from reallot.store.batch import Batch, Record
from reallot.store.database import Connection
from reallot.store.networks import NetworkState, save_network
from reallot.store.requests import request_row
from reallot.store.rounds import prune_rounds
from reallot.store.sql import Values

ARRIVAL = "request"  # the one trigger that leaves the standing plan sound


class Arrival(NamedTuple):
    """A new request, with all of its row and its event that can be worked out without the network's lock."""

    request: Request
    row: Values
    event: Values

    @classmethod
    def of(cls, request: Request) -> Arrival:
        entry = Entry(0, request, Moment(0))
        [event] = event_rows(None, Step(entry, "request.created"))
        return cls(request, request_row(entry), event)


class UnitOfWork:
    def __init__(self, connection: Connection, state: NetworkState, now: Moment) -> None:
        self.connection, self.state, self.now = connection, state, now
        self.revision = state.revision + 1
        self.touched = False
        self.found_answered = state.due_revision <= state.planned_revision
        self._batch = Batch(state.id, self.revision)

    @property
    def audiences(self) -> set[str]:
        """The enterprises that it has events for."""
        return {row["audience"] for row in self._batch.events} - {OPERATOR_ONLY}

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

    def put(self, records: Collection[Record], *, withdrawn: bool = False) -> None:
        """Stores any records but stock and requests. The caller says what they trigger."""
        for record in records:
            self._batch.add_record(record, self.new_serial(), withdrawn=withdrawn)
        self.state.note_prices([record for record in records if isinstance(record, Lane)])

    def book(self, changes: Iterable[StockChange]) -> list[Movement]:
        """The only way to store stock, so that each change has its movement. The caller says what they trigger."""
        state, movements = self.state, []
        for change in changes:
            movement = None
            if change.after.quantity != change.before:
                state.last_movement += 1
                movements.append(movement := change.movement(state.last_movement, self.now))
            self._batch.add_stock(change.after, self.new_serial(), movement)
        return movements

    def remove(self, records: Iterable[Record | Stock]) -> None:
        """Stock goes to 0 first, with its movement. The caller says what they trigger."""
        for record in records:
            if isinstance(record, Stock):
                self.book([removal(record)])
            self._batch.remove(record)
            self.state.removed_revision, self.touched = self.revision, True

    def admit(self, arrival: Arrival, call: int) -> Entry:
        """Requests that state one `created_at` are of one age, whichever calls they came in."""
        stated = arrival.request.created_at
        entry = Entry(self.new_serial(), arrival.request, stated or self.now, call=0 if stated else call)
        self._batch.add_request(
            arrival.row | {"serial": entry.serial, "created_at": entry.created_at, "call": entry.call}
        )
        self._tell(entry, arrival.event)
        return entry

    def record(self, before: Entry, step: Step) -> Entry:
        after, self.touched = step.entry, True
        self._batch.add_request(request_row(after))
        old = {booking.serial: booking for booking in before.bookings}
        for booking in after.bookings:
            if old.pop(booking.serial, None) != booking:
                self._batch.add_shipment(after, booking)
                if booking.late_from < (self.state.late_at or NEVER):
                    self.state.late_at = booking.late_from
        for booking in old.values():
            self._batch.add_shipment(after, booking._replace(status="cancelled"))
        for event in event_rows(before, step):
            self._tell(after, event)
        return after

    def log_round(self, record: Round) -> None:
        """Only the last `keep_rounds` are kept."""
        self.touched = True
        self._batch.add_round(record)
        prune_rounds(self.connection, self.state.id, record["id"] - self.state.settings.keep_rounds)

    def flush(self) -> None:
        if self.touched:
            self._batch.write(self.connection)
            self.state.revision = self.revision
            save_network(self.connection, self.state)

    def _tell(self, entry: Entry, event: Values) -> None:
        self.state.last_event = serial = self.state.last_event + 1
        about = {"serial": serial, "at": self.now, "request_serial": entry.serial, "request": entry.request.id}
        self._batch.add_event(event | about)
