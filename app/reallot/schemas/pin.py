"""An operator's choice of a shipment's place, and what it costs."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from reallot.schemas.fields import Id, Input, Text
from reallot.schemas.forms import Number, about
from reallot.schemas.shipment import Shipment


class PinIn(Input):
    """With neither field, the shipment is pinned where it is."""

    supplier: Id | None = Field(None, description="Alone, it takes that supplier's best window.")
    window: Text | None = None


class Pin(Shipment):
    extra_cost: Annotated[Number, about("Over its cost before; negative where it is cheaper.")]
    extra_delay: Annotated[int, about("Likewise, weighted by priority as in the objective.")]
    retimed: Annotated[int, about("How many other shipments get a new time in that window.")]
    dry_run: bool
