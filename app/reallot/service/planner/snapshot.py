"""What a round starts from."""

from __future__ import annotations

from dataclasses import dataclass

from app.dispatch.jobs import Situation
from app.dispatch.ledger import Entry
from app.store.networks import NetworkState


@dataclass
class Snapshot:
    kind: str  # "answer" or "search"
    state: NetworkState
    situation: Situation
    entries: dict[int, Entry]
    cut_short: bool = False
