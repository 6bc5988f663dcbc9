"""Routes for terminals and their keys."""

from __future__ import annotations

from typing import Annotated, Any

from fastapi import Path

from reallot.api import examples
from reallot.api.bodies import validate_each, write
from reallot.api.dependencies import Authorized, IdempotencyKey
from reallot.api.openapi import one_or_many
from reallot.api.pagination import Searching
from reallot.api.parameters import Name
from reallot.api.routing import router_for
from reallot.schemas.forms import Page
from reallot.schemas.terminal import Identity, NewTerminal, Terminal, TerminalIn
from reallot.service import keys
from reallot.service.identity import whoami

router = router_for("Access")


@router.get("/me")
async def who_am_i(call: Authorized) -> Identity:
    """Whom this key acts for, and the server's time."""
    return await call.run(whoami)


@router.post("/terminals", status_code=201, openapi_extra=one_or_many(TerminalIn, examples.TERMINAL))
async def issue_keys(call: Authorized, idempotency_key: IdempotencyKey = None) -> NewTerminal | list[NewTerminal]:
    """The answer holds the key, which is stored only as a hash and cannot be shown again. Operators only."""

    def issue(rows: list[Any]) -> list[NewTerminal]:
        terminals = validate_each(TerminalIn, "terminals", rows)
        return keys.issue_terminals(call.service, call.caller, terminals, idempotency_key)

    written = await write(call, "terminals", issue)
    return written.in_kind(written.result)


@router.get("/terminals")
async def list_terminals(call: Authorized, page: Searching, enterprise: Name | None = None) -> Page[Terminal]:
    """`last_seen` is right to within 30 seconds."""
    return await call.run(keys.list_terminals, page, enterprise)


@router.delete("/terminals/{id}", status_code=204)
async def revoke_key(call: Authorized, name: Annotated[Name, Path(alias="id")]) -> None:
    """Its key stops working at once; its open streams and its webhooks end too. Operators only."""
    await call.run(keys.revoke_terminal, name)
