"""Every (job, supplier) pair that is possible, priced with arrays. `pricing` says the same of one pair."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, repeat
from operator import attrgetter, is_

import numpy as np
from numpy.typing import NDArray

from reallot.domain.network import Lane, Network
from reallot.domain.pricing import COST_LIMIT, EARTH_KM, PICOS_PER_CENT, cost_allowed, cost_of, lane_of_length, route
from reallot.domain.request import Job
from reallot.domain.shipment import Taken
from reallot.domain.situation import Situation
from reallot.domain.units import MICRO, NUMBER_LIMIT
from reallot.planning.arrays import expand, ints, starts
from reallot.planning.shortlist import Holdings, Reach, shortlist
from reallot.solver import Ints
from reallot.solver.problem import MAX_TOTAL

NO_LANE = Lane("", "")
NO_COST = -1
_QUANTITY = attrgetter("quantity")


@dataclass(frozen=True)
class Offers:
    """In order of job. Enterprises are indices into `enterprises`, and a row is one holder's stock of one resource."""

    enterprises: dict[str, int]
    job: Ints
    supplier: Ints
    cost: Ints
    duration: Ints  # 0 for own stock, and for nothing else
    transit: Ints
    first_use: Ints
    use_row: Ints
    use_amount: Ints
    row_capacity: Ints
    fixed_cost: Ints  # in millionths, before rounding
    unit_cost: Ints  # of the job's first line
    chance: NDArray[np.float64] | None = None  # that it is taken; with none, a job's offers are alike
    is_complete: bool = True  # no pair was left off a shortlist

    def only(self, kept: Ints) -> Offers:
        _, uses = expand(self.first_use, kept)
        by_offer = ("job", "supplier", "cost", "duration", "transit", "fixed_cost", "unit_cost")
        return replace(
            self,
            first_use=starts(np.diff(self.first_use)[kept]),
            use_row=self.use_row[uses],
            use_amount=self.use_amount[uses],
            **{name: getattr(self, name)[kept] for name in by_offer},
        )


def find_offers(network: Network, jobs: Sequence[Job], taken: Taken, reach: Sequence[Reach] | None = None) -> Offers:
    """With each job's `reach`, the offers of a large group are a shortlist."""
    priced = _terms(network, jobs, _stocked_pairs(network, jobs, taken, reach))
    return priced.only(np.flatnonzero(priced.cost != NO_COST))


def worth_making(situation: Situation, jobs: Sequence[Job], offers: Offers) -> Offers:
    """Less the whole jobs' offers that are over `max_cost_share`. A promised job may stay with its supplier."""
    network = situation.network
    if network.settings.max_cost_share is None:
        return offers
    allowed = ints(COST_LIMIT if job.request.divide else cost_allowed(network, job.lines) for job in jobs)
    present = ints(offers.enterprises[now.supplier] if (now := situation.standing.get(j.key)) else -1 for j in jobs)
    return offers.only(np.flatnonzero((offers.cost <= allowed[offers.job]) | (offers.supplier == present[offers.job])))


def _stocked_pairs(network: Network, jobs: Sequence[Job], taken: Taken, reach: Sequence[Reach] | None) -> Offers:
    """Pairs whose supplier has enough of every line left; they have no cost or times yet."""
    enterprises = {name: index for index, name in enumerate(network.enterprises)}
    lines = [line for job in jobs for line in job.lines]
    resources = {name: index for index, name in enumerate(dict.fromkeys(line.resource for line in lines))}
    line_resource = ints(resources[line.resource] for line in lines)
    # Repeated lines can add up to more than int64 holds, and to more than any stock.
    line_amount = ints(min(line.quantity, NUMBER_LIMIT * MICRO) for line in lines)
    first_line = starts(ints(len(job.lines) for job in jobs))

    holdings = _holdings(network, resources, enterprises, taken)
    first_row, row_holder, row_capacity = holdings.first, holdings.holder, holdings.spare

    first_resource = line_resource[first_line[:-1]]
    listed = shortlist(network, jobs, reach, first_resource, holdings) if reach else None
    job, holding = listed or expand(first_row, first_resource)
    supplier = row_holder[holding]
    pair, line = expand(first_line, job)
    row = holdings.find(line_resource[line], supplier[pair])
    short = (row < 0) | (row_capacity[row] < line_amount[line])
    enough = np.bincount(pair[short], minlength=len(job)) == 0
    job, supplier, kept = job[enough], supplier[enough], enough[pair]
    first_use, blank = starts(np.diff(first_line)[job]), np.zeros(len(job), np.int64)
    uses = first_use, row[kept], line_amount[line[kept]]
    is_complete = not listed or network.settings.tariff is None
    return Offers(enterprises, job, supplier, blank, blank, blank, *uses, row_capacity, blank, blank, None, is_complete)


def _holdings(network: Network, resources: dict[str, int], enterprises: dict[str, int], taken: Taken) -> Holdings:
    held = [network.stock.get(resource, {}) for resource in resources]
    count = ints(map(len, held))
    holder = ints(map(enterprises.__getitem__, chain.from_iterable(held)))
    items = list(chain.from_iterable(holders.values() for holders in held))
    spare = ints(map(_QUANTITY, items)) - ints(map(attrgetter("keep"), items))
    code = np.repeat(np.arange(len(held)), count) * len(enterprises) + holder
    order = np.argsort(code, kind="stable")
    code, holder, spare = code[order], holder[order], spare[order]
    used = {
        resources[resource] * len(enterprises) + enterprises[name]: amount
        for (name, resource), amount in taken.items()
        if resource in resources and name in held[resources[resource]]
    }
    spare[np.searchsorted(code, ints(used))] -= ints(used.values())
    return Holdings(starts(count), holder, np.maximum(spare, 0), code, len(enterprises))


def _terms(network: Network, jobs: Sequence[Job], pairs: Offers) -> Offers:
    """The pairs with their prices and times. The cost is NO_COST where a pair is impossible."""
    names = list(pairs.enterprises)
    customer = ints(pairs.enterprises[job.request.customer] for job in jobs)[pairs.job]
    codes, way = np.unique(pairs.supplier * len(names) + customer, return_inverse=True)
    lanes = _routes(network, names, *np.divmod(codes, len(names)))
    fixed, unit = (ints(map(attrgetter(field), lanes))[way] for field in ("cost", "unit_cost"))
    closed, by_resource = (np.fromiter(map(attrgetter(field), lanes), bool)[way] for field in ("closed", "unit_costs"))

    quantity = ints([min(sum(map(_QUANTITY, job.lines)), MAX_TOTAL) for job in jobs])[pairs.job]
    fits_int64 = fixed * float(MICRO) + unit * quantity.astype(float) < MAX_TOTAL / 2
    cost = (fixed * MICRO + unit * quantity + PICOS_PER_CENT // 2) // PICOS_PER_CENT
    no_lane = np.fromiter(map(is_, lanes, repeat(NO_LANE)), bool)[way]
    cost[no_lane] = NO_COST
    own_costs = np.fromiter((job.request.costs is not None for job in jobs), bool)[pairs.job]
    for index in np.flatnonzero(~fits_int64 | own_costs | by_resource).tolist():
        lane = None if no_lane[index] else lanes[way[index]]
        job, supplier = jobs[pairs.job[index]], names[pairs.supplier[index]]
        exact = cost_of(job, supplier, lane)
        if (costs := job.request.costs) is not None:
            fixed[index], unit[index] = costs.get(supplier, 0), 0
        elif lane and lane.unit_costs:
            unit[index] = lane.unit_costs.get(job.lines[0].resource, lane.unit_cost)
        cost[index] = NO_COST if exact is None or exact >= COST_LIMIT else exact

    def stated(field: str) -> Ints:
        """The request's, else the lane's, else 0."""
        of_request = ints([seconds or 0 for seconds in map(attrgetter(f"request.{field}"), jobs)])[pairs.job]
        of_lane = ints([seconds or 0 for seconds in map(attrgetter(field), lanes)])[way]
        return np.where(of_request > 0, of_request, of_lane)

    duration, transit = stated("duration"), stated("transit")
    transit = np.where(transit > 0, transit, duration)
    cost[(duration == 0) | closed] = NO_COST
    at_home = pairs.supplier == customer
    cost[at_home] = fixed[at_home] = unit[at_home] = duration[at_home] = transit[at_home] = 0

    choosy = np.fromiter((job.request.supplier is not None or bool(job.rejected_by) for job in jobs), bool)
    for index in np.flatnonzero(choosy[pairs.job]).tolist():
        if not jobs[pairs.job[index]].allows(names[pairs.supplier[index]]):
            cost[index] = NO_COST
    return replace(pairs, cost=cost, duration=duration, transit=transit, fixed_cost=fixed, unit_cost=unit)


def _routes(network: Network, names: list[str], supplier: Ints, customer: Ints) -> list[Lane]:
    """`route` for many pairs: each one's lane, or NO_LANE. The tariff's lanes of one length are one, with no names."""
    named, tariff = np.array(names, object), network.settings.tariff
    lanes = list(map(network.lanes.get, zip(named[supplier], named[customer], strict=True), repeat(NO_LANE)))
    if tariff is None:
        return lanes
    km = _kilometres(network, names, supplier, customer)
    # NumPy and `math` may differ in the last digit, which matters only next to a half.
    is_plain = np.fromiter(map(is_, lanes, repeat(NO_LANE)), bool, len(lanes)) & (np.abs(km % 1 - 0.5) > 1e-6)
    lengths = np.where(is_plain, np.rint(km), -1).astype(np.int64).tolist()
    by_length = {length: lane_of_length(tariff, length, "", "") for length in set(lengths) - {-1}}
    lanes = list(map(by_length.get, lengths, lanes))
    for index in np.flatnonzero(~is_plain & ~np.isnan(km)).tolist():
        if not (lane := lanes[index]).duration or (not lane.transit and tariff.gives_transit):
            lanes[index] = route(network, names[supplier[index]], names[customer[index]]) or NO_LANE
    return lanes


def _kilometres(network: Network, names: list[str], supplier: Ints, customer: Ints) -> NDArray[np.float64]:
    """NaN where either has no coordinates."""
    sites = map(network.enterprises.__getitem__, names)
    lat, lon = np.array([(site.lat, site.lon) for site in sites], float).reshape(-1, 2).T
    p, q, across = np.radians(lat[supplier]), np.radians(lat[customer]), np.radians(lon[customer] - lon[supplier])
    haversine = np.sin((q - p) / 2) ** 2 + np.cos(p) * np.cos(q) * np.sin(across / 2) ** 2
    km: NDArray[np.float64] = 2 * EARTH_KM * np.arcsin(np.sqrt(np.minimum(1.0, haversine)))
    return km
