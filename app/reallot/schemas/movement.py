"""Movements of stock as users read them, and adjustments as they write them."""

from __future__ import annotations

from typing import Annotated, cast

from pydantic import Field, PlainValidator, WithJsonSchema
from typing_extensions import TypedDict

from reallot.domain import movement
from reallot.schemas.fields import EnterpriseId, Id, Input, Kind, ResourceName, Text
from reallot.schemas.forms import Number, Timestamp, about, converter
from reallot.schemas.shipment import ID_PREFIX
from reallot.schemas.values import read_amount, read_number


def _read_change(value: object) -> int:
    if not (number := read_number(value)):
        raise ValueError("must not be 0")
    return read_amount(value) if number > 0 else -read_amount(number.copy_abs())


Change = Annotated[int, PlainValidator(_read_change), WithJsonSchema({"type": "number"}), Kind.NUMBER]


class AdjustmentIn(Input):
    """Goods that were found, made, used or written off."""

    record = movement.Adjustment

    id: Id = Field(description="Each is booked once, however often it is sent.")
    enterprise: EnterpriseId
    resource: ResourceName
    change: Change = Field(description="Below 0 takes away.")
    note: Text | None = None


class Moved(TypedDict):
    enterprise: str
    resource: str
    kind: movement.MovementKind
    change: Number
    quantity: Annotated[Number, about("What the enterprise held afterwards.")]
    at: Annotated[Timestamp, about("When it happened. An undo has the time of the step that it takes back.")]
    booked_at: Timestamp
    request: str | None
    adjustment: str | None
    note: str | None


class Movement(Moved):
    id: int
    shipment: str | None


class Adjustment(TypedDict):
    id: str
    enterprise: str
    resource: str
    change: Number
    note: str | None
    quantity: Annotated[Number, about("What the enterprise held afterwards.")]
    at: Timestamp


_moved = converter(movement.Movement, Moved, hidden=["serial", "shipment"])


def movement_form(record: movement.Movement) -> Movement:
    shipment = None if record.shipment is None else f"{ID_PREFIX}{record.shipment}"
    return {"id": record.serial, **_moved(record), "shipment": shipment}


def adjustment_form(record: movement.Movement) -> Adjustment:
    form = {**_moved(record), "id": record.adjustment}
    return cast(Adjustment, {name: form[name] for name in Adjustment.__annotations__})
