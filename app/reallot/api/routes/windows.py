"""Routes for time windows."""

from __future__ import annotations

from typing import Annotated

from fastapi import Path, Response
from pydantic import AwareDatetime

from reallot.api import examples
from reallot.api.bodies import patch_record, write_records
from reallot.api.dependencies import Authorized, IdempotencyKey
from reallot.api.openapi import changes_to, one_or_many
from reallot.api.pagination import Paging
from reallot.api.parameters import Name, Names, WindowName
from reallot.api.routing import router_for
from reallot.domain.units import Moment
from reallot.schemas.forms import Page
from reallot.schemas.window import Window, WindowIn, window_form
from reallot.service import windows
from reallot.store.windows import WindowFilter

router = router_for("Windows", "/windows")
WindowId = Annotated[WindowName, Path(alias="id", openapi_examples={"evening": {"value": "evening"}})]


@router.post(
    "",
    status_code=201,
    responses={200: {"model": Window | list[Window], "description": "They were stored before, with this content."}},
    openapi_extra=one_or_many(WindowIn, examples.WINDOWS),
)
async def add_windows(
    call: Authorized, response: Response, idempotency_key: IdempotencyKey = None
) -> Window | list[Window]:
    """The windows of one dock may touch, and not overlap. Waiting requests are served as soon as one fits."""
    written = await write_records(call, "windows", idempotency_key)
    response.status_code = 201 if written.result.created else 200
    return written.in_kind(list(map(window_form, written.result.scenario.windows)))


@router.get("")
async def list_windows(
    call: Authorized,
    page: Paging,
    supplier: Name | None = None,
    dock: Name | None = None,
    ends_after: AwareDatetime | None = None,
    starts_before: AwareDatetime | None = None,
    suppliers: Names = (),
) -> Page[Window]:
    """Stated windows, past ones too unless `ends_after` is set, and then those that schedules make.

    Of those, each dock's next `lookahead` are listed, from now or from `ends_after`; with `starts_before`, up to 400.
    """
    after, before = (Moment(int(time.timestamp())) if time else None for time in (ends_after, starts_before))
    return await call.run(windows.list_windows, page, WindowFilter(supplier, dock, after, before, suppliers))


@router.get("/{id:path}")
async def get_window(call: Authorized, name: WindowId) -> Window:
    """One window, by its id."""
    return await call.run(windows.get_window, name)


@router.patch("/{id:path}", openapi_extra=changes_to(WindowIn, examples.WINDOW_CHANGES))
async def move_window(call: Authorized, name: WindowId) -> Window:
    """Changes its `start`, `end` or `dock`. Shipments that no longer fit are planned anew."""
    return await patch_record(call, "windows", windows.move_window, name)


@router.delete("/{id:path}", status_code=204)
async def withdraw_window(call: Authorized, name: WindowId) -> None:
    """Its shipments go elsewhere inside their promises where they can. The other customers are told why not."""
    await call.run(windows.withdraw_window, name)
