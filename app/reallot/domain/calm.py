"""When a better plan is worth telling people of.

While orders keep coming, the next ones would undo most improvements. So those wait for a lull, and are told once.
"""

from __future__ import annotations

from collections.abc import Iterable

from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import MICROS_PER_CENT, NEVER, Micros, Moment, Seconds

LEAD = Seconds(60)  # an improvement is sought this long before the next shipment freezes
WORTH_TELLING = 10  # a move must save the mean cost of a shipment, divided by this
BUSY_SHARE = 4  # while goods are leaving, improvements wait this share of the lull, and no longer


def cost_of_a_move(situation: Situation) -> Micros:
    """What a move must save. Where improvements wait for a lull, small change is not worth a message either."""
    settings, standing = situation.network.settings, situation.standing.values()
    if not settings.lull or not standing:
        return settings.move_cost
    mean_cents = sum(shipment.cost for shipment in standing) // len(standing)
    return max(settings.move_cost, Micros(mean_cents // WORTH_TELLING * MICROS_PER_CENT))


def after_a_change(situation: Situation, due: Moment | None, shipments: Iterable[Shipment]) -> Moment:
    """When to improve. Each change puts it off, but not past the last chance to move the next shipment that leaves.

    `due` is the time that was set before this change.
    """
    now, lull = situation.now, situation.network.settings.lull
    last_chance = _last_chance(situation, (shipment.ship_at for shipment in shipments))
    if due is not None and (due <= now or last_chance <= due <= now + lull):
        return due
    latest = last_chance if due is not None and due <= last_chance else max(last_chance, now + lull // BUSY_SHARE)
    return Moment(min(now + lull, latest))


def before_the_next_window(situation: Situation, shipments: Iterable[Shipment]) -> Moment | None:
    """When to improve where only time has passed, for the sake of the moves between later windows that have waited."""
    calendar = situation.network.calendar
    windows = (calendar.window(shipment.supplier, shipment.window or "") for shipment in shipments)
    last_chance = _last_chance(situation, (window.start for window in windows if window))
    return None if last_chance == NEVER else Moment(max(last_chance, situation.now + 1))


def _last_chance(situation: Situation, moments: Iterable[Moment]) -> Moment:
    """To change what happens at the first of the moments that is not frozen yet."""
    frozen_until = situation.frozen_until
    first = min((moment for moment in moments if moment > frozen_until), default=None)
    return NEVER if first is None else Moment(first - (frozen_until - situation.now) - LEAD)
