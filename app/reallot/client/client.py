"""The calls that a terminal makes."""

from __future__ import annotations

import time
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cached_property
from types import NoneType
from typing import Any, Generic, Literal, Self, TypedDict, TypeVar, Unpack
from urllib.parse import quote
from uuid import uuid4

import httpx
from msgspec import Struct

from reallot.client.answers import (
    Adjustment,
    CatalogItem,
    Event,
    Import,
    Movement,
    Pin,
    Priority,
    Quote,
    Request,
    Schedule,
    Shipment,
    Stock,
    Window,
)
from reallot.client.connection import Connection
from reallot.client.exceptions import StillPending
from reallot.client.report import Report

Item = TypeVar("Item")
Quantity = Decimal | int | float | str
Quantities = Mapping[str, Quantity]
LONGEST_HOLD = 30
PAGE_SIZE = 500


class Terms(TypedDict, total=False):
    """A request's optional fields."""

    id: str
    customer: str
    priority: Priority
    deadline: datetime | date
    duration: timedelta | int
    split: bool
    supplier: str
    note: str
    transit: timedelta | int
    not_before: datetime | date
    divide: bool
    max_shipments: int
    to_stock: bool


class ScheduleTerms(TypedDict, total=False):
    """A schedule's optional fields."""

    id: str
    supplier: str
    dock: str
    first: date
    last: date
    closed: Sequence[date]


class ImportOptions(TypedDict, total=False):
    dry_run: bool
    snapshot: bool
    as_of: datetime
    encoding: str
    decimal: Literal["point", "comma"]
    dates: Literal["day-first", "month-first"]


class Page(Struct, Generic[Item]):
    items: list[Item]
    next: str | None


class Client:
    """Acts for the enterprise of a terminal's key. With an operator's key, name the enterprise in each write.

    A call that fails for a passing cause is repeated for up to `retry_for` seconds, and takes effect once.
    """

    def __init__(
        self, url: str, key: str, *, retry_for: float = 60, transport: httpx.BaseTransport | None = None
    ) -> None:
        self._connection = Connection(url, key, retry_for, transport)
        self._call = self._connection.call

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._connection.http.close()

    def place(self, lines: Quantities, *, wait: float = 60, **terms: Unpack[Terms]) -> Request:
        """Returns the request with its shipments, or the reasons why it waits. With `wait=0` it may be `pending`."""
        body, give_up = self._request_body(lines, terms), time.monotonic() + wait
        hold = {"wait": min(wait, LONGEST_HOLD)}
        request = self._call(Request, "POST", "requests", body, query=hold, idempotency_key=uuid4().hex)
        while wait and request.status == "pending":
            if (left := give_up - time.monotonic()) <= 0:
                raise StillPending(request)
            request = self._call(Request, "GET", _path("requests", request.id), query={"wait": min(left, LONGEST_HOLD)})
        return request

    def quote(self, lines: Quantities, **terms: Unpack[Terms]) -> Quote:
        """What such a request would get now. It stores nothing."""
        return self._call(Quote, "POST", "quotes", self._request_body(lines, terms))

    def request(self, id: str) -> Request:
        return self._call(Request, "GET", _path("requests", id))

    def cancel(self, id: str) -> Request:
        return self._call(Request, "POST", f"{_path('requests', id)}/cancel", leads_to=("cancelled",))

    def set_stock(
        self, quantities: Quantities, *, enterprise: str | None = None, as_of: datetime | None = None
    ) -> list[Stock]:
        """Sets how much of each resource is held, reserved goods included. `as_of` is when it was counted."""
        about = {"enterprise": enterprise or self._own_enterprise, **_stated(as_of=as_of)}
        return self._call(list[Stock], "PUT", "stock", [about | line for line in _lines(quantities)])

    def change_stock(
        self,
        resource: str,
        *,
        quantity: Quantity | None = None,
        keep: Quantity | None = None,
        as_of: datetime | None = None,
        enterprise: str | None = None,
    ) -> Stock:
        """What is not stated stays as it is."""
        body = _stated(quantity=quantity, keep=keep, as_of=as_of)
        return self._call(Stock, "PATCH", self._stock_path(enterprise, resource), body)

    def remove_stock(self, resource: str, *, enterprise: str | None = None) -> None:
        self._call(NoneType, "DELETE", self._stock_path(enterprise, resource))

    def adjust_stock(
        self,
        resource: str,
        change: Quantity,
        *,
        id: str | None = None,
        note: str | None = None,
        enterprise: str | None = None,
    ) -> Adjustment:
        """Adds, or takes away. Give an `id` of your own if the call may be made again, as after a crash."""
        holding = {"enterprise": enterprise or self._own_enterprise, "resource": resource}
        body = {"id": id or uuid4().hex, **holding, "change": change, "note": note}
        return self._call(Adjustment, "POST", "stock/adjustments", body)

    def add_window(
        self, start: datetime, end: datetime, *, dock: str = "main", id: str | None = None, supplier: str | None = None
    ) -> Window:
        body = {"id": id, "supplier": supplier or self._own_enterprise, "start": start, "end": end, "dock": dock}
        return self._call(Window, "POST", "windows", body, idempotency_key=uuid4().hex)

    def withdraw_window(self, id: str) -> None:
        """A stated window, or one that a schedule makes."""
        self._call(NoneType, "DELETE", _path("windows", id))

    def add_schedule(self, days: str | Sequence[str], from_: str, to: str, **terms: Unpack[ScheduleTerms]) -> Schedule:
        """Weekly hours that make windows for ever, as in `add_schedule("mon-fri", "08:00", "17:00")`."""
        supplier = terms.get("supplier") or self._own_enterprise
        body = {**terms, "supplier": supplier, "days": days, "from": from_, "to": to}
        return self._call(Schedule, "POST", "schedules", body, idempotency_key=uuid4().hex)

    def remove_schedule(self, id: str) -> None:
        self._call(NoneType, "DELETE", _path("schedules", id))

    def ship(
        self,
        shipment_id: str,
        lines: Quantities | None = None,
        *,
        at: datetime | None = None,
        supplier: str | None = None,
    ) -> Shipment:
        """`lines` are what left, if not all did. The rest is planned again."""
        body = _stated(lines=None if lines is None else _lines(lines), at=at, supplier=supplier)
        return self._step(shipment_id, "ship", "shipped", "delivered", body=body)

    def deliver(
        self,
        shipment_id: str,
        lines: Quantities | None = None,
        *,
        at: datetime | None = None,
        note: str | None = None,
        reorder: bool = False,
    ) -> Shipment:
        """`lines` are what arrived, if not all did. With `reorder`, what is missing is planned again."""
        body = _stated(lines=None if lines is None else _lines(lines), at=at, note=note, reorder=reorder or None)
        return self._step(shipment_id, "deliver", "delivered", body=body)

    def undo(self, shipment_id: str) -> Shipment:
        """One step back from `delivered` or `shipped`, stock included."""
        return self._call(Shipment, "POST", f"{_path('shipments', shipment_id)}/undo", idempotency_key=uuid4().hex)

    def reject(self, shipment_id: str) -> Shipment:
        return self._step(shipment_id, "reject", "rejected")

    def pin(
        self, shipment_id: str, *, supplier: str | None = None, window: str | None = None, dry_run: bool = False
    ) -> Pin:
        """For operators: puts it there, or holds it where it is, until `unpin`. A dry run only gives the cost."""
        path, body = f"{_path('shipments', shipment_id)}/pin", _stated(supplier=supplier, window=window)
        return self._call(Pin, "POST", path, body, query={"dry_run": dry_run})

    def unpin(self, shipment_id: str) -> Shipment:
        return self._step(shipment_id, "unpin")

    def requests(self, *statuses: str, customer: str | None = None) -> Iterator[Request]:
        return self._all(Page[Request], "requests", status=statuses, customer=customer)

    def shipments(self, *statuses: str, supplier: str | None = None, customer: str | None = None) -> Iterator[Shipment]:
        return self._all(Page[Shipment], "shipments", status=statuses, supplier=supplier, customer=customer)

    def stock(self, *, enterprise: str | None = None) -> Iterator[Stock]:
        return self._all(Page[Stock], "stock", enterprise=enterprise)

    def movements(
        self,
        *kinds: str,
        enterprise: str | None = None,
        resource: str | None = None,
        from_: datetime | date | None = None,
        to: datetime | date | None = None,
    ) -> Iterator[Movement]:
        """Every change to stock, in the order of booking."""
        span = {name: bound.isoformat() for name, bound in (("from", from_), ("to", to)) if bound}
        return self._all(Page[Movement], "movements", kind=kinds, enterprise=enterprise, resource=resource, **span)

    def catalog(self, search: str = "") -> Iterator[CatalogItem]:
        """What the group can spare."""
        return self._all(Page[CatalogItem], "catalog", search=search)

    def report(self, from_: datetime | date | None = None, to: datetime | date | None = None) -> Report:
        """Of the last 30 days, unless a period is given."""
        span = {name: bound.isoformat() for name, bound in (("from", from_), ("to", to)) if bound}
        return self._call(Report, "GET", "report", query=span)

    def windows(self, *, supplier: str | None = None) -> Iterator[Window]:
        return self._all(Page[Window], "windows", supplier=supplier)

    def schedules(self, *, supplier: str | None = None) -> Iterator[Schedule]:
        return self._all(Page[Schedule], "schedules", supplier=supplier)

    def import_table(
        self, table: str, file: bytes, *, columns: Mapping[str, str] | None = None, **options: Unpack[ImportOptions]
    ) -> Import:
        """`file` is the content of a CSV file or a workbook. `columns` is like `{"SKU": "resource", "Phone": "-"}`."""
        query = {name: value.isoformat() if isinstance(value, datetime) else value for name, value in options.items()}
        query["columns"] = [f"{heading}={column}" for heading, column in (columns or {}).items()]
        return self._call(Import, "POST", _path("imports", table), file, query=query, idempotency_key=uuid4().hex)

    def export_table(self, table: str, *statuses: str, format: Literal["csv", "xlsx"] = "csv") -> bytes:
        return self._call(bytes, "GET", _path("exports", table), query={"format": format, "status": statuses})

    def follow(self, *types: str, after: int = 0) -> Iterator[Event]:
        """Each event with a greater id, once and in order. It never ends, and reconnects for as long as it takes."""
        return self._connection.follow(after, {"type": types})

    @cached_property
    def _own_enterprise(self) -> str:
        enterprise: str | None = self._call(dict[str, Any], "GET", "me")["enterprise"]
        if enterprise is None:
            raise ValueError("an operator's key acts for no enterprise; name the customer, supplier or enterprise")
        return enterprise

    def _request_body(self, lines: Quantities, terms: Terms) -> dict[str, Any]:
        return {**terms, "customer": terms.get("customer") or self._own_enterprise, "lines": _lines(lines)}

    def _step(self, shipment_id: str, action: str, *leads_to: str, body: object = None) -> Shipment:
        path = f"{_path('shipments', shipment_id)}/{action}"
        return self._call(Shipment, "POST", path, body or None, leads_to=leads_to)

    def _stock_path(self, enterprise: str | None, resource: str) -> str:
        return _path(_path("stock", enterprise or self._own_enterprise), resource)

    def _all(self, kind: type[Page[Item]], path: str, /, **filters: object) -> Iterator[Item]:
        query = {name: value for name, value in filters.items() if value is not None} | {"limit": PAGE_SIZE}
        while True:
            page = self._call(kind, "GET", path, query=query)
            yield from page.items
            if page.next is None:
                return
            query["cursor"] = page.next


def _stated(**fields: object) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def _lines(quantities: Quantities) -> list[dict[str, Any]]:
    return [{"resource": resource, "quantity": quantity} for resource, quantity in quantities.items()]


def _path(collection: str, id: str) -> str:
    """Dots are escaped too, or the id `..` would be read as a step up."""
    return f"{collection}/{quote(id, safe='').replace('.', '%2E')}"
