"""Routes for requests and quotes."""

from __future__ import annotations

from typing import Annotated, Any

from fastapi import APIRouter, Path, Query

from reallot.api import examples
from reallot.api.dependencies import Authorized, IdempotencyKey, placed_in_body
from reallot.api.openapi import changes_to, one_or_many
from reallot.api.pagination import AnyCase, Name, Paging, Wait, check_count, write, write_records
from reallot.api.responses import Json
from reallot.domain.lifecycle import Entry, RequestStatus
from reallot.domain.request import Priority
from reallot.schemas import outputs as schemas
from reallot.schemas.inputs import RequestIn
from reallot.schemas.validate import validate_scenario
from reallot.schemas.views import View
from reallot.service import requests
from reallot.service.quotes import quote
from reallot.service.views import pending_view

MOST_QUOTES = 100

router = APIRouter(tags=["Requests"])
Requests = schemas.Request | list[schemas.Request]
RequestId = Annotated[Name, Path(alias="id", openapi_examples={"order-2": {"value": "order-2"}})]


@router.post(
    "/quotes", response_model=schemas.Quote | list[schemas.Quote], openapi_extra=one_or_many(RequestIn, examples.QUOTE)
)
async def quote_request(call: Authorized) -> Json:
    """The best options that a request would have in the plan as it stands, or why it has none. Stores nothing."""

    def work(rows: list[Any]) -> list[View]:
        check_count(rows, MOST_QUOTES)
        return quote(call.service, call.caller, validate_scenario({"requests": rows}))

    written = await write(call, "requests", work)
    return written.answer(written.result)


@router.post(
    "/requests",
    status_code=201,
    response_model=Requests,
    responses={200: {"model": Requests, "description": "They were stored before, with this content."}},
    openapi_extra=one_or_many(RequestIn, examples.REQUESTS),
)
async def place_requests(call: Authorized, wait: Wait = 0, idempotency_key: IdempotencyKey = None) -> Json:
    """With `wait`, the answer holds each request's shipment time or its reasons. Without, it is `pending`."""
    written = await write_records(call, "requests", idempotency_key)
    loaded, status = written.result, 201 if written.result.created else 200
    if wait:
        await call.planned(loaded.due_revision, wait)
    untouched = not wait and all(entry.status == "pending" for entry in loaded.entries)

    def answer() -> Json:
        if untouched:
            return written.answer([pending_view(entry) for entry in loaded.entries], status)
        return written.answer(requests.current_views(call.service, call.caller, loaded.entries), status)

    return answer() if untouched and not written.many else await call.work(answer)


@router.get("/requests", response_model=schemas.Page[schemas.Request])
async def list_requests(
    call: Authorized,
    page: Paging,
    status: Annotated[tuple[Annotated[RequestStatus, AnyCase], ...], Query()] = (),
    priority: Annotated[tuple[Annotated[Priority, AnyCase], ...], Query()] = (),
    customer: Name | None = None,
) -> Json:
    """`status` and `priority` may each be given more than once."""
    return Json(await call.run(requests.list_requests, page, status, priority, customer))


@router.get("/requests/{id:path}", response_model=schemas.Request)
async def get_request(call: Authorized, name: RequestId, wait: Wait = 0) -> Json:
    """The request as posted, with its status, shipments and reasons."""
    if wait:
        await call.planned(await call.run(requests.due_revision), wait)
    return Json(await call.run(requests.get_request, name))


@router.patch(
    "/requests/{id:path}", response_model=schemas.Request, openapi_extra=changes_to(RequestIn, examples.REQUEST_CHANGES)
)
async def change_request(call: Authorized, name: RequestId, wait: Wait = 0) -> Json:
    """Changes what has not been shipped. A shipment keeps its time and promise if the request still fits there."""

    def change(patch: object) -> Entry:
        with placed_in_body("requests", many=False):
            return requests.change_request(call.service, call.caller, name, patch)

    await call.with_json(change)
    return await get_request(call, name, wait)


@router.post("/requests/{id:path}/cancel", response_model=schemas.Request)
async def cancel_request(call: Authorized, name: RequestId) -> Json:
    """Withdraws what has not been shipped, and frees its stock and time for others."""
    return Json(await call.run(requests.cancel_request, name))
