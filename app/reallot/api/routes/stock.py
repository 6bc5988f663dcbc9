"""Routes for stock."""

from __future__ import annotations

from reallot.api import examples
from reallot.api.bodies import write_records
from reallot.api.dependencies import Authorized
from reallot.api.openapi import one_or_many
from reallot.api.pagination import Paging
from reallot.api.parameters import Name
from reallot.api.routing import router_for
from reallot.schemas.forms import Page
from reallot.schemas.stock import Stock, StockIn
from reallot.service import stock

router = router_for("Network", "/stock")


@router.put("", openapi_extra=one_or_many(StockIn, examples.STOCK))
async def set_stock(call: Authorized) -> Stock | list[Stock]:
    """Sets how much an enterprise can spare, reserved goods included. Less than is reserved may break promises."""
    written = await write_records(call, "stock")
    return written.in_kind(await call.run(stock.with_reservations, written.result.scenario.stock))


@router.get("")
async def list_stock(
    call: Authorized, page: Paging, enterprise: Name | None = None, resource: Name | None = None
) -> Page[Stock]:
    """Each quantity, with how much of it is reserved for shipments and how much is available."""
    return await call.run(stock.list_stock, page, enterprise, resource)
