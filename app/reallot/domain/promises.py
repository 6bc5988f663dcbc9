"""What changed records mean for shipments that were promised before."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from reallot.domain.network import Network
from reallot.domain.pricing import terms
from reallot.domain.reasons import Reason, worded
from reallot.domain.request import Job, JobKey
from reallot.domain.shipment import Shipment, promise, stock_taken
from reallot.domain.situation import Situation
from reallot.domain.units import from_micros

AFTERMATH = "The request is planned anew"


@dataclass(frozen=True)
class Damage:
    standing: dict[JobKey, Shipment]  # with prices and promises brought up to date
    displaced: dict[JobKey, Reason]  # cannot stay where they are
    short: dict[JobKey, Reason]  # draw on stock that no longer covers all who do


def restated(network: Network, shipment: Shipment, job: Job) -> Shipment | Reason:
    """The shipment in its old place on today's terms, or why it cannot stay there. Stock is not looked at."""
    supplier = shipment.supplier
    if not job.allows(supplier):
        return worded("rejected", f"{supplier} rejected the shipment", AFTERMATH)
    if not (offer := terms(network, job, supplier)):
        return worded("lane_closed", f"The lane from {supplier} is closed", AFTERMATH)
    arrive_at = shipment.ship_at + offer.duration
    if arrive_at > shipment.arrive_at:
        return worded("lane_changed", f"The delivery from {supplier} now takes longer", AFTERMATH)
    window = network.windows.get(shipment.window or "")
    if shipment.window is not None and (window is None or window.supplier != supplier):
        return worded("window_withdrawn", f"{supplier} withdrew its time window", AFTERMATH)
    promised_by = promise(job, window, shipment)
    if arrive_at > promised_by or (window and shipment.ship_at < window.start):
        return worded("window_moved", f"{supplier} moved its time window", AFTERMATH)
    return Shipment(job, supplier, shipment.window, shipment.ship_at, arrive_at, offer.cost, promised_by)


def assess(situation: Situation) -> Damage:
    network = situation.network
    standing, displaced = {}, {}
    for key, shipment in situation.standing.items():
        match restated(network, shipment, shipment.job):
            case Reason() as cause:
                standing[key], displaced[key] = shipment, cause
            case current:
                standing[key] = current
    in_place = {key: shipment for key, shipment in standing.items() if key not in displaced}
    return Damage(standing, displaced, _short_of_stock(network, in_place))


def _short_of_stock(network: Network, shipments: Mapping[JobKey, Shipment]) -> dict[JobKey, Reason]:
    causes = {}
    for (supplier, resource), reserved in stock_taken(shipments.values()).items():
        if reserved > (held := network.held(supplier, resource)):
            finding = f"{supplier} lowered its stock of {resource} below what was promised"
            detail = f" (to {from_micros(held)}, with {from_micros(reserved)} reserved)"
            causes[supplier, resource] = worded("stock_lowered", finding, AFTERMATH, detail)
    return {
        key: cause
        for key, shipment in (shipments.items() if causes else ())
        for line in shipment.job.lines
        if (cause := causes.get((shipment.supplier, line.resource)))
    }
