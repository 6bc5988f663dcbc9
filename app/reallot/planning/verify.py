"""Checks shipments against the records, one by one. It knows nothing of the model or the engines."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cache
from itertools import pairwise

from reallot.domain.docks import BusyDocks
from reallot.domain.parts import amounts, parts_by_request, shrunk_promises
from reallot.domain.pricing import is_worth, terms
from reallot.domain.request import Job, JobKey, Priority
from reallot.domain.resource import pack_of
from reallot.domain.shipment import Shipment, stock_taken
from reallot.domain.situation import Situation
from reallot.domain.units import Micros, Moment, from_micros
from reallot.domain.window import Window

Breach = tuple[str, str]  # the supplier concerned, and the rule broken
Seen = tuple[Window | None, bool]  # a window, and whether a job with some start may use it


class UnsoundPlan(Exception):
    """A plan broke a rule. That is a fault in Reallot, never in the input."""


def verify(
    situation: Situation, shipments: Mapping[JobKey, Shipment], suppliers: Collection[str] | None = None
) -> None:
    """Raise unless the plan is sound and keeps every standing promise. `suppliers` narrows the check to theirs."""
    dropped = (old for key, old in situation.standing.items() if key not in shipments)
    lost = (old for old in dropped if not old.job.request.divide or situation.is_frozen(old))
    found = [f"{old.job.key[0]}: a promised shipment is dropped" for old in lost]
    found += _of_divided(situation, shipments)
    checked = [s for s in shipments.values() if suppliers is None or s.supplier in suppliers]
    found += [rule for _, rule in breaches(situation, checked)]
    found += _reserves_cut(situation, shipments) if situation.reserves else ()
    if found:
        raise UnsoundPlan("; ".join(found[:5]))


def _of_divided(situation: Situation, shipments: Mapping[JobKey, Shipment]) -> Iterator[str]:
    jobs: dict[str, list[Job]] = defaultdict(list)
    for job in (job for job in situation.jobs if job.request.divide):
        jobs[job.key[0]].append(job)
    if not jobs:
        return
    before, after = parts_by_request(situation.standing.values()), parts_by_request(shipments.values())
    for name, own in jobs.items():
        yield from (f"{name}: {rule}" for rule in _of_parts(situation, own, before.get(name, []), after.get(name, [])))


def _of_parts(situation: Situation, jobs: list[Job], before: list[Shipment], after: list[Shipment]) -> Iterator[str]:
    """Parts that stood before may keep a number or a size that a later change of the records no longer allows."""
    request, wanted, sent = jobs[0].request, amounts(jobs), amounts(part.job for part in after)
    if sent - wanted or any(amount <= 0 for part in after for _, amount in part.job.lines):
        yield "its parts add up to more than was asked for, or one is empty"
    trips_before, trips = (sum(part.window is not None for part in parts) for parts in (before, after))
    if trips > max(request.max_shipments, trips_before):
        yield "it has too many shipments"
    if after == before:
        return
    for resource in sent:
        pack = pack_of(situation.network.resources.get(resource), request.asked.get(resource, Micros(0)))
        odd_before, odd = (sum(dict(p.job.lines).get(resource, 0) % pack > 0 for p in ps) for ps in (before, after))
        if odd > odd_before + (sent[resource] == wanted[resource]):
            yield f"a pack of {resource} is broken"
    if shrunk_promises(before, after):
        yield "less is promised than was, or later"
    for new in after:
        if (old := situation.standing.get(new.job.key)) and old.supplier != new.supplier:
            yield "a part changes its supplier"
        if old and old.job.lines != new.job.lines and situation.is_frozen(old):
            yield "a part is frozen, and its lines change"


def _reserves_cut(situation: Situation, shipments: Mapping[JobKey, Shipment]) -> Iterator[str]:
    """However the new promises came about, what the less urgent jobs drew must leave the reserve."""
    drawn = Counter[tuple[str, Priority]]()
    for sign, plan in ((1, shipments), (-1, situation.standing)):
        for job in (shipment.job for shipment in plan.values()):
            drawn.update({(resource, job.request.priority): sign * quantity for resource, quantity in job.lines})
    free = situation.unpromised(situation.standing.values())
    for resource, held in situation.reserves.items():
        low, normal = drawn[resource, "low"], drawn[resource, "normal"]
        if (low > 0 and free[resource] - low < held.from_priority("low")) or (
            normal > 0 and held.urgent and free[resource] - low - normal < held.urgent
        ):
            yield f"the reserve of {resource} is cut into"


def breaches(situation: Situation, shipments: Collection[Shipment]) -> Iterator[Breach]:
    network, earliest = situation.network, situation.earliest

    @cache
    def look_up(supplier: str, name: str, start: Moment) -> Seen:
        if (window := network.calendar.window(supplier, name)) is None or window.end <= start:
            return window, False
        dock = network.calendar.dock_of(window)
        return window, dock.rank(window, start) < dock.in_view(network.settings.lookahead)

    by_dock: dict[tuple[str, str], list[Shipment]] = defaultdict(list)
    for shipment in shipments:
        for rule in _of_one(situation, earliest, shipment, look_up):
            yield shipment.supplier, f"{shipment.job.request.id}: {rule}"
        if shipment.dock is not None:
            by_dock[shipment.supplier, shipment.dock].append(shipment)
    departed = BusyDocks(situation.departed) if situation.departed else None
    for (supplier, dock), row in by_dock.items():
        spans = sorted((shipment.ship_at, shipment.dock_until) for shipment in row)
        taken = departed and not all(departed.is_free(supplier, dock, *span) for span in spans)
        if taken or any(later[0] < earlier[1] for earlier, later in pairwise(spans)):
            yield supplier, f"dock {dock} of {supplier}: shipments overlap"
    for (supplier, resource), quantity in stock_taken(shipments).items():
        if quantity > network.spare(supplier, resource):
            yield supplier, f"{supplier} sends {from_micros(Micros(quantity))} of {resource}, more than it has"


def _of_one(
    situation: Situation, earliest: Moment, shipment: Shipment, look_up: Callable[[str, str, Moment], Seen]
) -> Iterator[str]:
    job, supplier, window_id, dock, ship_at, dock_until, transit, arrive_at, cost, promised_by, _, _ = shipment
    network, earlier = situation.network, situation.standing.get(job.key)
    stays = earlier is not None and (earlier.supplier, earlier.window) == (supplier, window_id)
    untouched = stays and earlier is not None and earlier.ship_at == ship_at
    start = max(earliest, job.ready_at)

    if not job.allows(supplier) or terms(network, job, supplier) != (cost, dock_until - ship_at, transit):
        yield f"{supplier} cannot send it at this cost and in this time"
    if not (earlier and earlier.supplier == supplier) and not is_worth(network, job.lines, cost):
        yield "it is not worth its trip"
    if not arrive_at <= promised_by <= job.deadline:
        yield "it arrives after its deadline or its promise"
    if earlier and promised_by > earlier.promised_by:
        yield "its promise moves later"
    if earlier and not untouched and situation.is_frozen(earlier):
        yield "it is frozen, and moves"
    if ship_at < (job.ready_at if untouched else start):
        yield "it leaves in the past, or before its start"
    if earlier and not untouched and not situation.moves_forced and ship_at <= situation.frozen_until:
        yield "it is moved to a time that is frozen"
    if supplier == job.request.customer:
        if window_id is not None or arrive_at != ship_at:
            yield "own stock takes a window, or time"
        return
    if arrive_at != network.gate(job.request.customer).arrival(ship_at + transit):
        yield "it cannot arrive in this time"
    window, is_usable = look_up(supplier, window_id or "", start)
    if not window or window.dock != dock or ship_at < window.start or dock_until > window.end:
        yield f"it is not inside a window of {supplier}"
    elif not stays and not is_usable:
        yield "its window is not usable"
