"""What the server answers. Fields that a newer server adds are ignored."""

from __future__ import annotations

from datetime import date, datetime
from decimal import Decimal
from typing import Any, Literal

from msgspec import Struct, field

Priority = Literal["urgent", "normal", "low"]


class Line(Struct, frozen=True):
    resource: str
    quantity: Decimal


class Reason(Struct, frozen=True):
    code: str
    message: str
    resource: str | None = None


class AtTheDock(Struct, frozen=True, kw_only=True):
    """Keyword-only, so that the fields of the first release keep their positions."""

    dock: str | None = None
    dock_until: datetime | None = None
    transit: int | None = None


class Option(AtTheDock, frozen=True):
    supplier: str
    window: str | None
    cost: Decimal
    ship_at: datetime
    arrive_at: datetime
    promised_by: datetime | None
    lines: tuple[Line, ...]


class Party(Struct, frozen=True):
    name: str | None = None
    address: str | None = None
    contact: str | None = None


class Shipment(Option, frozen=True):
    id: str
    status: str
    request: str
    customer: str
    pinned: bool = False
    planned: tuple[Line, ...] | None = None
    received: tuple[Line, ...] | None = None
    shipped_at: datetime | None = None
    delivered_at: datetime | None = None
    late: bool = False
    reordered: bool = False
    delivery_note: str | None = None
    supplier_details: Party = Party()
    customer_details: Party = Party()
    note: str | None = None
    priority: Priority | None = None


class Pin(Shipment, frozen=True, kw_only=True):
    """A pinned shipment, and what its new place adds to the plan."""

    extra_cost: Decimal
    extra_delay: int
    retimed: int
    dry_run: bool


class Divided(Struct, frozen=True):
    """Shipments that together serve a request, as far as it can be served."""

    shipments: tuple[Option, ...]
    cost: Decimal
    reasons: tuple[Reason, ...]


class Quote(Struct, frozen=True):
    options: tuple[Option, ...]
    reasons: tuple[Reason, ...]
    divided: Divided | None = None


class Request(Struct, frozen=True):
    id: str
    customer: str
    lines: tuple[Line, ...]
    priority: Priority
    split: bool
    created_at: datetime
    status: str
    shipments: tuple[Shipment, ...]
    reasons: tuple[Reason, ...]
    duration: int | None = None
    deadline: datetime | None = None
    supplier: str | None = None
    note: str | None = None
    transit: int | None = None
    not_before: datetime | None = None
    divide: bool = False
    max_shipments: int = 5
    to_stock: bool = False


class Stock(Struct, frozen=True):
    enterprise: str
    resource: str
    quantity: Decimal
    reserved: Decimal
    available: Decimal
    keep: Decimal = Decimal(0)


class Movement(Struct, frozen=True, kw_only=True):
    id: int
    enterprise: str
    resource: str
    kind: str
    change: Decimal
    quantity: Decimal
    at: datetime
    booked_at: datetime
    shipment: str | None
    request: str | None
    adjustment: str | None
    note: str | None


class Adjustment(Struct, frozen=True, kw_only=True):
    id: str
    enterprise: str
    resource: str
    change: Decimal
    note: str | None
    quantity: Decimal
    at: datetime


class CatalogItem(Struct, frozen=True):
    resource: str
    name: str | None = None
    unit: str | None = None
    pack: Decimal | None = None
    available: Decimal | None = None


class Window(Struct, frozen=True):
    id: str
    supplier: str
    start: datetime
    end: datetime
    dock: str


class Schedule(Struct, frozen=True, kw_only=True):
    id: str
    supplier: str | None = None
    dock: str
    days: tuple[str, ...]
    from_: str = field(name="from")
    to: str
    first: date | None = None
    last: date | None = None
    closed: tuple[date, ...] = ()


class Import(Struct, frozen=True):
    """Only a dry run has the last four."""

    table: str
    rows: int
    records: int
    dry_run: bool
    notes: tuple[str, ...]
    columns: tuple[dict[str, Any], ...] = ()
    fields: tuple[dict[str, Any], ...] = ()
    changes: dict[str, Any] | None = None
    broken_promises: tuple[dict[str, str], ...] = ()


class Event(Struct, frozen=True):
    id: int
    type: str
    at: datetime
    request: str
    data: dict[str, Any]
