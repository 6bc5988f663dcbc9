"""Keeps what it can of a plan that the world, or the clock, has overtaken."""

from __future__ import annotations

from collections.abc import Collection, Container
from dataclasses import replace

from reallot.domain.outcome import Outcome
from reallot.domain.parts import is_part
from reallot.domain.request import JobKey
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import Moment, Seconds
from reallot.planning.verify import breaches

GRACE = Seconds(1)  # a time that was "now" when the round began is still good in the next second


def outrun(then: Situation, now: Moment, outcome: Outcome, forced: Container[JobKey]) -> set[JobKey]:
    """The changes that came too late, since the clock went on while the round was running.

    `forced` holds the shipments that a fact made move.
    """
    later = replace(then, now=now)

    def is_late(key: JobKey, new: Shipment) -> bool:
        old = then.standing.get(key)
        if old is not None and old.place == new.place:
            return old.job.lines != new.job.lines and key not in forced and later.is_frozen(old)
        if new.ship_at < now - GRACE:
            return True
        return old is not None and key not in forced and min(old.ship_at, new.ship_at) <= later.frozen_until

    frozen = {key for key in outcome.dropped if key not in forced and later.is_frozen(then.standing[key])}
    return frozen | {key for key, new in outcome.changes.items() if is_late(key, new)}


def still_sound(current: Situation, outcome: Outcome, lost: Collection[JobKey]) -> Outcome:
    """What is still sound of the outcome on top of the current standing plan, without the `lost` changes.

    Rules bind suppliers one by one, so all changes at a supplier with a breach are taken back. That may put a
    shipment back where another has moved in, so it goes round until nothing more falls.
    """
    removed = [key for key, new in outcome.changes.items() if new.supplier not in current.network.enterprises]
    lost = [*lost, *removed]
    while True:
        outcome = _without(outcome, lost)
        kept, ended = outcome.changes, outcome.broken.keys() | outcome.dropped
        standing = {key: shipment for key, shipment in current.standing.items() if key not in ended}
        # The round moved a frozen shipment, or one to a frozen time, only where a fact forced it to.
        bound_by = {
            key: old
            for key, old in standing.items()
            if key not in kept or not current.is_frozen(old) or old.place == kept[key].place
        }
        found = breaches(replace(current, standing=bound_by, moves_forced=True), (standing | kept).values())
        unsound = {supplier for supplier, _ in found}
        if not (lost := [key for key, shipment in kept.items() if shipment.supplier in unsound]):
            return outcome


def _without(outcome: Outcome, lost: Collection[JobKey]) -> Outcome:
    """The parts of a divided request stand in for each other, so it loses all of its outcome or none."""
    keys = set(lost)
    return outcome.without({key[0] for key in keys if is_part(key)}, keys)
