"""Checks shipments against the records, one by one. It knows nothing of the model or the engines."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise

from reallot.domain.calendar import Slot, live_windows
from reallot.domain.pricing import terms
from reallot.domain.request import JobKey
from reallot.domain.shipment import Shipment, stock_taken
from reallot.domain.situation import Situation
from reallot.domain.units import from_micros

Breach = tuple[str, str]  # the supplier concerned, and the rule broken


class UnsoundPlan(Exception):
    """A plan broke a rule. That is a fault in Reallot, never in the input."""


def verify(
    situation: Situation, shipments: Mapping[JobKey, Shipment], suppliers: Collection[str] | None = None
) -> None:
    """Raise unless the plan is sound and keeps every standing promise. `suppliers` narrows the check to theirs."""
    found = [f"{key[0]}: a promised shipment is dropped" for key in situation.standing if key not in shipments]
    checked = [s for s in shipments.values() if suppliers is None or s.supplier in suppliers]
    found += [rule for _, rule in breaches(situation, checked)]
    if found:
        raise UnsoundPlan("; ".join(found[:5]))


def breaches(situation: Situation, shipments: Collection[Shipment]) -> Iterator[Breach]:
    network = situation.network
    live = live_windows(network, situation.now)
    by_window: dict[str | None, list[Shipment]] = defaultdict(list)
    for shipment in shipments:
        for rule in _of_one(situation, shipment, live):
            yield shipment.supplier, f"{shipment.job.request.id}: {rule}"
        if shipment.window is not None:
            by_window[shipment.window].append(shipment)
    for shipment in situation.departed:
        if shipment.window in by_window:
            by_window[shipment.window].append(shipment)
    for window, row in by_window.items():
        row.sort(key=lambda shipment: shipment.ship_at)
        if any(later.ship_at < earlier.arrive_at for earlier, later in pairwise(row)):
            yield row[0].supplier, f"window {window}: shipments overlap"
    for (supplier, resource), quantity in stock_taken(shipments).items():
        if quantity > network.held(supplier, resource):
            yield supplier, f"{supplier} sends {from_micros(quantity)} of {resource}, more than it has"


def _of_one(situation: Situation, shipment: Shipment, live: Mapping[str, Slot]) -> Iterator[str]:
    job, supplier, window_id, ship_at, arrive_at, cost, promised_by = shipment
    earlier = situation.standing.get(job.key)
    stays = earlier is not None and (earlier.supplier, earlier.window) == (supplier, window_id)
    untouched = stays and earlier is not None and earlier.ship_at == ship_at
    if not job.allows(supplier) or terms(situation.network, job, supplier) != (cost, arrive_at - ship_at):
        yield f"{supplier} cannot send it at this cost and in this time"
    if not arrive_at <= promised_by <= job.deadline:
        yield "it arrives after its deadline or its promise"
    if earlier and promised_by > earlier.promised_by:
        yield "its promise moves later"
    if earlier and not untouched and situation.is_frozen(earlier):
        yield "it is frozen, and moves"
    if ship_at < situation.now and not untouched:
        yield "it leaves in the past"
    if supplier == job.request.customer:
        if window_id is not None:
            yield "own stock takes a window"
        return
    window = situation.network.windows.get(window_id or "")
    if not window or window.supplier != supplier or ship_at < window.start or promised_by > window.end:
        yield f"it is not inside a window of {supplier}"
    elif not stays and not (window.id in live and live[window.id].usable):
        yield "its window is not usable"
