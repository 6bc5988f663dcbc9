"""Routes for enterprises, stock and lanes."""

from __future__ import annotations

from typing import Annotated

from fastapi import APIRouter, Query

from reallot.api import examples
from reallot.api.dependencies import Authorized
from reallot.api.openapi import one_or_many
from reallot.api.pagination import Name, Paging, write_records
from reallot.api.responses import Json
from reallot.schemas import outputs as schemas
from reallot.schemas.inputs import EnterpriseIn, LaneIn, StockIn
from reallot.schemas.views import enterprise_view, lane_view
from reallot.service import supply

router = APIRouter(tags=["Network"])


@router.put(
    "/enterprises",
    response_model=schemas.Enterprise | list[schemas.Enterprise],
    openapi_extra=one_or_many(EnterpriseIn, examples.ENTERPRISES),
)
async def set_enterprises(call: Authorized) -> Json:
    """Creates or replaces the enterprises given. Operators only."""
    written = await write_records(call, "enterprises")
    return written.answer([enterprise_view(record) for record in written.result.scenario.enterprises])


@router.put(
    "/stock", response_model=schemas.Stock | list[schemas.Stock], openapi_extra=one_or_many(StockIn, examples.STOCK)
)
async def set_stock(call: Authorized) -> Json:
    """Sets how much an enterprise can spare, reserved goods included. Less than is reserved may break promises."""
    written = await write_records(call, "stock")
    return written.answer(await call.run(supply.stock_views, written.result.scenario.stock))


@router.put(
    "/lanes", response_model=schemas.Lane | list[schemas.Lane], openapi_extra=one_or_many(LaneIn, examples.LANES)
)
async def set_lanes(call: Authorized) -> Json:
    """Creates or replaces the lanes given. `closed` forbids the pair, whatever the tariff says. Operators only."""
    written = await write_records(call, "lanes")
    return written.answer([lane_view(record) for record in written.result.scenario.lanes])


@router.get("/enterprises", response_model=schemas.Page[schemas.Enterprise])
async def list_enterprises(
    call: Authorized, page: Paging, name: Annotated[Name | None, Query(alias="id")] = None
) -> Json:
    """A terminal sees its own."""
    return Json(await call.run(supply.list_enterprises, page, name))


@router.get("/stock", response_model=schemas.Page[schemas.Stock])
async def list_stock(
    call: Authorized, page: Paging, enterprise: Name | None = None, resource: Name | None = None
) -> Json:
    """Each quantity, with how much of it is reserved for shipments and how much is available."""
    return Json(await call.run(supply.list_stock, page, enterprise, resource))


@router.get("/lanes", response_model=schemas.Page[schemas.Lane])
async def list_lanes(
    call: Authorized, page: Paging, supplier: Name | None = None, customer: Name | None = None
) -> Json:
    """The stated lanes. A terminal sees those that begin or end at its enterprise."""
    return Json(await call.run(supply.list_lanes, page, supplier, customer))
