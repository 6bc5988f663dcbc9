"""Routes for shipments."""

from __future__ import annotations

from typing import Annotated, Literal

from fastapi import Path, Query
from pydantic import AwareDatetime

from reallot.api.date_range import During
from reallot.api.dependencies import Authorized, Call, IdempotencyKey
from reallot.api.openapi import optional_body
from reallot.api.pagination import Searching
from reallot.api.parameters import AnyCase, Name, Names, WindowName
from reallot.api.routing import router_for
from reallot.domain.lifecycle import ShipmentStatus
from reallot.domain.shipment_steps import Action
from reallot.domain.units import Moment
from reallot.formats.json import load_json
from reallot.schemas.forms import Page
from reallot.schemas.shipment import DeliveryIn, Shipment, ShippingIn, StepIn
from reallot.schemas.validate import validate
from reallot.service import shipments
from reallot.store.shipments import ShipmentFilter

router = router_for("Shipments", "/shipments")
ShipmentId = Annotated[Name, Path(alias="id", description="From the list, or from a request's `shipments`.")]


@router.get("")
async def list_shipments(
    call: Authorized,
    page: Searching,
    leaving: During,
    status: Annotated[tuple[Annotated[ShipmentStatus, AnyCase], ...], Query()] = (),
    supplier: Name | None = None,
    customer: Name | None = None,
    request: Name | None = None,
    window: WindowName | None = None,
    suppliers: Names = (),
    ends_after: Annotated[AwareDatetime | None, Query(description="It is at its dock, or arrives, later.")] = None,
    late: bool | None = None,
    sort: Literal["ship_at"] | None = None,
) -> Page[Shipment]:
    """A terminal sees those it sends or receives. Rejected and cancelled ones are listed only if `status` asks.

    `from` and `to` go by `ship_at`.
    """
    after = Moment(int(ends_after.timestamp())) if ends_after else None
    wanted = ShipmentFilter(status, supplier, customer, request, window, suppliers, leaving, after, late, bool(sort))
    return await call.run(shipments.list_shipments, page, wanted)


@router.get("/{id}")
async def get_shipment(call: Authorized, name: ShipmentId) -> Shipment:
    """A shipment keeps its id when the planner moves it."""
    return await call.run(shipments.get_shipment, name)


@router.post("/{id}/ship", openapi_extra=optional_body(ShippingIn))
async def ship(call: Authorized, name: ShipmentId) -> Shipment:
    """The supplier says that it has left, or a part of it. This takes the goods off its stock."""
    return await _act(call, name, "ship", ShippingIn)


@router.post("/{id}/deliver", openapi_extra=optional_body(DeliveryIn))
async def deliver(call: Authorized, name: ShipmentId) -> Shipment:
    """Either party says that it has arrived, or how much of it has."""
    return await _act(call, name, "deliver", DeliveryIn)


@router.post("/{id}/undo")
async def undo(call: Authorized, name: ShipmentId, idempotency_key: IdempotencyKey = None) -> Shipment:
    """One step back from `delivered` or `shipped`, stock included. For whoever may take that step."""
    return await _act(call, name, "undo", StepIn, idempotency_key)


@router.post("/{id}/reject")
async def reject(call: Authorized, name: ShipmentId) -> Shipment:
    """The supplier will not send it, and is not asked again. Another takes over inside the promise, if one can."""
    return await call.run(shipments.act, name, "reject")


@router.post("/{id}/release")
async def release(call: Authorized, name: ShipmentId) -> Shipment:
    """Returns an unshipped shipment to the planner, and ends its promise. Operators only."""
    return await call.run(shipments.act, name, "release")


async def _act(call: Call, name: str, action: Action, model: type[StepIn], key: str | None = None) -> Shipment:
    body = await call.body()

    def work() -> Shipment:
        fields = load_json(body) if body.strip() else None
        written = validate(model, {} if fields is None else fields)
        return shipments.act(call.service, call.caller, name, action, written, key)

    return await call.work(work)
