"""What a round starts from, and what the clock allows in it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from reallot.domain.network import Network
from reallot.domain.request import Job, JobKey, jobs_of
from reallot.domain.reserves import HeldBack, reserves
from reallot.domain.scenario import Scenario
from reallot.domain.shipment import Shipment, Terms
from reallot.domain.units import NEVER, Moment, Seconds
from reallot.domain.window import Window

MOVE_MARGIN = Seconds(5)  # a move aims this far past `freeze`, so that it still is past it when the round commits


@dataclass(frozen=True, slots=True)
class Situation:
    now: Moment
    network: Network
    jobs: Sequence[Job]  # all that have not left, oldest first
    standing: Mapping[JobKey, Shipment] = field(default_factory=dict)  # promised, and not yet shipped
    departed: Sequence[Shipment] = ()  # shipped, and still holding their dock
    reserves: Mapping[str, HeldBack] = field(default_factory=dict)  # by resource
    holds_still: bool = False  # improvements wait: a shipment moves only so that more can be served
    moves_forced: bool = False  # by a fact, so that a shipment may be moved to a time within `freeze`
    last_part: int = 0  # new parts get higher numbers, since this round may have ended one with this

    @classmethod
    def fresh(cls, scenario: Scenario) -> Situation:
        network, now = scenario.network(), scenario.now
        jobs = [job for request in scenario.requests for job in jobs_of(request, (request.created_at or now, 0))]
        return cls(now, network, jobs, reserves=reserves(network, now))

    @property
    def earliest(self) -> Moment:
        """No job starts before this."""
        return Moment(self.now + self.network.settings.notice)

    @property
    def frozen_until(self) -> Moment:
        settings = self.network.settings
        return Moment(self.now + max(settings.freeze, settings.notice - 1))

    @property
    def next_view(self) -> Moment:
        """When a window next passes out of the jobs' reach, and so brings another into view; NEVER where none does."""
        end = self.network.calendar.next_end(self.earliest)
        return NEVER if end == NEVER else Moment(end - self.network.settings.notice)

    @property
    def improves_after_a_lull(self) -> bool:
        return bool(self.network.settings.lull and self.standing) and not (self.holds_still or self.moves_forced)

    def start(self, job: Job) -> Moment:
        """The job never leaves earlier, and its windows and its delay are counted from here."""
        return max(self.earliest, job.ready_at)

    def release(self, job: Job) -> Moment:
        """The first time that this round may give the job. A promised one is not moved to within `freeze`."""
        if self.moves_forced or (promised := self.standing.get(job.key)) is None:
            return self.start(job)
        return max(self.start(job), min(promised.ship_at, Moment(self.frozen_until + MOVE_MARGIN)))

    def delay(self, window: Window, start: Moment, terms: Terms, rank: int | None = None) -> int:
        """Of a job with this start, before it is weighted by priority. `rank` is the window's, where that is known."""
        rank = self.network.calendar.dock_of(window).rank(window, start) if rank is None else rank
        wait = max(0, window.start - start) + max(0, terms.transit - terms.duration)
        return rank + wait // self.network.settings.patience

    def delay_of(self, shipment: Shipment) -> int:
        window = self.network.calendar.window(shipment.supplier, shipment.window or "")
        return self.delay(window, self.start(shipment.job), shipment.terms) if window else 0

    def is_frozen(self, shipment: Shipment) -> bool:
        return shipment.window is None or shipment.pinned or shipment.ship_at <= self.frozen_until

    def unpromised(self, shipments: Iterable[Shipment], resources: Iterable[str] | None = None) -> Counter[str]:
        """Of these resources, or those with a reserve: the group's spare stock, less what these shipments take."""
        stock, names = self.network.stock, self.reserves if resources is None else resources
        free = Counter({name: sum(item.spare for item in stock.get(name, {}).values()) for name in names})
        for shipment in shipments if free else ():
            for resource, quantity in shipment.job.lines:
                free[resource] -= quantity
        return free

    def accepted(self) -> dict[JobKey, Shipment]:
        """The standing shipments, less those that have lost their place since the last round."""
        return {key: shipment for key, shipment in self.standing.items() if not shipment.owed}

    def frozen(self) -> dict[JobKey, Shipment]:
        until = self.frozen_until
        return {key: s for key, s in self.standing.items() if s.window is None or s.pinned or s.ship_at <= until}
