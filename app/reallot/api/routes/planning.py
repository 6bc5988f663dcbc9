"""Routes for the network as a whole."""

from __future__ import annotations

from typing import Annotated, Literal

from fastapi import APIRouter, Query

from reallot.api import examples
from reallot.api.dependencies import Authorized, IdempotencyKey
from reallot.api.openapi import body, reference
from reallot.api.pagination import AnyCase, Paging, Wait
from reallot.api.responses import Json
from reallot.schemas import outputs as schemas
from reallot.schemas.inputs import COLLECTIONS, ScenarioIn, SettingsIn
from reallot.schemas.validate import validate_scenario
from reallot.service import reports, requests, supply
from reallot.service.intake import Stored, store_records

router = APIRouter(tags=["Planning"])


@router.get("/plan", response_model=schemas.Plan)
async def get_plan(call: Authorized, wait: Wait = 0) -> Json:
    """The open requests and their shipments. A terminal gets its own requests, and their objective."""
    if wait:
        await call.planned(await call.run(requests.due_revision), wait)
    return Json(await call.run(reports.standing_plan))


@router.get("/resources", response_model=schemas.Page[schemas.Resource])
async def list_resources(call: Authorized) -> Json:
    """Each resource's stock against what open requests ask for, on one page. A terminal gets its own figures."""
    return Json(await call.run(reports.resources))


@router.get("/rounds", response_model=schemas.Page[schemas.Round])
async def list_rounds(
    call: Authorized,
    page: Paging,
    status: Annotated[tuple[Annotated[Literal["optimal", "feasible", "failed"], AnyCase], ...], Query()] = (),
) -> Json:
    """What the planner did, and why. The last `keep_rounds` are kept. Operators only."""
    return Json(await call.run(reports.list_rounds, page, status))


@router.post(
    "/scenario",
    status_code=201,
    response_model=schemas.Counts,
    responses={200: {"model": schemas.Counts, "description": "It held no new window or request."}},
    openapi_extra=body(reference(ScenarioIn), examples.SCENARIO),
)
async def load_scenario(call: Authorized, wait: Wait = 0, idempotency_key: IdempotencyKey = None) -> Json:
    """Stores any records in one transaction, on top of those that are there. Its `now` is ignored."""

    def store(data: object) -> Stored:
        timeless = data | {"now": None} if isinstance(data, dict) else data
        return store_records(call.service, call.caller, validate_scenario(timeless), idempotency_key=idempotency_key)

    stored = await call.with_json(store)
    await call.planned(stored.due_revision, wait)
    return Json({table: len(getattr(stored.scenario, table)) for table in COLLECTIONS}, 201 if stored.created else 200)


@router.get("/scenario", responses={200: {"content": {"application/json": {"schema": reference(ScenarioIn)}}}})
async def export_scenario(call: Authorized) -> Json:
    """All that has not left, as a scenario that `reallot plan` reads. A terminal gets its own side."""
    return Json(await call.run(reports.export_scenario))


@router.get("/settings", response_model=schemas.Settings)
async def get_settings(call: Authorized) -> Json:
    """What steers this network's planner."""
    return Json(await call.run(supply.get_settings))


@router.patch(
    "/settings", response_model=schemas.Settings, openapi_extra=body(reference(SettingsIn), examples.SETTINGS)
)
async def change_settings(call: Authorized) -> Json:
    """Changes the settings given. A null sets one back to its default. Operators only."""
    return Json(await call.with_json(lambda patch: supply.change_settings(call.service, call.caller, patch)))
