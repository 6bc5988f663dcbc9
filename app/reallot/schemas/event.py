"""An event as users read it."""

from __future__ import annotations

from typing import Annotated, Any, Literal, NotRequired

import msgspec
from pydantic import GetPydanticSchema
from typing_extensions import TypedDict

from reallot.domain.lifecycle import RequestStatus
from reallot.schemas.forms import Timestamp, about
from reallot.schemas.reason import Reason
from reallot.schemas.request import StatedRequest
from reallot.schemas.shipment import ShipmentState

WITH_REQUEST = ("request.created", "request.changed")
WITH_PREVIOUS = ("request.rescheduled", "request.unassigned", "request.rejected", "request.cancelled", "request.undone")
PROGRESS = ("shipped", "delivered", "overdue", "late", "undone")
EVENT_TYPES = (
    *WITH_REQUEST,
    *WITH_PREVIOUS,
    *(f"request.{name}" for name in ("assigned", "waiting", "updated", "overdue", "shipped", "delivered", "expired")),
    *(f"shipment.{name}" for name in ("assigned", "rescheduled", "updated", "overdue", "shipped", "delivered")),
    *(f"shipment.{name}" for name in ("rejected", "cancelled", "late", "undone")),
    "request.late",
    *(f"progress.{name}" for name in PROGRESS),
)
CancelCause = Literal["moved", "withdrawn", "unplanned"]
# An object that is passed on as it was stored, without being parsed.
StoredJson = Annotated[msgspec.Raw, GetPydanticSchema(lambda _, schema_of: schema_of(dict[str, Any]))]


class RequestData(TypedDict):
    """The request's whole state after a step, so that the last event alone tells where it stands."""

    status: RequestStatus
    shipments: list[ShipmentState]
    reasons: list[Reason]
    request: NotRequired[StatedRequest]
    previous: NotRequired[list[ShipmentState]]
    reason: NotRequired[Reason]


class ShipmentData(TypedDict):
    shipment: ShipmentState
    cause: NotRequired[CancelCause]  # of `shipment.cancelled`


class Event(TypedDict):
    id: int
    type: str
    at: Timestamp
    request: str
    data: Annotated[
        StoredJson,
        about("For `request.*`: its `status`, `shipments` and `reasons` afterwards. For the others: `shipment`."),
    ]
