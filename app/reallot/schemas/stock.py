"""Stock as users write and read it."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field
from typing_extensions import TypedDict

from reallot.domain import network
from reallot.domain.shipment import Taken
from reallot.domain.units import Micros, from_micros
from reallot.schemas.fields import Amount, EnterpriseId, Input, ResourceName, Time
from reallot.schemas.forms import Number, about, converter


class StockIn(Input):
    """What an enterprise holds."""

    record = network.Stock
    identity = ("enterprise", "resource")
    owner = "enterprise"

    enterprise: EnterpriseId
    resource: ResourceName
    quantity: Amount
    keep: Amount | None = Field(
        None, description="What the enterprise needs itself. Only the rest is spare. If left out, it stays as it is."
    )
    as_of: Time | None = Field(None, description="When it was counted. What has moved since is applied on top.")


class StatedStock(TypedDict):
    enterprise: str
    resource: str
    quantity: Number
    keep: Number


class Stock(StatedStock):
    reserved: Annotated[Number, about("In shipments that have not left.")]
    available: Number


stated_stock = converter(network.Stock, StatedStock)


def stock_form(item: network.Stock, taken: Taken) -> Stock:
    reserved = Micros(taken[item.enterprise, item.resource])
    available = Micros(max(0, item.spare - reserved))
    return {**stated_stock(item), "reserved": from_micros(reserved), "available": from_micros(available)}
