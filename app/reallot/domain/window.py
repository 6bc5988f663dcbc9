"""When a dock works."""

from __future__ import annotations

from dataclasses import dataclass

from reallot.domain.units import Moment


@dataclass(frozen=True, slots=True)
class Window:
    id: str
    supplier: str
    start: Moment
    end: Moment
    dock: str = "main"
