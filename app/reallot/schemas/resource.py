"""A resource as users write it, and as they read it: with its stock against its demand."""

from __future__ import annotations

from typing import Annotated, Literal, NotRequired, cast

from pydantic import Field
from typing_extensions import TypedDict

from reallot.domain import reserves, resource
from reallot.domain.units import Micros, from_micros
from reallot.schemas.fields import Amount, Input, PositiveAmount, ResourceName, Start, Text
from reallot.schemas.forms import Number, Timestamp, about, converter


class ReserveIn(Input):
    """Held back across the group, for the requests of each priority that are still to come."""

    record = resource.Reserve

    urgent: Amount = 0
    normal: Amount = 0


class ResourceIn(Input):
    """What is known of a resource. One needs no record."""

    record = resource.Resource
    identity = ("id",)

    id: ResourceName
    name: Text | None = None
    unit: Text | None = None
    pack: PositiveAmount | None = Field(None, description="A divided line goes in whole packs.")
    value: Amount | None = Field(None, description="Of one unit.")
    reserve: ReserveIn | None = None
    restock_at: Start | None = Field(None, description="Until then stock is held back; by `reserve`, else by demand.")


class Reserve(TypedDict):
    urgent: Number
    normal: Number


class Details(TypedDict):
    name: NotRequired[str]
    unit: NotRequired[str]
    pack: NotRequired[Number]
    value: NotRequired[Number]
    reserve: NotRequired[Reserve]
    restock_at: NotRequired[Timestamp]


class StatedResource(Details):
    id: str


class HeldBack(Reserve):
    until: Timestamp | None


class Resource(StatedResource):
    resource: Annotated[str, about("The same as `id`.")]
    supply: Annotated[Number, about("What can be spared, reserved goods included.")]
    demand: Number
    balance: Literal["surplus", "shortage"]
    waiting: Annotated[int, about("How many `waiting` or `partial` requests name it.")]
    held_back: NotRequired[Annotated[HeldBack, about("For operators, while a reserve is in force.")]]


stated_resource = converter(resource.Resource, StatedResource)
_held_back = converter(reserves.HeldBack, HeldBack)


def resource_form(
    record: resource.Resource, supply: Micros, demand: Micros, waiting: int, held: reserves.HeldBack | None
) -> Resource:
    form = cast(Resource, stated_resource(record))
    form["resource"], form["supply"], form["demand"] = record.id, from_micros(supply), from_micros(demand)
    form["balance"] = "shortage" if demand > supply else "surplus"
    form["waiting"] = waiting
    if held:
        form["held_back"] = _held_back(held)
    return form
