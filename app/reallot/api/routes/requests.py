"""Routes for requests and quotes."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from fastapi import Path, Query, Response

from reallot.api import examples
from reallot.api.bodies import check_count, patch_record, write, write_records
from reallot.api.date_range import During
from reallot.api.dependencies import Authorized, IdempotencyKey
from reallot.api.openapi import changes_to, one_or_many
from reallot.api.pagination import Searching
from reallot.api.parameters import AnyCase, Name, Wait
from reallot.api.routing import router_for
from reallot.domain.lifecycle import RequestStatus
from reallot.domain.request import Priority
from reallot.schemas.forms import Page
from reallot.schemas.quote import Quote
from reallot.schemas.request import Request, RequestIn, request_form
from reallot.schemas.validate import validate_scenario
from reallot.service import requests
from reallot.service.plan import due_revision
from reallot.service.quotes import quote
from reallot.store.requests import RequestFilter

MOST_QUOTES = 100

router = router_for("Requests")
RequestId = Annotated[Name, Path(alias="id", openapi_examples={"order-2": {"value": "order-2"}})]


@router.post("/quotes", openapi_extra=one_or_many(RequestIn, examples.QUOTE))
async def quote_request(call: Authorized) -> Quote | list[Quote]:
    """The best options that a request would have in the plan as it stands, or why it has none. Stores nothing."""

    def work(rows: list[Any]) -> list[Quote]:
        check_count(rows, MOST_QUOTES)
        return quote(call.service, call.caller, validate_scenario({"requests": rows}))

    written = await write(call, "requests", work)
    return written.in_kind(written.result)


@router.post(
    "/requests",
    status_code=201,
    responses={200: {"model": Request | list[Request], "description": "They were stored before, with this content."}},
    openapi_extra=one_or_many(RequestIn, examples.REQUESTS),
)
async def place_requests(
    call: Authorized, response: Response, wait: Wait = 0, idempotency_key: IdempotencyKey = None
) -> Request | list[Request]:
    """With `wait`, the answer holds each request's shipment time or its reasons. Without, it is `pending`."""
    written = await write_records(call, "requests", idempotency_key)
    entries, response.status_code = written.result.entries, 201 if written.result.created else 200
    if wait:
        await call.planned(written.result.due_revision, wait)
    if wait or any(entry.status != "pending" for entry in entries):
        return written.in_kind(await call.run(requests.current_forms, entries))

    def pending() -> list[Request]:
        """With no shipment to number, they need no query."""
        return [request_form(entry, {}, discreet=True) for entry in entries]

    return await call.work(pending) if written.many else pending()[0]


@router.get("/requests")
async def list_requests(
    call: Authorized,
    page: Searching,
    placed: During,
    status: Annotated[tuple[Annotated[RequestStatus, AnyCase], ...], Query()] = (),
    priority: Annotated[tuple[Annotated[Priority, AnyCase], ...], Query()] = (),
    customer: Name | None = None,
    resource: Name | None = None,
    sort: Annotated[Literal["urgency"] | None, Query(description="By priority, and then by age.")] = None,
) -> Page[Request]:
    """`status` and `priority` may each be given more than once. `from` and `to` go by `created_at`."""
    wanted = RequestFilter(status, priority, customer, resource, placed, by_urgency=sort is not None)
    return await call.run(requests.list_requests, page, wanted)


@router.get("/requests/{id:path}")
async def get_request(call: Authorized, name: RequestId, wait: Wait = 0) -> Request:
    """The request as posted, with its status, shipments and reasons."""
    if wait:
        await call.planned(await call.run(due_revision), wait)
    return await call.run(requests.get_request, name)


@router.patch("/requests/{id:path}", openapi_extra=changes_to(RequestIn, examples.REQUEST_CHANGES))
async def change_request(call: Authorized, name: RequestId, wait: Wait = 0) -> Request:
    """Changes what has not been shipped. A shipment keeps its time and promise if the request still fits there."""
    await patch_record(call, "requests", requests.change_request, name)
    return await get_request(call, name, wait)


@router.post("/requests/{id:path}/cancel")
async def cancel_request(call: Authorized, name: RequestId) -> Request:
    """Withdraws what has not been shipped, and frees its stock and time for others."""
    return await call.run(requests.cancel_request, name)
