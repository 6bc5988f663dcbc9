"""The report. Its `definitions` say what each figure means."""

from __future__ import annotations

from datetime import date, datetime
from decimal import Decimal

from msgspec import Struct, field


class TransportFigures(Struct, frozen=True):
    shipments: int
    on_time: int
    late: int
    on_time_rate: float | None
    transport_cost: Decimal
    value_moved: Decimal
    unvalued_lines: int


class Figures(TransportFigures, frozen=True):
    requests: int
    cancelled: int
    lines: int
    fill_rate: float | None
    promised_rate: float | None
    short_lines: int
    short_value: Decimal


class DayFigures(Figures, frozen=True):
    day: date


class TotalFigures(Figures, frozen=True):
    idle_holdings: int
    idle_value: Decimal


class EnterpriseFigures(TotalFigures, frozen=True):
    enterprise: str
    name: str | None
    as_supplier: TransportFigures


class ResourceFigures(TotalFigures, frozen=True):
    resource: str
    name: str | None
    unit: str | None
    asked: Decimal
    filled: Decimal
    promised: Decimal
    short: Decimal
    moved: Decimal
    idle: Decimal


class Report(Struct, frozen=True, kw_only=True):
    from_: datetime = field(name="from")
    to: datetime
    timezone: str
    currency: str | None
    total: TotalFigures
    by_day: tuple[DayFigures, ...]
    by_enterprise: tuple[EnterpriseFigures, ...]
    by_resource: tuple[ResourceFigures, ...]
    definitions: dict[str, str]
