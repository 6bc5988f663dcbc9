"""Records and plans as users read them: plain values with exact decimals, ready for `dump_json`.

A record's view leaves out what is unset, and reads back as the same record.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from reallot.domain.calendar import docks
from reallot.domain.network import Enterprise, Lane, Stock
from reallot.domain.reasons import Reason
from reallot.domain.request import WHOLE, Job, Line, Request
from reallot.domain.scenario import Scenario
from reallot.domain.settings import Rate, Settings
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import format_time, from_cents, from_micros
from reallot.domain.window import Window
from reallot.planning.optimise import Objective, Plan

View = dict[str, Any]


def _stated(**fields: Any) -> View:
    return {name: value for name, value in fields.items() if value is not None}


def _prices(prices: Mapping[str, int] | None) -> View | None:
    return None if prices is None else {name: from_micros(price) for name, price in prices.items()}


def lines_view(lines: Iterable[Line]) -> list[View]:
    return [{"resource": resource, "quantity": from_micros(quantity)} for resource, quantity in lines]


def enterprise_view(record: Enterprise) -> View:
    return _stated(id=record.id, name=record.name, lat=record.lat, lon=record.lon, timezone=record.timezone)


def stock_view(record: Stock) -> View:
    return {"enterprise": record.enterprise, "resource": record.resource, "quantity": from_micros(record.quantity)}


def lane_view(record: Lane) -> View:
    return _stated(
        supplier=record.supplier,
        customer=record.customer,
        cost=from_micros(record.cost),
        unit_cost=from_micros(record.unit_cost),
        unit_costs=_prices(record.unit_costs),
        duration=record.duration,
        closed=record.closed,
    )


def window_view(record: Window) -> View:
    start, end = format_time(record.start), format_time(record.end)
    return {"id": record.id, "supplier": record.supplier, "start": start, "end": end, "dock": record.dock}


def request_view(record: Request) -> View:
    return _stated(
        id=record.id,
        customer=record.customer,
        lines=lines_view(record.lines),
        duration=record.duration,
        priority=record.priority,
        deadline=None if record.deadline is None else format_time(record.deadline),
        split=record.split,
        supplier=record.supplier,
        costs=_prices(record.costs),
        note=record.note,
    )


def settings_view(record: Settings) -> View:
    def rate(r: Rate) -> View:
        prices = {name: from_micros(getattr(r, name)) for name in ("speed_kmh", "cost", "km_cost")}
        return prices | {"handling": r.handling}

    tariff = record.tariff
    return {
        "lookahead": record.lookahead,
        "patience": record.patience,
        "delay_cost": None if record.delay_cost is None else from_micros(record.delay_cost),
        "tariff": tariff
        and {"near_km": from_micros(tariff.near_km), "near": rate(tariff.near), "remote": rate(tariff.remote)},
        "freeze": record.freeze,
        "move_cost": from_micros(record.move_cost),
        "time_limit": record.time_limit,
        "keep_rounds": record.keep_rounds,
    }


def scenario_view(scenario: Scenario) -> View:
    return _stated(
        now=format_time(scenario.now),
        settings=scenario.settings and settings_view(scenario.settings),
        enterprises=[enterprise_view(record) for record in scenario.enterprises],
        stock=[stock_view(record) for record in scenario.stock],
        lanes=[lane_view(record) for record in scenario.lanes],
        windows=[window_view(record) for record in scenario.windows],
        requests=[request_view(record) for record in scenario.requests],
    )


def objective_view(objective: Objective) -> View:
    unserved = {"urgent": objective.urgent, "normal": objective.normal, "low": objective.low}
    return {"unserved": unserved, "delay": objective.delay, "cost": from_cents(objective.cost)}


def shipment_view(shipment: Shipment, interval: int | None, position: int | None) -> View:
    return {
        "supplier": shipment.supplier,
        "window": shipment.window,
        "interval": interval,
        "position": position,
        "cost": from_cents(shipment.cost),
        "ship_at": format_time(shipment.ship_at),
        "arrive_at": format_time(shipment.arrive_at),
        "lines": lines_view(shipment.job.lines),
    }


def reason_view(part: str, reason: Reason, *, discreet: bool = False) -> View:
    """`resource` says which line of a split request is meant."""
    message = reason.discreet if discreet else reason.message
    return _stated(code=reason.code, message=message, resource=None if part == WHOLE else part)


def summary_view(status: str, engine: str, seconds: float, objective: Objective, cost_bound: int | None) -> View:
    return {
        "status": status,
        "engine": engine,
        "seconds": round(seconds, 4),
        "objective": objective_view(objective),
        "cost_bound": None if cost_bound is None else from_cents(cost_bound),
    }


def planned_status(served: int, jobs: int) -> str:
    return "assigned" if served == jobs else "partial" if served else "waiting"


def plan_view(situation: Situation, plan: Plan) -> View:
    intervals = {w.id: n for row in docks(situation.network.windows.values()) for n, w in enumerate(row, 1)}
    positions, counts = {}, defaultdict[str, int](int)
    for shipment in sorted(plan.shipments.values(), key=lambda shipment: shipment.ship_at):
        if shipment.window is not None:
            counts[shipment.window] += 1
            positions[shipment.job.key] = counts[shipment.window]

    def request(name: str, jobs: Sequence[Job]) -> View:
        sent = [plan.shipments[job.key] for job in jobs if job.key in plan.shipments]
        return {
            "id": name,
            "status": planned_status(len(sent), len(jobs)),
            "shipments": [shipment_view(s, intervals.get(s.window or ""), positions.get(s.job.key)) for s in sent],
            "reasons": [reason_view(job.key[1], plan.reasons[job.key]) for job in jobs if job.key in plan.reasons],
        }

    by_request = defaultdict(list)
    for job in situation.jobs:
        by_request[job.request.id].append(job)
    summary = summary_view(plan.status, plan.engine, plan.seconds, plan.objective, plan.cost_bound)
    return summary | {"requests": [request(name, jobs) for name, jobs in by_request.items()]}
