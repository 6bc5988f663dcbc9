"""Routes for stock."""

from __future__ import annotations

from functools import partial
from typing import Annotated
from urllib.parse import unquote

from fastapi import Path

from reallot.api import examples
from reallot.api.bodies import write_records
from reallot.api.dependencies import Authorized, Call, placed_in_body
from reallot.api.openapi import changes_to, one_or_many
from reallot.api.pagination import Paging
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
    call: Authorized, page: Paging, enterprise: Name | None = None, resource: Name | None = None
) -> Page[Stock]:
    """Each quantity, with how much of it is reserved for shipments and how much is available."""
    return await call.run(stock.list_stock, page, enterprise, resource)


@router.patch("/{enterprise}/{resource:path}", openapi_extra=changes_to(StockIn, examples.STOCK_CHANGES))
async def change_stock(call: Authorized, enterprise: Holder, resource: Held) -> Stock:
    """Changes the `quantity`, with or without `as_of`, or `keep`, and leaves the other as it is."""
    with placed_in_body("stock", many=False):
        holding = _holding(call, enterprise, resource)
        item = await call.with_json(partial(stock.change_stock, call.service, call.caller, *holding))
    return (await call.run(stock.with_reservations, [item]))[0]


def _holding(call: Call, enterprise: str, resource: str) -> tuple[str, str]:
    """The router has read a `%2F` in the enterprise's id as the end of that id."""
    sent = call.request.scope.get("raw_path", b"").decode("latin-1").partition("/v1/stock/")[2]
    whole, own = f"{enterprise}/{resource}", unquote(sent.partition("/")[0])
    return (own, whole.removeprefix(f"{own}/")) if whole.startswith(f"{own}/") else (enterprise, resource)
