"""A lane as users write and read it."""

from __future__ import annotations

from typing import NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from reallot.domain import network
from reallot.schemas.fields import Amount, Duration, EnterpriseId, Flag, Input, PricesByResource
from reallot.schemas.forms import Number, converter


class LaneIn(Input):
    """The price and time of a delivery, in one direction."""

    record = network.Lane
    identity = ("supplier", "customer")

    supplier: EnterpriseId
    customer: EnterpriseId
    cost: Amount = Field(0, description="For each shipment.")
    unit_cost: Amount = Field(0, description="For each unit of any resource.")
    unit_costs: PricesByResource | None = Field(None, description="By resource, in place of `unit_cost`.")
    duration: Duration | None = Field(None, description="Seconds at the supplier's dock; else the tariff's.")
    closed: Flag = False
    transit: Duration | None = Field(
        None, description="Seconds from leaving to the gate; else the tariff's, or the `duration`."
    )


class Lane(TypedDict):
    supplier: str
    customer: str
    cost: Number
    unit_cost: Number
    unit_costs: NotRequired[dict[str, Number]]
    duration: NotRequired[int]
    closed: bool
    transit: NotRequired[int]


lane_form = converter(network.Lane, Lane)
