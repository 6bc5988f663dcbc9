"""Routes for webhooks."""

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
from reallot.service.webhooks import registry
from reallot.service.webhooks.registry import WebhookIn

router = APIRouter(tags=["Messages"])
NewWebhooks = schemas.NewWebhook | list[schemas.NewWebhook]
WebhookId = Annotated[Name, Path(alias="id")]


@router.post(
    "/webhooks",
    status_code=201,
    response_model=NewWebhooks,
    responses={200: {"model": NewWebhooks, "description": "A retry with the same `Idempotency-Key`."}},
    openapi_extra=one_or_many(WebhookIn, examples.WEBHOOK),
)
async def add_webhooks(call: Authorized, idempotency_key: IdempotencyKey = None) -> Json:
    """Pushes each later event that this key may see: in order, at least once, and signed as Standard Webhooks."""

    def register(rows: list[Any]) -> tuple[list[View], bool]:
        return registry.register(call.service, call.caller, validate_each(WebhookIn, "webhooks", rows), idempotency_key)

    written = await write(call, "webhooks", register)
    views, created = written.result
    return written.answer(views, 201 if created else 200)


@router.get("/webhooks", response_model=schemas.Page[schemas.Webhook])
async def list_webhooks(call: Authorized, page: Paging) -> Json:
    """One whose receiver does not take its events shows `failing`, with the error and the time of the next try."""
    return Json(await call.run(registry.list_webhooks, page))


@router.post("/webhooks/{id}/retry", response_model=schemas.Webhook)
async def retry_webhook(call: Authorized, name: WebhookId) -> Json:
    """Tries a failing webhook again at once."""
    return Json(await call.run(registry.retry_now, name))


@router.delete("/webhooks/{id}", status_code=204)
async def remove_webhook(call: Authorized, name: WebhookId) -> Response:
    """Its events stay in the log."""
    await call.run(registry.remove, name)
    return Response(status_code=204)
