"""What a round starts from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from reallot.domain.network import Network
from reallot.domain.request import Job, JobKey, jobs_of
from reallot.domain.scenario import Scenario
from reallot.domain.shipment import Shipment
from reallot.domain.units import Moment


@dataclass(frozen=True, slots=True)
class Situation:
    now: Moment
    network: Network
    jobs: Sequence[Job]  # all that have not left, oldest first
    standing: Mapping[JobKey, Shipment] = field(default_factory=dict)  # promised, and not yet shipped
    departed: Sequence[Shipment] = ()  # shipped, and still holding their dock

    @classmethod
    def fresh(cls, scenario: Scenario) -> Situation:
        jobs = [job for request in scenario.requests for job in jobs_of(request)]
        return cls(scenario.now, scenario.network(), jobs)

    def is_frozen(self, shipment: Shipment) -> bool:
        return shipment.window is None or shipment.ship_at <= self.now + self.network.settings.freeze

    def accepted(self) -> dict[JobKey, Shipment]:
        """The standing shipments, less those that their supplier has rejected since the last round."""
        return {key: s for key, s in self.standing.items() if s.supplier not in s.job.rejected_by}

    def frozen(self) -> dict[JobKey, Shipment]:
        return {key: shipment for key, shipment in self.standing.items() if self.is_frozen(shipment)}
