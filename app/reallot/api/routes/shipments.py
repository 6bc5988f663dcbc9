"""Routes for shipments."""

from __future__ import annotations

from typing import Annotated

from fastapi import Path, Query

from reallot.api.dependencies import Authorized
from reallot.api.pagination import Paging
from reallot.api.parameters import AnyCase, Name, WindowName
from reallot.api.routing import router_for
from reallot.domain.lifecycle import ShipmentStatus
from reallot.schemas.forms import Page
from reallot.schemas.shipment import Shipment
from reallot.service import shipments
from reallot.store.shipments import ShipmentFilter

router = router_for("Shipments", "/shipments")
ShipmentId = Annotated[Name, Path(alias="id", description="From the list, or from a request's `shipments`.")]


@router.get("")
async def list_shipments(
    call: Authorized,
    page: Paging,
    status: Annotated[tuple[Annotated[ShipmentStatus, AnyCase], ...], Query()] = (),
    supplier: Name | None = None,
    customer: Name | None = None,
    request: Name | None = None,
    window: WindowName | None = None,
) -> Page[Shipment]:
    """A terminal sees those it sends or receives. Rejected and cancelled ones are listed only if `status` asks."""
    return await call.run(shipments.list_shipments, page, ShipmentFilter(status, supplier, customer, request, window))


@router.get("/{id}")
async def get_shipment(call: Authorized, name: ShipmentId) -> Shipment:
    """A shipment keeps its id when the planner moves it."""
    return await call.run(shipments.get_shipment, name)


@router.post("/{id}/ship")
async def ship(call: Authorized, name: ShipmentId) -> Shipment:
    """The supplier says that it has left. This takes the goods off its stock."""
    return await call.run(shipments.act, name, "ship")


@router.post("/{id}/deliver")
async def deliver(call: Authorized, name: ShipmentId) -> Shipment:
    """Either party says that it has arrived."""
    return await call.run(shipments.act, name, "deliver")


@router.post("/{id}/reject")
async def reject(call: Authorized, name: ShipmentId) -> Shipment:
    """The supplier will not send it, and is not asked again. Another takes over inside the promise, if one can."""
    return await call.run(shipments.act, name, "reject")


@router.post("/{id}/release")
async def release(call: Authorized, name: ShipmentId) -> Shipment:
    """Returns an unshipped shipment to the planner, and ends its promise. Operators only."""
    return await call.run(shipments.act, name, "release")
