"""Routes for stock."""

from __future__ import annotations

from functools import partial
from typing import Annotated

from fastapi import Path

from reallot.api import examples
from reallot.api.bodies import write_records
from reallot.api.dependencies import Authorized, placed_in_body
from reallot.api.openapi import changes_to, one_or_many
from reallot.api.pagination import Searching
from reallot.api.parameters import Name
from reallot.api.routing import router_for
from reallot.schemas.forms import Page
from reallot.schemas.stock import Stock, StockIn
from reallot.service import stock

router = router_for("Network", "/stock")
Holder = Annotated[Name, Path(openapi_examples={"quarry": {"value": "quarry"}})]
Held = Annotated[Name, Path(openapi_examples={"cement": {"value": "cement"}})]


@router.put("", openapi_extra=one_or_many(StockIn, examples.STOCK))
async def set_stock(call: Authorized) -> Stock | list[Stock]:
    """Sets how much an enterprise holds, reserved goods included. Less than is reserved may break promises."""
    written = await write_records(call, "stock")
    return written.in_kind(await call.run(stock.with_reservations, written.result.scenario.stock))


@router.get("")
async def list_stock(
    call: Authorized, page: Searching, enterprise: Name | None = None, resource: Name | None = None
) -> Page[Stock]:
    """Each quantity, with how much of it is reserved for shipments and how much is available."""
    return await call.run(stock.list_stock, page, enterprise, resource)


@router.patch("/{enterprise}/{resource:path}", openapi_extra=changes_to(StockIn, examples.STOCK_CHANGES))
async def change_stock(call: Authorized, enterprise: Holder, resource: Held) -> Stock:
    """Changes the `quantity`, with or without `as_of`, or `keep`, and leaves the other as it is."""
    with placed_in_body("stock", many=False):
        holding = call.pair(enterprise, resource)
        item = await call.with_json(partial(stock.change_stock, call.service, call.caller, *holding))
    return (await call.run(stock.with_reservations, [item]))[0]


@router.delete("/{enterprise}/{resource:path}", status_code=204)
async def remove_stock(
    call: Authorized, enterprise: Annotated[Name, Path()], resource: Annotated[Name, Path()]
) -> None:
    """Removes the record, unless a shipment is planned from it. What it held leaves the ledger as a movement."""
    await call.run(stock.remove_stock, *call.pair(enterprise, resource))
