"""What a round starts from."""

from __future__ import annotations

from dataclasses import dataclass, replace

from reallot.domain.lifecycle import Entry
from reallot.domain.situation import Situation
from reallot.domain.units import Moment, Seconds
from reallot.store.networks import NetworkState


@dataclass
class Snapshot:
    kind: str  # "answer" or "search"
    state: NetworkState
    situation: Situation
    entries: dict[int, Entry]
    lead: Seconds = Seconds(0)  # how long the round is expected to run
    cut_short: bool = False
    came_late: bool = False  # the clock overtook some of its changes

    @property
    def planned(self) -> Situation:
        """As it will be when the round commits, so that no time that it gives has passed by then."""
        return replace(self.situation, now=Moment(self.situation.now + self.lead))
