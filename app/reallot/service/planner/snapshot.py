"""What a round starts from."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from reallot.domain.lifecycle import Entry
from reallot.domain.situation import Situation
from reallot.domain.units import Moment, Seconds
from reallot.planning.objective import Objective
from reallot.store.networks import NetworkState
from reallot.store.open_state import OpenState


class Rest(NamedTuple):
    """The open jobs that a snapshot of only some leaves out."""

    jobs: int
    objective: Objective


@dataclass
class Snapshot:
    kind: str  # "answer" or "search"
    state: NetworkState
    situation: Situation
    entries: dict[int, Entry]
    rest: Rest | None = None
    lead: Seconds = Seconds(0)  # how long the round is expected to run
    cut_short: bool = False
    came_late: bool = False  # the clock overtook some of its changes
    objective: Objective | None = None  # of the stored plan, where the commit knows it

    @classmethod
    def of(
        cls, kind: str, open_state: OpenState, state: NetworkState, now: Moment, serials: Iterable[int] | None = None
    ) -> Snapshot:
        """Of all entries, or of those with these serials."""
        every = open_state.entries
        entries = dict(every) if serials is None else {serial: every[serial] for serial in sorted(serials)}
        # With a lull set, only a search improves: an answer's hurried improvement would be undone by it at once.
        holds_still = state.holds_still(now) or (kind == "answer" and state.settings.lull > 0)
        return cls(kind, state, replace(open_state.situation(now, entries.values()), holds_still=holds_still), entries)

    @property
    def planned(self) -> Situation:
        """As it will be when the round commits, so that no time that it gives has passed by then."""
        return replace(self.situation, now=Moment(self.situation.now + self.lead))
