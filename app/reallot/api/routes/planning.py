"""Routes for the network as a whole."""

from __future__ import annotations

from typing import Annotated

from fastapi import Query, Response

from reallot.api import examples
from reallot.api.dependencies import Authorized, IdempotencyKey
from reallot.api.openapi import body, reference
from reallot.api.pagination import Paging
from reallot.api.parameters import AnyCase, Wait
from reallot.api.routing import router_for
from reallot.schemas.forms import Page
from reallot.schemas.plan import Plan
from reallot.schemas.round import Round, RoundStatus
from reallot.schemas.scenario import Counts, Scenario, ScenarioIn, counts_form
from reallot.schemas.settings import Settings, SettingsIn
from reallot.schemas.validate import validate_scenario
from reallot.service import plan, round_log, scenario, settings
from reallot.service.intake import Stored, store_records

router = router_for("Planning")


@router.get("/plan")
async def get_plan(call: Authorized, wait: Wait = 0) -> Plan:
    """The open requests and their shipments. A terminal gets its own requests, and their objective."""
    if wait:
        await call.planned(await call.run(plan.due_revision), wait)
    return await call.run(plan.standing_plan)


@router.get("/rounds")
async def list_rounds(
    call: Authorized, page: Paging, status: Annotated[tuple[Annotated[RoundStatus, AnyCase], ...], Query()] = ()
) -> Page[Round]:
    """What the planner did, and why. The last `keep_rounds` are kept. Operators only."""
    return await call.run(round_log.list_rounds, page, status)


@router.post(
    "/scenario",
    status_code=201,
    responses={200: {"model": Counts, "description": "It held no new window, schedule or request."}},
    openapi_extra=body(reference(ScenarioIn), examples.SCENARIO),
)
async def load_scenario(
    call: Authorized, response: Response, wait: Wait = 0, idempotency_key: IdempotencyKey = None
) -> Counts:
    """Stores any records in one transaction, on top of those that are there. Its `now` is ignored."""

    def store(data: object) -> Stored:
        timeless = data | {"now": None} if isinstance(data, dict) else data
        return store_records(call.service, call.caller, validate_scenario(timeless), idempotency_key=idempotency_key)

    stored = await call.with_json(store)
    await call.planned(stored.due_revision, wait)
    response.status_code = 201 if stored.created else 200
    return counts_form(stored.scenario)


# Documented as the input, so that a generated client can post what it got.
@router.get(
    "/scenario",
    response_model=None,
    responses={200: {"content": {"application/json": {"schema": reference(ScenarioIn)}}}},
)
async def export_scenario(call: Authorized) -> Scenario:
    """All that has not left, as a scenario that `reallot plan` reads. A terminal gets its own side."""
    return await call.run(scenario.export_scenario)


@router.get("/settings")
async def get_settings(call: Authorized) -> Settings:
    """What steers this network's planner."""
    return await call.run(settings.get_settings)


@router.patch("/settings", openapi_extra=body(reference(SettingsIn), examples.SETTINGS))
async def change_settings(call: Authorized) -> Settings:
    """Changes the settings given. A null sets one back to its default. Operators only."""
    return await call.with_json(lambda patch: settings.change_settings(call.service, call.caller, patch))
