"""What a round starts from."""

from __future__ import annotations

from dataclasses import dataclass

from reallot.domain.lifecycle import Entry
from reallot.domain.situation import Situation
from reallot.store.networks import NetworkState


@dataclass
class Snapshot:
    kind: str  # "answer" or "search"
    state: NetworkState
    situation: Situation
    entries: dict[int, Entry]
    cut_short: bool = False
