"""A shipment as users read it."""

from __future__ import annotations

from typing import Annotated, NotRequired, cast

from pydantic import Field
from typing_extensions import TypedDict

from reallot.domain import shipment
from reallot.domain.lifecycle import Booking, ShipmentStatus
from reallot.domain.request import MAX_LINES, Priority
from reallot.schemas.enterprise import Party
from reallot.schemas.fields import Amount, EnterpriseId, Flag, Input, ResourceName, Text, Time
from reallot.schemas.forms import Number, Timestamp, about, converter
from reallot.schemas.line import Line

ID_PREFIX = "s-"


class StatedLineIn(Input):
    resource: ResourceName
    quantity: Amount


class StepIn(Input):
    """A step that takes no fields."""


class HandoverIn(StepIn):
    lines: list[StatedLineIn] | None = Field(
        None, max_length=MAX_LINES, description="How much there really was, if not all. A line that is left out is 0."
    )
    at: Time | None = Field(None, description="When it happened, if that was not now.")


class ShippingIn(HandoverIn):
    """What left. The rest is planned again."""

    supplier: EnterpriseId | None = Field(None, description="Refuses the call if the shipment has moved to another.")


class DeliveryIn(HandoverIn):
    """What arrived."""

    note: Text | None = None
    reorder: Flag = Field(False, description="Whether what is missing is planned again.")


class Placement(TypedDict):
    """What a quoted, a planned and a stored shipment have in common."""

    supplier: str
    window: Annotated[str | None, about("Null for the customer's own stock.")]
    dock: str | None
    cost: Number
    ship_at: Timestamp
    dock_until: Annotated[Timestamp, about("It takes its dock from `ship_at` until then.")]
    transit: Annotated[int, about("Seconds from `ship_at` to the customer's gate.")]
    arrive_at: Annotated[Timestamp, about("After any wait for the gate to open.")]
    promised_by: Annotated[Timestamp | None, about("It arrives by then, whatever is requested later.")]


class Numbering(TypedDict):
    """These shift as neighbours come and go, so they are not stored, and events do not have them."""

    interval: Annotated[int | None, about("The window's number among its dock's stated ones; null for a schedule's.")]
    position: Annotated[int | None, about("The shipment's number in its window.")]


class Booked(Placement):
    status: ShipmentStatus
    pinned: Annotated[bool, about("By an operator: the planner leaves it alone.")]
    lines: Annotated[list[Line], about("What is planned; once it has left, what was shipped.")]
    planned: Annotated[list[Line] | None, about("What was planned, where less was shipped.")]
    received: list[Line] | None
    shipped_at: Timestamp | None
    delivered_at: Timestamp | None
    late: Annotated[bool, about("It has left, and was not delivered by `promised_by`.")]
    reordered: Annotated[bool, about("What did not arrive is planned again.")]
    delivery_note: str | None


class ShipmentState(Booked):
    id: str
    overdue: bool
    request: str
    customer: str


class Shipment(ShipmentState, Numbering):
    supplier_details: NotRequired[Party]
    customer_details: NotRequired[Party]
    note: NotRequired[Annotated[str, about("The request's.")]]
    priority: NotRequired[Annotated[Priority, about("The request's.")]]


UNNUMBERED: Numbering = {"interval": None, "position": None}
placement_form = converter(shipment.Shipment, Placement, hidden=["pinned", "job", "owed"])
_booked = converter(Booking, Booked, hidden=["serial", "part", "owed", "stocked"])


def shipment_state(booking: Booking, request: str, customer: str) -> ShipmentState:
    name, overdue = f"{ID_PREFIX}{booking.serial}", booking.status == "overdue"
    return {"id": name, "request": request, "customer": customer, "overdue": overdue, **_booked(booking)}


def shipment_form(booking: Booking, request: str, customer: str, numbering: Numbering) -> Shipment:
    return cast(Shipment, {**shipment_state(booking, request, customer), **numbering})
