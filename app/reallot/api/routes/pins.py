"""Routes for pinning shipments."""

from __future__ import annotations

from typing import Annotated

from fastapi import Query

from reallot.api.dependencies import Authorized
from reallot.api.openapi import optional_body
from reallot.api.routes.shipments import ShipmentId
from reallot.api.routing import router_for
from reallot.formats.json import load_json
from reallot.schemas.pin import Pin, PinIn
from reallot.schemas.shipment import Shipment
from reallot.schemas.validate import validate
from reallot.service import pins

router = router_for("Shipments", "/shipments")


@router.post("/{id}/pin", openapi_extra=optional_body(PinIn))
async def pin(
    call: Authorized,
    name: ShipmentId,
    dry_run: Annotated[bool, Query(description="Only say what it would cost.")] = False,
) -> Pin:
    """Puts it at this supplier or window, inside its promise. The planner then leaves it alone. Operators only."""
    data = await call.body()
    wanted = await call.work(lambda: validate(PinIn, load_json(data) if data.strip() else {}))
    return await call.run(pins.pin_shipment, name, wanted, dry_run=dry_run)


@router.post("/{id}/unpin")
async def unpin(call: Authorized, name: ShipmentId) -> Shipment:
    """Lets the planner move it again. Operators only."""
    return await call.run(pins.unpin_shipment, name)
