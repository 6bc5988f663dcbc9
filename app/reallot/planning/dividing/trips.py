"""From claims and carriers to the sourcing solver's Problem.

A trip is a carrier's offer from one supplier. The 0-1 model of those offers says in which slots each could go.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from reallot.domain.pricing import COST_LIMIT, is_worth
from reallot.domain.request import PRIORITIES, JobKey
from reallot.domain.shipment import Shipment, stock_taken
from reallot.domain.situation import Situation
from reallot.domain.units import MICROS_PER_CENT, NEVER
from reallot.planning.arrays import expand, ints, starts
from reallot.planning.dividing.claims import PROMISED, Demand
from reallot.planning.formulation import LEFT_OUT, Flags, Model, build_model
from reallot.planning.offers import Offers, find_offers, worth_making
from reallot.planning.shortlist import Reach
from reallot.solver import NO_SLOT, Ints
from reallot.solver.first_fit import OPEN
from reallot.solver.sourcing import Arcs, Flows, Lines, Options, Orders, Problem, Trips
from reallot.solver.sourcing.transportation import MAX_AMOUNT, NO_QUOTA, NO_VALUE

CROWDING = 3  # a supplier is expected to get this many times its share, by stock, of the trips that it could make
MOST_DELAY = 2**24  # of one trip, where moves outweigh delay


class Links(NamedTuple):
    """Each way in which a carrier could take a claim from a supplier. Sorted by carrier and supplier."""

    carrier: Ints
    claim: Ints
    offer: Ints  # of the claim's probe
    row: Ints

    def where(self, kept: Flags | Ints) -> Links:
        return Links._make(column[kept] for column in self)


@dataclass(frozen=True)
class TripModel:
    demand: Demand
    model: Model  # its jobs are the carriers
    problem: Problem
    trip_offer: Ints  # by the problem's trip: the model's offer
    model_option: Ints  # by the problem's option
    counted_on: Ints  # the claims that the reserves' quotas take to be served

    def flows_of(self, shipments: Mapping[JobKey, Shipment]) -> Flows:
        """The standing plan as far as it has its places, and these shipments, by carrier, with all its claims."""
        model, problem, chosen = self.model, self.problem, self.model.present.copy()
        first = starts(np.bincount(model.job, minlength=len(model.jobs))).tolist()
        for index, job in enumerate(model.jobs):
            if (shipment := shipments.get(job.key)) is not None:
                own = range(first[index], first[index + 1])
                chosen[index] = next((o for o in own if _is_place_of(model, o, shipment)), chosen[index])
        flows, options = problem.nothing(), np.flatnonzero(np.isin(self.model_option, chosen))
        flows.option[problem.options.trip[options]] = options
        in_full = np.array([not job.request.divide or job.key in shipments for job in model.jobs], bool)
        in_full = in_full[model.offers.job[self.trip_offer[problem.arcs.trip]]]
        amount = np.where(in_full, problem.lines.wanted[problem.arcs.line], problem.arcs.standing)
        return Flows(amount * (flows.option[problem.arcs.trip] >= 0), flows.option)

    def without(self, options: Ints) -> TripModel:
        """Those options fit nowhere."""
        due = self.problem.options.due.copy()
        due[options] = 0
        return replace(self, problem=replace(self.problem, options=self.problem.options._replace(due=due)))


def _is_place_of(model: Model, option: int, shipment: Shipment) -> bool:
    if (slot := model.slot[option]) == NO_SLOT:
        return shipment.window is None and int(model.offer[option]) != LEFT_OUT
    window, opens, end = model.slots[slot]
    return bool(window.id == shipment.window and opens <= shipment.ship_at < end)


def build_trips(
    situation: Situation,
    demand: Demand,
    fixed: Collection[Shipment],
    *,
    spare_windows: int,
    may_stay: Mapping[JobKey, Shipment],
    displaced: Collection[JobKey] = (),
) -> TripModel:
    """Where facts force moves, any promised job may be left out, and each move outweighs all delay."""
    settings, carriers = situation.network.settings, demand.carriers
    probed = find_offers(situation.network, demand.probes, stock_taken(fixed), _reach(situation, demand))
    probed = worth_making(situation, demand.probes, probed)
    lines = _lines(situation, demand)
    links = _links(demand, probed, lines)
    offers, link_offer = _offers(demand, probed, links)
    jobs = [carrier.job for carrier in carriers]
    model = build_model(
        situation,
        jobs,
        fixed,
        may_break=situation.moves_forced,
        may_stay=may_stay,
        spare_windows=spare_windows,
        offers=offers,
    )
    if displaced:
        model = replace(model, present=np.where([job.key in displaced for job in jobs], OPEN, model.present))

    is_calm = situation.moves_forced or situation.holds_still
    options, trip_offer, model_option, slot_length = _options(situation, model, is_calm)
    trip_of = np.full(len(offers.job), -1, np.int64)
    trip_of[trip_offer] = np.arange(len(trip_offer))
    links, arc_trip = links.where(trip_of[link_offer] >= 0), trip_of[link_offer][trip_of[link_offer] >= 0]

    order = ints(carrier.order for carrier in carriers)[offers.job[trip_offer]]
    orders = _orders(demand, fixed)
    trips = Trips(order, offers.fixed_cost[trip_offer], offers.duration[trip_offer])
    quotas, quota_capacity, counted_on = _quotas(situation, demand, np.unique(links.claim), fixed)
    problem = Problem(
        orders,
        lines._replace(quotas=quotas),
        trips,
        options,
        _arcs(situation, demand, probed, links, arc_trip, orders.whole[order[arc_trip]]),
        probed.row_capacity,
        slot_length,
        quota_capacity,
        cost_limit=COST_LIMIT,
        cost_share=settings.max_cost_share,
        delay_cost=None if is_calm else settings.delay_cost,
        change_cost=max(settings.move_cost, _dearest(trips) if is_calm else 0),
    )
    return TripModel(demand, model, problem, trip_offer, model_option, counted_on)


def _reach(situation: Situation, demand: Demand) -> list[Reach]:
    """By probe. Each keeps its order's present suppliers, and a promise that is at stake looks everywhere."""
    present: dict[int, list[str]] = defaultdict(list)
    for carrier in demand.carriers:
        if carrier.earlier:
            present[carrier.order].append(carrier.earlier.supplier)
    return [
        Reach(claim.amount, present.get(claim.order, ()), situation.moves_forced and claim.rank != PROMISED)
        for claim in demand.claims
        if not claim.place
    ]


def _dearest(trips: Trips) -> int:
    return int(trips.fixed_cost.max(initial=0)) + MICROS_PER_CENT


def _orders(demand: Demand, fixed: Collection[Shipment]) -> Orders:
    """The parts that stand may stay, even where `max_shipments` has been lowered since."""
    settled = Counter(s.job.key[0] for s in fixed if s.window is not None)
    standing = Counter(c.order for c in demand.carriers if c.earlier and c.earlier.window is not None)
    limits = (
        max(job.request.max_shipments - settled[job.key[0]], standing[order]) if job.request.divide else 1
        for order, job in enumerate(demand.orders)
    )
    return Orders(np.array([not job.request.divide for job in demand.orders], bool), ints(limits))


def _lines(situation: Situation, demand: Demand) -> Lines:
    claims, is_fair = demand.claims, situation.network.settings.shortage == "fair"
    resources = {name: index for index, name in enumerate(dict.fromkeys(claim.resource for claim in claims))}
    ranks = {rank: index for index, rank in enumerate(sorted({claim.rank for claim in claims}))}
    rows = [(c.order, resources[c.resource], c.amount, c.pack, c.asked, ranks[c.rank]) for c in claims]
    order, resource, wanted, pack, asked, rank = np.array(rows, np.int64).reshape(-1, 6).T.copy()
    fair = np.array([is_fair and claim.job.request.divide and claim.rank != PROMISED for claim in claims], bool)
    return Lines(order, resource, wanted, pack, asked, rank, fair, np.zeros((len(claims), 0), np.int64))


def _own_suppliers(demand: Demand, offers: Offers) -> Ints:
    return ints(offers.enterprises[c.earlier.supplier] if c.earlier else -1 for c in demand.carriers)


def _links(demand: Demand, probed: Offers, lines: Lines) -> Links:
    carriers, count = demand.carriers, len(probed.enterprises)
    carrier, claim, only_from_others = np.array(demand.pairs, np.int64).reshape(-1, 3).T
    first_offer = starts(np.bincount(probed.job, minlength=len(demand.probes)))
    pair, offer = expand(first_offer, ints(c.probe for c in demand.claims)[claim])
    carrier, claim, supplier = carrier[pair], claim[pair], probed.supplier[offer]
    row = probed.use_row[probed.first_use[offer] + ints(c.place for c in demand.claims)[claim]]

    odd_part = lines.wanted % lines.pack
    kept = probed.row_capacity[row] >= np.where(odd_part > 0, odd_part, np.minimum(lines.pack, lines.wanted))[claim]
    is_own = supplier == _own_suppliers(demand, probed)[carrier]
    barred = [index * count + probed.enterprises[name] for index, c in enumerate(carriers) for name in c.barred]
    kept &= ~np.isin(carrier * count + supplier, barred) & ~(is_own & (only_from_others[pair] > 0))
    kept &= is_own | ~np.array([c.only_its_own_supplier for c in carriers], bool)[carrier]
    links = Links(carrier, claim, offer, row).where(kept)
    return links.where(np.argsort((carrier * count + supplier)[kept], kind="stable"))


def _offers(demand: Demand, probed: Offers, links: Links) -> tuple[Offers, Ints]:
    """One for each carrier and supplier, and each link's. Only those of whole jobs draw on stock."""
    supplier = probed.supplier[links.offer]
    is_first = np.diff(links.carrier * len(probed.enterprises) + supplier, prepend=-1) != 0
    link_offer, source = np.cumsum(is_first) - 1, links.offer[is_first]
    whole = np.array([not c.job.request.divide for c in demand.carriers], bool)[links.carrier]
    capacity = probed.row_capacity[links.row].astype(float)
    stock_share = capacity / np.maximum(1, np.bincount(links.claim, capacity))[links.claim]
    offers = Offers(
        probed.enterprises,
        links.carrier[is_first],
        probed.supplier[source],
        probed.cost[source],
        probed.duration[source],
        probed.transit[source],
        first_use=starts(np.bincount(link_offer[whole], minlength=len(source))),
        use_row=links.row[whole],
        use_amount=ints(claim.amount for claim in demand.claims)[links.claim[whole]],
        row_capacity=probed.row_capacity,
        fixed_cost=np.where(whole[is_first], probed.cost[source] * MICROS_PER_CENT, probed.fixed_cost[source]),
        unit_cost=probed.unit_cost[source],
        is_complete=probed.is_complete,
        chance=np.minimum(1, np.bincount(link_offer, np.where(whole, 1, CROWDING) * stock_share, len(source))),
    )
    return offers, link_offer


def _options(situation: Situation, model: Model, is_calm: bool) -> tuple[Options, Ints, Ints, Ints]:
    """The options, each trip's offer, each option's index in the model, and the slots' lengths."""
    settings, chosen = situation.network.settings, np.flatnonzero(~model.left_out)
    offer, slot, due, delay = (column[chosen] for column in (model.offer, model.slot, model.due, model.delay))
    time, moves = model.offers.duration[offer], model.moves[chosen]
    if is_calm:
        delay = np.minimum(delay, MOST_DELAY)
        delay = delay + moves * (1 + delay.max(initial=0) * min(len(model.jobs), 2**10))
    # A part that stays exactly as it is still counts towards `max_shipments`, so it gets a slot of its own.
    stays = np.flatnonzero((slot == NO_SLOT) & (time > 0))
    slot[stays], due[stays] = len(model.slots) + np.arange(len(stays)), time[stays]
    slot_length = np.concatenate([ints(s.end - s.opens for s in model.slots), time[stays]])
    opens = np.concatenate([ints(s.opens for s in model.slots), np.zeros(len(stays) + 1, np.int64)])[slot]
    price = None if is_calm else settings.delay_cost
    worth = delay if price is None else delay * float(price) + moves * float(settings.move_cost)
    best_first = np.lexsort((opens, moves, worth, offer))

    # A trip needs no worse option than one in a slot that has time for all that could go there.
    timed, least_due = slot != NO_SLOT, np.full(len(slot_length) + 1, NEVER, np.int64)
    np.minimum.at(least_due, slot[timed], np.where(model.release[chosen] > 0, 0, due)[timed])
    is_sure = (np.bincount(slot[timed], time[timed], len(least_due)) <= least_due)[slot][best_first]
    sure_before: Ints = np.cumsum(is_sure) - is_sure
    needed: Flags = sure_before == sure_before[np.searchsorted(offer[best_first], offer[best_first])]
    kept = best_first[needed | (~moves & np.isin(chosen, model.present))[best_first]]

    trip_offer, trip = np.unique(offer[kept], return_inverse=True)
    options = Options(trip, slot[kept], due[kept], delay[kept], moves[kept] * settings.move_cost)
    return options, trip_offer, chosen[kept], slot_length


def _arcs(situation: Situation, demand: Demand, probed: Offers, links: Links, trip: Ints, whole: Flags) -> Arcs:
    network, claims = situation.network, demand.claims
    is_own = probed.supplier[links.offer] == _own_suppliers(demand, probed)[links.carrier]
    number = {carrier.job.key: index for index, carrier in enumerate(demand.carriers)}
    is_standing = is_own & (ints(number.get(claim.job.key, -1) for claim in claims)[links.claim] == links.carrier)
    standing = np.where(is_standing & ~whole, ints(claim.amount for claim in claims)[links.claim], 0)
    values = (resource.value if (resource := network.resources.get(claim.resource)) else None for claim in claims)
    value = ints(NO_VALUE if value is None else value for value in values)[links.claim]
    # A promise stands even if a change has left its shipment too dear for what it carries.
    excused = [bool(c.earlier and not is_worth(network, c.job.lines, c.earlier.cost)) for c in demand.carriers]
    value[whole | (is_own & np.array(excused, bool)[links.carrier])] = NO_VALUE
    return Arcs(trip, links.claim, links.row, np.where(whole, 0, probed.unit_cost[links.offer]), value, standing)


def _quotas(
    situation: Situation, demand: Demand, servable: Ints, fixed: Collection[Shipment]
) -> tuple[Ints, Ints, Ints]:
    """As `holding_back.reserve_rows`: each claim's quotas, their capacities, and the claims that they count on."""
    wanting = defaultdict(list)
    for index in servable.tolist() if situation.reserves else ():
        if (claim := demand.claims[index]).earlier is None and claim.resource in situation.reserves:
            wanting[claim.resource].append((PRIORITIES.index(claim.job.request.priority), index, claim.amount))
    quotas = np.full((len(demand.claims), 2 if wanting else 0), NO_QUOTA, np.int64)
    free = situation.unpromised([*fixed, *(carrier.earlier for carrier in demand.carriers if carrier.earlier)])
    capacities: list[int] = []
    counted_on: list[int] = []
    for resource, wants in wanting.items():
        for rank in (1, 2):
            reserve = situation.reserves[resource].from_priority(PRIORITIES[rank])
            room = max(0, free[resource] - reserve - sum(amount for other, _, amount in wants if other < rank))
            if reserve and room < sum(amount for other, _, amount in wants if other >= rank):
                quotas[[index for other, index, _ in wants if other >= rank], rank - 1] = len(capacities)
                capacities.append(min(room, MAX_AMOUNT))
                counted_on += [index for other, index, _ in wants if other < rank]
    return quotas, ints(capacities), ints(counted_on)
