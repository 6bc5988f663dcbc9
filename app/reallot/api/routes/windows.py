"""Routes for time windows."""

from __future__ import annotations

from typing import Annotated

from fastapi import APIRouter, Path, Response
from pydantic import AwareDatetime

from reallot.api import examples
from reallot.api.dependencies import Authorized, IdempotencyKey, placed_in_body
from reallot.api.openapi import changes_to, one_or_many
from reallot.api.pagination import Name, Paging, write_records
from reallot.api.responses import Json
from reallot.schemas import outputs as schemas
from reallot.schemas.inputs import WindowIn
from reallot.schemas.views import View, window_view
from reallot.service import supply

router = APIRouter(tags=["Windows"], prefix="/windows")
Windows = schemas.Window | list[schemas.Window]
WindowId = Annotated[Name, Path(alias="id", openapi_examples={"evening": {"value": "evening"}})]


@router.post(
    "",
    status_code=201,
    response_model=Windows,
    responses={200: {"model": Windows, "description": "They were stored before, with this content."}},
    openapi_extra=one_or_many(WindowIn, examples.WINDOWS),
)
async def add_windows(call: Authorized, idempotency_key: IdempotencyKey = None) -> Json:
    """The windows of one dock may touch, and not overlap. Waiting requests are served as soon as one fits."""
    written = await write_records(call, "windows", idempotency_key)
    views = [window_view(window) for window in written.result.scenario.windows]
    return written.answer(views, 201 if written.result.created else 200)


@router.get("", response_model=schemas.Page[schemas.Window])
async def list_windows(
    call: Authorized,
    page: Paging,
    supplier: Name | None = None,
    dock: Name | None = None,
    ends_after: AwareDatetime | None = None,
    starts_before: AwareDatetime | None = None,
) -> Json:
    """Past windows are listed too, unless `ends_after` is set."""
    after, before = (None if moment is None else int(moment.timestamp()) for moment in (ends_after, starts_before))
    return Json(await call.run(supply.list_windows, page, supplier, dock, after, before))


@router.get("/{id:path}", response_model=schemas.Window)
async def get_window(call: Authorized, name: WindowId) -> Json:
    """One window, by its id."""
    return Json(await call.run(supply.get_window, name))


@router.patch("/{id:path}", response_model=schemas.Window, openapi_extra=changes_to(WindowIn, examples.WINDOW_CHANGES))
async def move_window(call: Authorized, name: WindowId) -> Json:
    """Changes its `start`, `end` or `dock`. Shipments that no longer fit are planned anew."""

    def move(patch: object) -> View:
        with placed_in_body("windows", many=False):
            return supply.move_window(call.service, call.caller, name, patch)

    return Json(await call.with_json(move))


@router.delete("/{id:path}", status_code=204)
async def withdraw_window(call: Authorized, name: WindowId) -> Response:
    """Its shipments go elsewhere inside their promises where they can. The other customers are told why not."""
    await call.run(supply.withdraw_window, name)
    return Response(status_code=204)
