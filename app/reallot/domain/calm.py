"""When a better plan is worth telling people of.

While orders keep coming, the next ones would undo most improvements. So those wait for a lull, and are told once.
"""

from __future__ import annotations

from collections.abc import Iterable

from reallot.domain.settings import Settings
from reallot.domain.units import NEVER, Moment, Seconds

LEAD = Seconds(60)  # an improvement is sought this long before the next shipment freezes
BUSY_SHARE = 4  # while goods are leaving, improvements wait this share of the lull, and no longer


def improvement_time(settings: Settings, now: Moment, due: Moment | None, leaving: Iterable[Moment]) -> Moment:
    """After a change. `due` is the time that was set before it, and `leaving` are the shipments' times.

    Each change puts it off, but not past the last chance to move the next shipment that leaves.
    """
    frozen_for = max(settings.freeze, settings.notice)
    last_chance = min((at for at in leaving if at > now + frozen_for), default=NEVER) - frozen_for - LEAD
    if due is not None and (due <= now or due >= last_chance):
        return due
    return Moment(min(now + settings.lull, max(last_chance, now + settings.lull // BUSY_SHARE)))
