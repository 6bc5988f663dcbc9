"""The cost and the times of one job from one supplier."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable
from dataclasses import replace

from reallot.domain.network import Lane, Network
from reallot.domain.request import Job, Line, Request
from reallot.domain.settings import Tariff, Trip
from reallot.domain.shipment import OWN_STOCK, Taken, Terms
from reallot.domain.units import MICRO, MICROS_PER_CENT, NUMBER_LIMIT, Cents, Micros, Seconds

EARTH_KM = 6371.0
FURTHEST_KM = math.ceil(math.pi * EARTH_KM)
SHORTEST_TRIP = 60
LEGS_AT_THE_DOCK: dict[Trip, int] = {"one_way": 1, "round_trip": 2, "carrier": 0}  # how many drives keep it busy
COST_LIMIT = 100 * NUMBER_LIMIT  # in cents
PICOS_PER_CENT = MICRO * MICROS_PER_CENT  # a quantity times a price is in millionths of millionths


def holds(network: Network, job: Job, supplier: str, taken: Taken | None = None) -> bool:
    for resource, quantity in job.lines:
        if network.spare(supplier, resource) - (taken[supplier, resource] if taken else 0) < quantity:
            return False
    return True


def stocked_suppliers(network: Network, job: Job) -> list[str]:
    holders = network.stock.get(job.lines[0].resource, ())
    return [supplier for supplier in holders if job.allows(supplier) and holds(network, job, supplier)]


def tariff_lane(network: Network, supplier: str, customer: str) -> Lane | None:
    tariff, here, there = network.settings.tariff, network.enterprises[supplier], network.enterprises[customer]
    if tariff is None or here.lat is None or here.lon is None or there.lat is None or there.lon is None:
        return None
    p, q, across = math.radians(here.lat), math.radians(there.lat), math.radians(there.lon - here.lon)
    haversine = math.sin((q - p) / 2) ** 2 + math.cos(p) * math.cos(q) * math.sin(across / 2) ** 2
    return lane_of_length(tariff, round(2 * EARTH_KM * math.asin(math.sqrt(min(1.0, haversine)))), supplier, customer)


def lane_of_length(tariff: Tariff, km: int, supplier: str, customer: str) -> Lane:
    rate = tariff.near if km * MICRO <= tariff.near_km else tariff.remote
    drive = 60 * -(-60 * km * MICRO // rate.speed_kmh)
    duration = Seconds(max(SHORTEST_TRIP, rate.handling + LEGS_AT_THE_DOCK[rate.trip] * drive))
    transit = None if rate.trip == "one_way" else Seconds(max(SHORTEST_TRIP, rate.handling + drive))
    return Lane(supplier, customer, cost=Micros(rate.cost + rate.km_cost * km), duration=duration, transit=transit)


def route(network: Network, supplier: str, customer: str) -> Lane | None:
    """The stated lane, with the tariff's times where it has none; or else the tariff's lane."""
    lane, tariff = network.lanes.get((supplier, customer)), network.settings.tariff
    if tariff is None or (lane is not None and lane.duration and (lane.transit or not tariff.gives_transit)):
        return lane
    by_tariff = tariff_lane(network, supplier, customer)
    if lane is None or by_tariff is None:
        return lane or by_tariff
    return replace(lane, duration=lane.duration or by_tariff.duration, transit=lane.transit or by_tariff.transit)


def cost_of(job: Job, supplier: str, lane: Lane | None) -> Cents | None:
    if (costs := job.request.costs) is not None:
        if supplier not in costs:
            return None
        picos = costs[supplier] * MICRO
    elif lane is None:
        return None
    else:
        picos = lane.cost * MICRO
        for resource, quantity in job.lines:
            picos += quantity * (lane.unit_costs.get(resource, lane.unit_cost) if lane.unit_costs else lane.unit_cost)
    return Cents((picos + PICOS_PER_CENT // 2) // PICOS_PER_CENT)


def terms(network: Network, job: Job, supplier: str) -> Terms | None:
    """None where the pair is impossible, whatever the supplier holds."""
    customer = job.request.customer
    if supplier == customer:
        return OWN_STOCK
    lane, request = route(network, supplier, customer), job.request
    cost, duration = cost_of(job, supplier, lane), request.duration or (lane and lane.duration)
    if (lane and lane.closed) or cost is None or cost >= COST_LIMIT or not duration:
        return None
    return Terms(cost, duration, request.transit or (lane and lane.transit) or duration)


def cost_allowed(network: Network, lines: Iterable[Line]) -> int:
    """In cents, the most that a shipment of these lines may cost. A resource with no value lifts the bound."""
    if (share := network.settings.max_cost_share) is None:
        return COST_LIMIT
    worth = 0
    for name, quantity in lines:
        if (resource := network.resources.get(name)) is None or resource.value is None:
            return COST_LIMIT
        worth += resource.value * quantity
    return min(COST_LIMIT, share * worth // (PICOS_PER_CENT * MICRO))


def is_worth(network: Network, lines: Iterable[Line], cost: Cents) -> bool:
    return cost <= cost_allowed(network, lines)


def too_dear(network: Network, job: Job) -> str | None:
    """A supplier that could send the job, at a cost past the limit on numbers."""
    customer = job.request.customer
    for supplier in stocked_suppliers(network, job):
        lane = route(network, supplier, customer)
        if supplier != customer and not (lane and lane.closed) and (cost_of(job, supplier, lane) or 0) >= COST_LIMIT:
            return supplier
    return None


def dearest_prices(lanes: Collection[Lane], tariff: Tariff | None) -> tuple[int, int]:
    """No shipment costs more than the first figure, plus the second for each unit."""
    by_tariff = [rate.cost + rate.km_cost * FURTHEST_KM for rate in (tariff.near, tariff.remote)] if tariff else []
    by_resource = [price for lane in lanes if lane.unit_costs for price in lane.unit_costs.values()]
    return max([0, *by_tariff, *(lane.cost for lane in lanes)]), max(
        [0, *by_resource, *(lane.unit_cost for lane in lanes)]
    )


def may_be_too_dear(request: Request, cost: int, unit_cost: int) -> bool:
    """A quick test against `dearest_prices`, which nearly every request passes."""
    stated = max(request.costs.values()) if request.costs else 0
    picos = max(stated, cost) * MICRO + unit_cost * sum(line.quantity for line in request.lines)
    return picos >= (COST_LIMIT - 1) * PICOS_PER_CENT
