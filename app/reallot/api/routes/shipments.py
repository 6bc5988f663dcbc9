"""Routes for shipments."""

from __future__ import annotations

from typing import Annotated

from fastapi import APIRouter, Path, Query

from reallot.api.dependencies import Authorized
from reallot.api.pagination import AnyCase, Name, Paging
from reallot.api.responses import Json
from reallot.domain.lifecycle import ShipmentStatus
from reallot.schemas import outputs as schemas
from reallot.service import shipments

router = APIRouter(tags=["Shipments"], prefix="/shipments")
ShipmentId = Annotated[Name, Path(alias="id", description="From the list, or from a request's `shipments`.")]


@router.get("", response_model=schemas.Page[schemas.Shipment])
async def list_shipments(
    call: Authorized,
    page: Paging,
    status: Annotated[tuple[Annotated[ShipmentStatus, AnyCase], ...], Query()] = (),
    supplier: Name | None = None,
    customer: Name | None = None,
    request: Name | None = None,
    window: Name | None = None,
) -> Json:
    """A terminal sees those it sends or receives. Rejected and cancelled ones are listed only if `status` asks."""
    return Json(await call.run(shipments.list_shipments, page, status, supplier, customer, request, window))


@router.get("/{id}", response_model=schemas.Shipment)
async def get_shipment(call: Authorized, name: ShipmentId) -> Json:
    """A shipment keeps its id when the planner moves it."""
    return Json(await call.run(shipments.get_shipment, name))


@router.post("/{id}/ship", response_model=schemas.Shipment)
async def ship(call: Authorized, name: ShipmentId) -> Json:
    """The supplier says that it has left. This takes the goods off its stock."""
    return Json(await call.run(shipments.act, name, "ship"))


@router.post("/{id}/deliver", response_model=schemas.Shipment)
async def deliver(call: Authorized, name: ShipmentId) -> Json:
    """Either party says that it has arrived."""
    return Json(await call.run(shipments.act, name, "deliver"))


@router.post("/{id}/reject", response_model=schemas.Shipment)
async def reject(call: Authorized, name: ShipmentId) -> Json:
    """The supplier will not send it, and is not asked again. Another takes over inside the promise, if one can."""
    return Json(await call.run(shipments.act, name, "reject"))


@router.post("/{id}/release", response_model=schemas.Shipment)
async def release(call: Authorized, name: ShipmentId) -> Json:
    """Returns an unshipped shipment to the planner, and ends its promise. Operators only."""
    return Json(await call.run(shipments.act, name, "release"))
