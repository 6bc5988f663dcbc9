"""A request as users write and read it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from reallot.domain import request
from reallot.domain.lifecycle import Entry, RequestStatus
from reallot.domain.units import format_time
from reallot.schemas.fields import (
    Deadline,
    Duration,
    EnterpriseId,
    Flag,
    Id,
    Input,
    PricesBySupplier,
    Priority,
    ShipmentCount,
    Start,
    Text,
)
from reallot.schemas.forms import Number, Timestamp, converter
from reallot.schemas.line import Line, Lines
from reallot.schemas.reason import Reason, reason_form
from reallot.schemas.shipment import Numbering, Shipment, shipment_form


class RequestIn(Input):
    """What a customer needs."""

    record = request.Request
    identity = ("id",)
    owner = "customer"

    id: Id | None = Field(None, description="Made if left out.")
    customer: EnterpriseId
    lines: Lines
    duration: Duration | None = Field(None, description="Seconds at the supplier's dock; else the lane's.")
    priority: Priority = "normal"
    deadline: Deadline | None = Field(None, description="The latest arrival. A date alone is the end of that day.")
    split: Flag = Field(False, description="Whether each line may come from another supplier.")
    supplier: EnterpriseId | None = Field(None, description="Only this enterprise may serve it.")
    costs: PricesBySupplier | None = Field(
        None, description="By supplier, in place of the lanes' prices. Operators only."
    )
    note: Text | None = None
    transit: Duration | None = Field(None, description="Seconds from leaving to the customer's gate; else the lane's.")
    not_before: Start | None = Field(None, description="It leaves no earlier. A date alone is the start of that day.")
    created_at: Start | None = Field(None, description="When it was placed, if that was not now. Operators only.")
    divide: Flag | None = Field(None, description="Whether it may come in several parts, or in part; else the setting.")
    max_shipments: ShipmentCount = Field(5, description="For a divided request. Its own stock does not count.")
    to_stock: Flag = Field(False, description="Whether what is received is added to the customer's stock.")


class Terms(TypedDict):
    id: str
    customer: str
    lines: list[Line]
    duration: NotRequired[int]
    priority: request.Priority
    deadline: NotRequired[Timestamp]
    split: bool
    supplier: NotRequired[str]
    costs: NotRequired[dict[str, Number]]
    note: NotRequired[str]
    transit: NotRequired[int]
    not_before: NotRequired[Timestamp]
    divide: bool
    max_shipments: int
    to_stock: bool


class StatedRequest(Terms):
    created_at: NotRequired[Timestamp]


class Request(Terms):
    created_at: Timestamp
    status: RequestStatus
    shipments: list[Shipment]
    reasons: list[Reason]


stated_request = converter(request.Request, StatedRequest)


def request_form(entry: Entry, numberings: Mapping[int, Numbering], *, discreet: bool) -> Request:
    """`numberings` has one for each live booking, by its serial."""
    name, customer = entry.request.id, entry.request.customer
    return {
        **stated_request(entry.request),
        "created_at": format_time(entry.created_at),
        "status": entry.status,
        "shipments": [shipment_form(booking, name, customer, numberings[booking.serial]) for booking in entry.live],
        "reasons": reason_forms(entry, discreet=discreet),
    }


def reason_forms(entry: Entry, *, discreet: bool) -> list[Reason]:
    return [reason_form(part, reason, discreet=discreet) for part, reason in entry.reasons.items()]
