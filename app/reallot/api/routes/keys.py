"""Routes for terminals and their keys."""

from __future__ import annotations

from typing import Annotated, Any

from fastapi import APIRouter, Path, Response

from reallot.api import examples
from reallot.api.dependencies import Authorized, IdempotencyKey
from reallot.api.openapi import one_or_many
from reallot.api.pagination import Name, Paging, validate_each, write
from reallot.api.responses import Json
from reallot.schemas import outputs as schemas
from reallot.schemas.views import View
from reallot.service import keys
from reallot.service.keys import TerminalIn
from reallot.service.reports import whoami

router = APIRouter(tags=["Access"])


@router.get("/me", response_model=schemas.Identity)
async def who_am_i(call: Authorized) -> Json:
    """Whom this key acts for, and the server's time."""
    return Json(await call.run(whoami))


@router.post(
    "/terminals",
    status_code=201,
    response_model=schemas.NewTerminal | list[schemas.NewTerminal],
    openapi_extra=one_or_many(TerminalIn, examples.TERMINAL),
)
async def issue_keys(call: Authorized, idempotency_key: IdempotencyKey = None) -> Json:
    """The answer holds the key, which is stored only as a hash and cannot be shown again. Operators only."""

    def issue(rows: list[Any]) -> list[View]:
        terminals = validate_each(TerminalIn, "terminals", rows)
        return keys.issue_terminals(call.service, call.caller, terminals, idempotency_key)

    written = await write(call, "terminals", issue)
    return written.answer(written.result, 201)


@router.get("/terminals", response_model=schemas.Page[schemas.Terminal])
async def list_terminals(call: Authorized, page: Paging, enterprise: Name | None = None) -> Json:
    """`last_seen` is right to within 30 seconds."""
    return Json(await call.run(keys.list_terminals, page, enterprise))


@router.delete("/terminals/{id}", status_code=204)
async def revoke_key(call: Authorized, name: Annotated[Name, Path(alias="id")]) -> Response:
    """Its key stops working at once; its open streams and its webhooks end too. Operators only."""
    await call.run(keys.revoke_terminal, name)
    return Response(status_code=204)
