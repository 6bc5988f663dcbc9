"""The rows of one transaction, held back until it ends and then written table by table."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Any

from sqlalchemy import Connection, Table

from reallot.domain.lifecycle import Booking, Entry
from reallot.domain.movement import Movement
from reallot.domain.network import Enterprise, Lane, Stock
from reallot.domain.resource import Resource
from reallot.domain.window import Schedule, Window
from reallot.schemas.round import Round
from reallot.store import enterprises, lanes, resources, schedules, stock, tables, windows
from reallot.store.mapping import Rows
from reallot.store.shipments import shipment_row
from reallot.store.sql import Values, encode
from reallot.store.upsert import upsert

Record = Enterprise | Resource | Lane | Window | Schedule
ROWS: dict[type, Rows[Any]] = {
    kind.ROWS.kind: kind.ROWS for kind in (enterprises, resources, lanes, windows, schedules)
}


class Batch:
    """A later row with the same serial replaces an earlier one."""

    def __init__(self, network: int, revision: int) -> None:
        self.network, self.revision = network, revision
        self._rows: dict[Table, dict[Hashable, Values]] = defaultdict(dict)
        self._removed: dict[Rows[Any], list[Record | Stock]] = defaultdict(list)

    @property
    def events(self) -> Iterable[Values]:
        return self._rows.get(tables.events, {}).values()

    def add_record(self, record: Record, serial: int, *, withdrawn: bool = False) -> None:
        rows = ROWS[type(record)]
        row = rows.row(record) | {"serial": serial, "revision": self.revision}
        self._add(rows.table, row | {"withdrawn": True} if withdrawn else row)

    def add_stock(self, item: Stock, serial: int, movement: Movement | None) -> None:
        """A later row of the same holding replaces an earlier one."""
        row = stock.ROWS.row(item)
        row["network_id"], row["serial"], row["revision"] = self.network, serial, self.revision
        self._rows[tables.stock][item.enterprise, item.resource] = row
        if movement:
            self._add(tables.movements, movement._asdict())

    def remove(self, record: Record | Stock) -> None:
        self._removed[stock.ROWS if isinstance(record, Stock) else ROWS[type(record)]].append(record)

    def add_request(self, row: Values) -> None:
        row["revision"] = self.revision
        self._add(tables.requests, row)

    def add_shipment(self, entry: Entry, booking: Booking) -> None:
        self._add(tables.shipments, shipment_row(entry, booking))

    def add_event(self, row: Values) -> None:
        self._add(tables.events, row)

    def add_round(self, record: Round) -> None:
        self._add(tables.rounds, {"serial": record["id"], "status": record["status"], "record": encode(record)})

    def write(self, connection: Connection) -> None:
        for table, rows in self._rows.items():
            upsert(connection, table, list(rows.values()))
        for kind, records in self._removed.items():
            kind.delete(connection, self.network, records)

    def _add(self, table: Table, row: Values) -> None:
        row["network_id"] = self.network
        self._rows[table][row["serial"]] = row
