"""Keeps what it can of a plan that the world has overtaken."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace

from reallot.domain.request import JobKey
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.planning.verify import breaches


def newly_frozen(then: Situation, now: int, changes: Mapping[JobKey, Shipment]) -> set[JobKey]:
    """The changed shipments that froze while the round was running."""
    later = replace(then, now=now)
    return {key for key in changes if (old := then.standing.get(key)) and later.is_frozen(old) != then.is_frozen(old)}


def salvage(
    current: Situation, changes: Mapping[JobKey, Shipment], broken: Collection[JobKey]
) -> dict[JobKey, Shipment]:
    """The changes that are still sound on top of the current standing plan.

    Rules bind suppliers one by one, so all changes at a supplier with a breach are taken back. That may put a
    shipment back where another has moved in, so it goes round until nothing more falls.
    """
    kept = dict(changes)
    standing = {key: shipment for key, shipment in current.standing.items() if key not in broken}
    while True:
        # The round moved a frozen shipment only where a fact forced it to.
        bound_by = {
            key: old for key, old in standing.items() if key not in kept or not _moves_frozen(current, old, kept[key])
        }
        unsound = {
            supplier for supplier, _ in breaches(replace(current, standing=bound_by), (standing | kept).values())
        }
        doomed = [key for key, shipment in kept.items() if shipment.supplier in unsound]
        if not doomed:
            return kept
        for key in doomed:
            del kept[key]


def _moves_frozen(situation: Situation, old: Shipment, new: Shipment) -> bool:
    return situation.is_frozen(old) and (old.supplier, old.window, old.ship_at) != (
        new.supplier,
        new.window,
        new.ship_at,
    )
