"""Keeps what it can of a plan that the world, or the clock, has overtaken."""

from __future__ import annotations

from collections.abc import Collection, Container, Mapping
from dataclasses import replace

from reallot.domain.request import JobKey
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import Moment, Seconds
from reallot.planning.verify import breaches

GRACE = Seconds(1)  # a time that was "now" when the round began is still good in the next second


def outrun(then: Situation, now: Moment, changes: Mapping[JobKey, Shipment], forced: Container[JobKey]) -> set[JobKey]:
    """The changes that came too late, since the clock went on while the round was running.

    `forced` holds the shipments that a fact made move.
    """
    later = replace(then, now=now)

    def is_late(key: JobKey, new: Shipment) -> bool:
        old = then.standing.get(key)
        if old is not None and old.place == new.place:
            return False
        if new.ship_at < now - GRACE:
            return True
        return old is not None and key not in forced and min(old.ship_at, new.ship_at) <= later.frozen_until

    return {key for key, new in changes.items() if is_late(key, new)}


def still_sound(
    current: Situation, changes: Mapping[JobKey, Shipment], broken: Collection[JobKey]
) -> dict[JobKey, Shipment]:
    """The changes that are still sound on top of the current standing plan.

    Rules bind suppliers one by one, so all changes at a supplier with a breach are taken back. That may put a
    shipment back where another has moved in, so it goes round until nothing more falls.
    """
    kept = dict(changes)
    standing = {key: shipment for key, shipment in current.standing.items() if key not in broken}
    while True:
        # The round moved a frozen shipment, or one to a frozen time, only where a fact forced it to.
        bound_by = {
            key: old
            for key, old in standing.items()
            if key not in kept or not current.is_frozen(old) or old.place == kept[key].place
        }
        found = breaches(replace(current, standing=bound_by, moves_forced=True), (standing | kept).values())
        unsound = {supplier for supplier, _ in found}
        doomed = [key for key, shipment in kept.items() if shipment.supplier in unsound]
        if not doomed:
            return kept
        for key in doomed:
            del kept[key]
