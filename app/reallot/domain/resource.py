"""What is known of a resource. One needs no record."""

from __future__ import annotations

from dataclasses import dataclass

from reallot.domain.units import MICRO, Micros, Moment


@dataclass(frozen=True, slots=True)
class Reserve:
    """Held back across the group, for the requests of each priority that are still to come."""

    urgent: Micros = Micros(0)
    normal: Micros = Micros(0)


@dataclass(frozen=True, slots=True)
class Resource:
    id: str
    name: str | None = None
    unit: str | None = None
    pack: Micros | None = None
    value: Micros | None = None  # of one unit
    reserve: Reserve | None = None
    restock_at: Moment | None = None


def pack_of(resource: Resource | None, asked: Micros) -> Micros:
    """With no stated pack, a line of a whole quantity goes in whole units, and any other in any amount."""
    return (resource and resource.pack) or Micros(1 if asked % MICRO else MICRO)
