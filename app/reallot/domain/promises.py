"""What changed records mean for shipments that were promised before."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from reallot.domain.docks import BusyDocks
from reallot.domain.network import Network
from reallot.domain.pricing import terms
from reallot.domain.reasons import Reason, worded
from reallot.domain.request import Job, JobKey
from reallot.domain.shipment import Shipment, from_own_stock, from_window, stock_taken
from reallot.domain.situation import Situation
from reallot.domain.units import Micros, from_micros

AFTERMATH = "The request is planned anew"
CHANGED = worded("changed", "The request was changed, and its promise can no longer be kept", AFTERMATH)
GAVE_WAY = worded("gave_way", "Another supplier fell short, and other promises needed this place", AFTERMATH)
RECEIVING_CHANGED = worded("receiving_changed", "The customer's receiving hours have changed", AFTERMATH)


@dataclass(frozen=True)
class Damage:
    standing: dict[JobKey, Shipment]  # with prices and promises brought up to date
    displaced: dict[JobKey, Reason]  # cannot stay where they are
    short: dict[JobKey, Reason]  # draw on stock that no longer covers all who do

    def self_inflicted(self) -> set[JobKey]:
        """Those hit from their own customer's side. Keeping their promises must cost no other customer its own."""
        return {
            key
            for key, cause in (self.displaced | self.short).items()
            if cause in (CHANGED, RECEIVING_CHANGED) or self.standing[key].window is None
        }


def restated(network: Network, shipment: Shipment, job: Job) -> Shipment | Reason:
    """The shipment in its old place on today's terms, or why it cannot stay there. Stock is not looked at."""
    supplier = shipment.supplier
    if supplier in job.rejected_by:
        return worded("rejected", f"{supplier} rejected the shipment", AFTERMATH)
    if shipment.owed or not job.allows(supplier) or not job.ready_at <= shipment.ship_at <= job.deadline:
        return CHANGED
    if shipment.window is None:
        return from_own_stock(job, shipment.ship_at, shipment)._replace(pinned=shipment.pinned)
    if not (offer := terms(network, job, supplier)):
        return worded("lane_closed", f"The lane from {supplier} is closed", AFTERMATH)
    if offer.duration > shipment.dock_until - shipment.ship_at:
        return _lane_changed(supplier)
    if (window := network.calendar.window(supplier, shipment.window)) is None:
        return worded("window_withdrawn", f"{supplier} withdrew its time window", AFTERMATH)
    if shipment.ship_at < window.start or shipment.ship_at + offer.duration > window.end:
        return _window_moved(supplier)
    current = from_window(network, job, window, shipment.ship_at, offer, shipment)
    if current.arrive_at > current.promised_by:
        return _lane_changed(supplier) if offer.transit > shipment.transit else RECEIVING_CHANGED
    return current._replace(pinned=True) if shipment.pinned else current


def assess(situation: Situation) -> Damage:
    network, departed = situation.network, BusyDocks(situation.departed)
    standing, displaced = {}, {}
    for key, shipment in situation.standing.items():
        match restated(network, shipment, shipment.job):
            case Reason() as cause:
                standing[key], displaced[key] = shipment, cause
            case new if new.dock != shipment.dock and not departed.is_free(
                new.supplier, new.dock or "", new.ship_at, new.dock_until
            ):
                standing[key], displaced[key] = shipment, _window_moved(shipment.supplier)
            case current:
                standing[key] = current
    in_place = {key: shipment for key, shipment in standing.items() if key not in displaced}
    return Damage(standing, displaced, _short_of_stock(network, in_place))


def _lane_changed(supplier: str) -> Reason:
    return worded("lane_changed", f"The delivery from {supplier} now takes longer", AFTERMATH)


def _window_moved(supplier: str) -> Reason:
    return worded("window_moved", f"{supplier} moved its time window", AFTERMATH)


def _short_of_stock(network: Network, shipments: Mapping[JobKey, Shipment]) -> dict[JobKey, Reason]:
    causes = {}
    for (supplier, resource), reserved in stock_taken(shipments.values()).items():
        if reserved > (held := network.spare(supplier, resource)):
            finding = f"{supplier} lowered its spare stock of {resource} below what was promised"
            detail = f" (to {from_micros(held)}, with {from_micros(Micros(reserved))} reserved)"
            causes[supplier, resource] = worded("stock_lowered", finding, AFTERMATH, detail)
    return {
        key: cause
        for key, shipment in (shipments.items() if causes else ())
        for line in shipment.job.lines
        if (cause := causes.get((shipment.supplier, line.resource)))
    }
