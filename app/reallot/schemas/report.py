"""The report as users read it. Each figure is defined here, once, for OpenAPI and for the answer's `definitions`."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Decimal
from typing import Annotated, Any, get_type_hints

from typing_extensions import TypedDict

from reallot.domain import report
from reallot.domain.network import Enterprise
from reallot.domain.period import Period
from reallot.domain.resource import Resource
from reallot.domain.units import MICRO, MICROS_PER_CENT, Cents, Micros, format_time, from_cents, from_micros
from reallot.schemas.forms import Date, Number, Timestamp, about

RATE_DIGITS = 4


class DemandFigures(TypedDict):
    requests: Annotated[int, about("The requests that were placed in the period, cancelled ones included.")]
    cancelled: Annotated[int, about("Those requests that were cancelled. They count in no rate, and not as short.")]
    lines: Annotated[int, about("The lines of those requests that were not cancelled: one for each resource.")]
    fill_rate: Annotated[
        float | None,
        about("The share of a line that has been shipped so far, less what did not arrive, averaged over those lines."),
    ]
    promised_rate: Annotated[
        float | None, about("The share of a line that is promised and has not left, averaged over those lines.")
    ]
    short_lines: Annotated[int, about("Those lines of which some part is neither filled nor promised.")]
    short_value: Annotated[Number, about("What those missing parts are worth, at each resource's present `value`.")]


class TransportFigures(TypedDict):
    shipments: Annotated[int, about("The shipments that left in the period. An enterprise's own stock is not one.")]
    on_time: Annotated[int, about("Those shipments that were delivered by the time promised.")]
    late: Annotated[int, about("Those shipments that were delivered later, or are still on the road past that time.")]
    on_time_rate: Annotated[
        float | None, about("The shipments that were on time, as a share of those that were on time or late.")
    ]
    transport_cost: Annotated[
        Number, about("What those shipments cost. A shipment's resources share its cost in equal parts.")
    ]
    value_moved: Annotated[Number, about("What those shipments carried, at each resource's present `value`.")]
    unvalued_lines: Annotated[int, about("Their lines whose resource has no `value`, and so adds nothing to it.")]


class IdleFigures(TypedDict):
    idle_holdings: Annotated[
        int, about("The stock records that had goods to spare at the period's end, and shipped none in the period.")
    ]
    idle_value: Annotated[Number, about("What those spare goods are worth, at each resource's present `value`.")]


class QuantityFigures(TypedDict):
    asked: Annotated[Number, about("The quantity in the lines of the requests that were placed and not cancelled.")]
    filled: Annotated[Number, about("How much of it has been shipped so far, less what did not arrive.")]
    promised: Annotated[Number, about("How much of it is promised and has not left.")]
    short: Annotated[Number, about("How much of it is neither filled nor promised.")]
    moved: Annotated[Number, about("The quantity in the shipments that left in the period.")]
    idle: Annotated[Number, about("The spare quantity in the stock records that stood idle.")]


class TotalFigures(DemandFigures, TransportFigures, IdleFigures):
    pass


class DayFigures(DemandFigures, TransportFigures):
    day: Date


class EnterpriseFigures(TotalFigures):
    """Its requests, the shipments that came to it, and its stock."""

    enterprise: str
    name: str | None
    as_supplier: Annotated[TransportFigures, about("The same figures, of the shipments that the enterprise sent.")]


class ResourceFigures(TotalFigures, QuantityFigures):
    resource: str
    name: str | None
    unit: str | None


_From = TypedDict("_From", {"from": Timestamp})


class Report(_From):
    to: Annotated[Timestamp, about("The first moment after the period.")]
    timezone: Annotated[str, about("The zone in which dates were read and days are counted.")]
    currency: str | None
    total: TotalFigures
    by_day: Annotated[list[DayFigures], about("Only the days on which a request was placed or a shipment left.")]
    by_enterprise: list[EnterpriseFigures]
    by_resource: list[ResourceFigures]
    definitions: Annotated[dict[str, str], about("What each figure means.")]


def _described(form: Any) -> dict[str, str]:
    hints = get_type_hints(form, include_extras=True)
    return {name: hint.__metadata__[-1].description for name, hint in hints.items() if hasattr(hint, "__metadata__")}


DEFINITIONS = _described(ResourceFigures) | _described(EnterpriseFigures)


def report_form(
    sums: report.Report,
    period: Period,
    timezone: str,
    currency: str | None,
    enterprises: Mapping[str, Enterprise],
    resources: Mapping[str, Resource],
) -> Report:
    """An enterprise or a resource that has been removed keeps its row, with no name."""

    def of_enterprise(name: str) -> EnterpriseFigures:
        title, sent = enterprises.get(name, Enterprise(name)).name, _transport(sums.by_supplier[name])
        return {"enterprise": name, "name": title, **_total(sums.by_enterprise[name]), "as_supplier": sent}

    def of_resource(name: str) -> ResourceFigures:
        record, figures, amounts = resources.get(name, Resource(name)), sums.by_resource[name], sums.quantities[name]
        return {"resource": name, "name": record.name, "unit": record.unit, **_total(figures), **_quantities(amounts)}

    return {
        "from": format_time(period.start),
        "to": format_time(period.end),
        "timezone": timezone,
        "currency": currency,
        "total": _total(sums.total),
        "by_day": [
            {"day": day.isoformat(), **_demand(figures.demand), **_transport(figures.transport)}
            for day, figures in sorted(sums.by_day.items())
        ],
        "by_enterprise": list(map(of_enterprise, sorted(sums.by_enterprise.keys() | sums.by_supplier.keys()))),
        "by_resource": list(map(of_resource, sorted(sums.by_resource))),
        "definitions": DEFINITIONS,
    }


def _total(sums: report.Sums) -> TotalFigures:
    idle: IdleFigures = {"idle_holdings": sums.idle.holdings, "idle_value": _money(sums.idle.value)}
    return {**_demand(sums.demand), **_transport(sums.transport), **idle}


def _demand(sums: report.Demand) -> DemandFigures:
    return {
        "requests": sums.requests,
        "cancelled": sums.cancelled,
        "lines": sums.lines,
        "fill_rate": _rate(sums.filled_shares, sums.lines),
        "promised_rate": _rate(sums.promised_shares, sums.lines),
        "short_lines": sums.short_lines,
        "short_value": _money(sums.short_value),
    }


def _transport(sums: report.Transport) -> TransportFigures:
    return {
        "shipments": sums.shipments,
        "on_time": sums.on_time,
        "late": sums.late,
        "on_time_rate": _rate(sums.on_time, sums.on_time + sums.late),
        "transport_cost": from_cents(Cents(sums.cost)),
        "value_moved": _money(sums.value),
        "unvalued_lines": sums.unvalued_lines,
    }


def _quantities(sums: report.Quantities) -> QuantityFigures:
    return {
        "asked": from_micros(Micros(sums.asked)),
        "filled": from_micros(Micros(sums.filled)),
        "promised": from_micros(Micros(sums.promised)),
        "short": from_micros(Micros(sums.asked - sums.filled - sums.promised)),
        "moved": from_micros(Micros(sums.moved)),
        "idle": from_micros(Micros(sums.idle)),
    }


def _rate(part: float, whole: int) -> float | None:
    return round(part / whole, RATE_DIGITS) if whole else None


def _money(value: int) -> Decimal:
    """From a quantity times a price, both in millionths. Half a cent rounds up."""
    cent = MICRO * MICROS_PER_CENT
    return from_cents(Cents((value + cent // 2) // cent))
