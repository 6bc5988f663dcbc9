"""Routes for webhooks."""

from __future__ import annotations

from typing import Annotated, Any

from fastapi import Path, Response

from reallot.api import examples
from reallot.api.bodies import validate_each, write
from reallot.api.dependencies import Authorized, IdempotencyKey
from reallot.api.openapi import one_or_many
from reallot.api.pagination import Paging
from reallot.api.parameters import Name
from reallot.api.routing import router_for
from reallot.schemas.forms import Page
from reallot.schemas.webhook import NewWebhook, Webhook
from reallot.service.webhooks import registry
from reallot.service.webhooks.registry import WebhookIn

router = router_for("Messages")
NewWebhooks = NewWebhook | list[NewWebhook]
WebhookId = Annotated[Name, Path(alias="id")]


@router.post(
    "/webhooks",
    status_code=201,
    responses={200: {"model": NewWebhooks, "description": "A retry with the same `Idempotency-Key`."}},
    openapi_extra=one_or_many(WebhookIn, examples.WEBHOOK),
)
async def add_webhooks(call: Authorized, response: Response, idempotency_key: IdempotencyKey = None) -> NewWebhooks:
    """Pushes each later event that this key may see: in order, at least once, and signed as Standard Webhooks."""

    def register(rows: list[Any]) -> tuple[list[NewWebhook], bool]:
        return registry.register(call.service, call.caller, validate_each(WebhookIn, "webhooks", rows), idempotency_key)

    written = await write(call, "webhooks", register)
    forms, created = written.result
    response.status_code = 201 if created else 200
    return written.in_kind(forms)


@router.get("/webhooks")
async def list_webhooks(call: Authorized, page: Paging) -> Page[Webhook]:
    """One whose receiver does not take its events shows `failing`, with the error and the time of the next try."""
    return await call.run(registry.list_webhooks, page)


@router.post("/webhooks/{id}/retry")
async def retry_webhook(call: Authorized, name: WebhookId) -> Webhook:
    """Tries a failing webhook again at once."""
    return await call.run(registry.retry_now, name)


@router.delete("/webhooks/{id}", status_code=204)
async def remove_webhook(call: Authorized, name: WebhookId) -> None:
    """Its events stay in the log."""
    await call.run(registry.remove, name)
