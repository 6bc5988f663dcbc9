"""The route that turns shortfalls into requests."""

from __future__ import annotations

from typing import Annotated

from fastapi import Query, Response

from reallot.api.dependencies import Authorized, IdempotencyKey
from reallot.api.parameters import Wait
from reallot.api.routing import router_for
from reallot.schemas.request import Request
from reallot.service import requests, top_ups

router = router_for("Requests")


@router.post(
    "/top-ups",
    status_code=201,
    responses={200: {"model": list[Request], "description": "Nothing is missing, or it is a dry run or a retry."}},
)
async def top_up(
    call: Authorized,
    response: Response,
    dry_run: Annotated[bool, Query(description="Show the requests, and store nothing.")] = False,
    wait: Wait = 0,
    idempotency_key: IdempotencyKey = None,
) -> list[Request]:
    """Places a divided, `to_stock` request for each enterprise that holds less than its `keep`.

    What it has on order or on the way counts as held, so a second call places nothing. A terminal tops up its own.
    """
    if dry_run:
        response.status_code = 200
        return await call.run(top_ups.preview)
    stored = await call.run(top_ups.place, idempotency_key)
    response.status_code = 201 if stored.created else 200
    await call.planned(stored.due_revision, wait)
    return await call.run(requests.current_forms, stored.entries)
