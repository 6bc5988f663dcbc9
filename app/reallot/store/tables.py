"""The tables. Amounts are scaled integers and times are Unix seconds, so both databases keep them exactly.

`key` is what an id is matched by. `serial` orders a network's rows by creation, and `revision` is the network's
revision at the row's last change; both are given under the network's lock, so they follow the order of commits.
"""

from __future__ import annotations

from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    PrimaryKeyConstraint,
    Table,
    Text,
)

from reallot.domain.lifecycle import Booking
from reallot.domain.movement import Movement
from reallot.domain.network import Enterprise, Lane, Stock
from reallot.domain.resource import Resource
from reallot.domain.units import NEVER
from reallot.domain.window import Schedule, Window
from reallot.store.mapping import columns_of

metadata = MetaData(
    naming_convention={"pk": "pk_%(table_name)s", "fk": "fk_%(table_name)s_%(column_0_name)s"},
)


def _network(primary_key: bool = True) -> Column[int]:
    return Column("network_id", Integer, ForeignKey("networks.id"), primary_key=primary_key, nullable=False)


def _text(name: str, **options: Any) -> Column[str]:
    return Column(name, Text, **{"nullable": False, **options})


def _number(name: str, **options: Any) -> Column[int]:
    return Column(name, BigInteger, **{"nullable": False, "autoincrement": False, **options})


def _record_table(name: str, identity: list[str], *items: Column[Any] | Index) -> Table:
    """For the records that the planner keeps in memory, and reads again where their revision is newer."""
    indexes = (Index(f"ix_{name}_{column}", "network_id", column) for column in ("serial", "revision"))
    key = PrimaryKeyConstraint("network_id", *identity)
    return Table(
        name, metadata, _network(primary_key=False), *items, _number("serial"), _number("revision"), key, *indexes
    )


networks = Table(
    "networks",
    metadata,
    Column("id", Integer, primary_key=True),
    _text("key"),
    _text("name"),
    _text("settings"),  # JSON
    _number("revision"),  # rises with every write
    _number("due_revision"),  # the last write that calls for a round
    _number("reshaped_revision"),  # the last such write that was more than new requests
    _number("removed_revision", nullable=True),  # the last write that deleted a record
    _number("planned_revision"),  # every write up to this one has its answer
    _number("improved_revision"),  # and up to this one, its full search
    _text("triggers"),  # what has changed since the last round, separated by commas
    _number("wake_at", nullable=True),  # when time alone calls for the next round
    _number("improve_at", nullable=True),  # until when improvements wait; null once they have been sought
    _number("late_at", nullable=True),  # no shipment turns late before then
    _number("last_serial"),
    _number("last_movement", server_default="0"),
    _number("last_event"),
    _number("last_round"),
    _number("dearest_cost", server_default="0"),  # of any lane so far
    _number("dearest_unit", server_default="0"),  # likewise, of `unit_cost` and `unit_costs`
    Index("ix_networks_key", "key", unique=True),
)

keys = Table(
    "keys",
    metadata,
    _network(),
    _text("id", primary_key=True),
    _text("digest"),
    _text("enterprise", nullable=True),  # null for the operator
    _text("name", nullable=True),
    _number("serial"),
    _number("created_at"),
    _number("last_seen", nullable=True),
    Index("ix_keys_digest", "digest", unique=True),
)

names = Table(
    "names",
    metadata,
    _network(),
    _text("key", primary_key=True),
    _text("kind", primary_key=True),  # "resource" or "dock"
    _text("name"),  # as first written
)

enterprises = _record_table("enterprises", ["key"], _text("key"), *columns_of(Enterprise))

resources = _record_table("resources", ["id"], *columns_of(Resource))
stock = _record_table(
    "stock", ["enterprise", "resource"], *columns_of(Stock), Index("ix_stock_resource", "network_id", "resource")
)

lanes = _record_table(
    "lanes",
    ["customer", "supplier"],
    *columns_of(Lane),
)

windows = _record_table(
    "windows",
    ["key"],
    _text("key"),
    *columns_of(Window, renamed={"start": "starts", "end": "ends"}),
    Column("withdrawn", Boolean, nullable=False),
    _number("made_for", nullable=True),  # the day, as its start in UTC, where the id is one that a schedule would make
    Index("ix_windows_made_for", "network_id", "made_for"),
    Index("ix_windows_dock", "network_id", "supplier", "dock", "starts"),
    Index("ix_windows_supplier", "network_id", "supplier", "ends"),
    Index("ix_windows_ends", "network_id", "ends"),
)

schedules = _record_table(
    "schedules",
    ["key"],
    _text("key"),
    *columns_of(Schedule, renamed={"from_": "opens", "to": "closes"}),
    Index("ix_schedules_supplier", "network_id", "supplier"),
)

requests = Table(
    "requests",
    metadata,
    _network(),
    _number("serial", primary_key=True),
    _text("key"),
    _text("id"),
    _text("customer"),
    _text("priority"),
    _text("status"),
    _text("content"),  # JSON: the other fields as posted
    _text("reasons"),  # JSON
    _number("created_at"),
    _number("call"),  # tells it from the requests that other calls placed in the same second
    _number("revision"),  # a change to one of its shipments counts
    _number("jobs", server_default="0"),  # what it counts for in a quota
    Index("ix_requests_key", "network_id", "key", unique=True),
    Index("ix_requests_created_at", "network_id", "created_at"),
    Index("ix_requests_revision", "network_id", "revision"),
    Index("ix_requests_status", "network_id", "status", "serial"),
    Index("ix_requests_customer", "network_id", "customer", "status", "serial"),
)

shipments = Table(
    "shipments",
    metadata,
    _network(primary_key=False),
    *columns_of(Booking, renamed={"window": "window_id"}, null_for={"promised_by": NEVER}),
    _number("request_serial"),
    _text("request"),
    _text("customer"),
    PrimaryKeyConstraint("network_id", "serial"),
    Index("ix_shipments_request", "network_id", "request_serial", "serial"),
    Index("ix_shipments_status", "network_id", "status", "serial"),
    Index("ix_shipments_supplier", "network_id", "supplier", "status", "serial"),
    Index("ix_shipments_customer", "network_id", "customer", "status", "serial"),
    Index("ix_shipments_dock_until", "network_id", "dock_until"),
    Index("ix_shipments_window", "network_id", "window_id", "ship_at"),
    Index("ix_shipments_ship_at", "network_id", "status", "ship_at"),
    Index("ix_shipments_shipped_at", "network_id", "shipped_at"),
    Index("ix_shipments_late", "network_id", "late", "status", "promised_by"),
)

movements = Table(
    "movements",
    metadata,
    _network(primary_key=False),
    *columns_of(Movement),
    PrimaryKeyConstraint("network_id", "serial"),
    Index("ix_movements_enterprise", "network_id", "enterprise", "serial"),
    Index("ix_movements_holding", "network_id", "enterprise", "resource", "booked_at", "serial"),
    Index("ix_movements_at", "network_id", "at"),
)

once = Table(
    "once",
    metadata,
    _network(),
    _text("key", primary_key=True),
    _number("subject"),  # the serial of an adjustment's movement, or of the shipment that was undone
)

events = Table(
    "events",
    metadata,
    _network(),
    _number("serial", primary_key=True),  # the event's id: 1, 2, ... with no gaps
    _text("type"),
    _number("at"),
    _number("request_serial"),
    _text("request"),
    _text("audience"),  # the one enterprise whose terminals see it
    _text("data"),  # JSON
    _text("discreet_data", nullable=True),  # what terminals get, where that differs
    Index("ix_events_audience", "network_id", "audience", "serial"),
    Index("ix_events_request", "network_id", "request_serial", "serial"),
)

rounds = Table(
    "rounds",
    metadata,
    _network(),
    _number("serial", primary_key=True),  # the round's id
    _text("status"),
    _text("record"),  # JSON, as the API shows it
)

webhooks = Table(
    "webhooks",
    metadata,
    _network(),
    _text("id", primary_key=True),
    _number("serial"),
    _text("key_id", nullable=True),  # the terminal that made it; revoking that ends it
    _text("enterprise", nullable=True),
    _text("url"),
    _text("secret"),
    _text("types", nullable=True),  # JSON
    _number("created_at"),
    _number("delivered"),  # the id of the last event that is dealt with
    _number("failures"),  # in a row
    _text("last_error", nullable=True),
    _number("retry_at", nullable=True),
)

# PostgreSQL only: the one job of the queue that may plan a network, or send to a webhook.
duties = Table(
    "duties",
    metadata,
    _network(),
    _text("webhook", primary_key=True),  # empty for the network's rounds
    _number("job"),
)

# Running totals for /metrics, of things whose rows do not last.
tallies = Table(
    "tallies",
    metadata,
    _network(),
    _text("name", primary_key=True),
    _text("label", primary_key=True),
    _number("times"),
    Column("seconds", Double, nullable=False),
)
