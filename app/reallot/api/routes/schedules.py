"""Routes for schedules."""

from __future__ import annotations

from typing import Annotated

from fastapi import Path, Response

from reallot.api import examples
from reallot.api.bodies import patch_record, write_records
from reallot.api.dependencies import Authorized, IdempotencyKey
from reallot.api.openapi import changes_to, one_or_many
from reallot.api.pagination import Searching
from reallot.api.parameters import Name
from reallot.api.routing import router_for
from reallot.schemas.forms import Page
from reallot.schemas.schedule import Schedule, ScheduleIn, schedule_form
from reallot.service import schedules

router = router_for("Windows", "/schedules")
ScheduleId = Annotated[Name, Path(alias="id", openapi_examples={"nights": {"value": "nights"}})]


@router.post(
    "",
    status_code=201,
    responses={200: {"model": Schedule | list[Schedule], "description": "They were stored before, with this content."}},
    openapi_extra=one_or_many(ScheduleIn, examples.SCHEDULES),
)
async def add_schedules(
    call: Authorized, response: Response, idempotency_key: IdempotencyKey = None
) -> Schedule | list[Schedule]:
    """Weekly hours that make windows for ever. Two on one dock must not overlap."""
    written = await write_records(call, "schedules", idempotency_key)
    response.status_code = 201 if written.result.created else 200
    return written.in_kind(list(map(schedule_form, written.result.scenario.schedules)))


@router.get("")
async def list_schedules(
    call: Authorized, page: Searching, supplier: Name | None = None, dock: Name | None = None
) -> Page[Schedule]:
    """A terminal sees its own, and those that name no supplier."""
    return await call.run(schedules.list_schedules, page, supplier, dock)


@router.get("/{id:path}")
async def get_schedule(call: Authorized, name: ScheduleId) -> Schedule:
    """One schedule, by its id."""
    return await call.run(schedules.get_schedule, name)


@router.patch("/{id:path}", openapi_extra=changes_to(ScheduleIn, examples.SCHEDULE_CHANGES))
async def change_schedule(call: Authorized, name: ScheduleId) -> Schedule:
    """Its windows follow, except those that were moved or withdrawn. Shipments that no longer fit are planned anew."""
    return await patch_record(call, "schedules", schedules.change_schedule, name)


@router.delete("/{id:path}", status_code=204)
async def remove_schedule(call: Authorized, name: ScheduleId) -> None:
    """Withdraws its windows, except those that were moved."""
    await call.run(schedules.remove_schedule, name)
