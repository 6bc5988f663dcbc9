"""Routes for the ledger."""

from __future__ import annotations

from datetime import date
from typing import Annotated, Any

from fastapi import Query, Response
from pydantic import PlainValidator, WithJsonSchema

from reallot.api import examples
from reallot.api.bodies import validate_each, write
from reallot.api.dependencies import Authorized
from reallot.api.openapi import one_or_many
from reallot.api.pagination import Searching
from reallot.api.parameters import AnyCase, Name
from reallot.api.routing import router_for
from reallot.domain.movement import MovementKind
from reallot.schemas.forms import Page
from reallot.schemas.movement import Adjustment, AdjustmentIn, Movement
from reallot.schemas.values import read_day_or_time
from reallot.service import movements
from reallot.store.movements import MovementFilter

router = router_for("Network")
DayOrTime = Annotated[date, PlainValidator(read_day_or_time), WithJsonSchema({"type": "string"})]


@router.post(
    "/stock/adjustments",
    status_code=201,
    responses={200: {"model": Adjustment | list[Adjustment], "description": "They were booked before."}},
    openapi_extra=one_or_many(AdjustmentIn, examples.ADJUSTMENT),
)
async def adjust_stock(call: Authorized, response: Response) -> Adjustment | list[Adjustment]:
    """Adds to the stock or takes from it, once for each `id`. Less than is reserved may break promises."""

    def work(rows: list[Any]) -> tuple[list[Adjustment], bool]:
        return movements.adjust(call.service, call.caller, validate_each(AdjustmentIn, "adjustments", rows))

    written = await write(call, "adjustments", work)
    forms, created = written.result
    response.status_code = 201 if created else 200
    return written.in_kind(forms)


@router.get("/movements")
async def list_movements(
    call: Authorized,
    page: Searching,
    enterprise: Name | None = None,
    resource: Name | None = None,
    kind: Annotated[tuple[Annotated[MovementKind, AnyCase], ...], Query()] = (),
    first: Annotated[DayOrTime | None, Query(alias="from", description="A time, or the first day.")] = None,
    last: Annotated[DayOrTime | None, Query(alias="to", description="Before this time, or the last day.")] = None,
) -> Page[Movement]:
    """Every change to stock, in the order of booking. They add up to each `quantity`. A terminal sees its own."""
    return await call.run(movements.list_movements, page, MovementFilter(enterprise, resource, kind), first, last)
