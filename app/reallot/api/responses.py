"""JSON answers with exact numbers, and errors as RFC 9457 problem documents."""

from __future__ import annotations

import logging
from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from reallot.errors import BadInput, Conflict, Fault, Forbidden, NotFound, TooLarge, UserError
from reallot.formats.json import dump_json
from reallot.store.database import DATABASE_AWAY, cause_of

PROBLEM = "application/problem+json"
STATUSES = {TooLarge: 413, BadInput: 422, Conflict: 409, NotFound: 404, Forbidden: 403}

log = logging.getLogger(__name__)


class Json(Response):
    media_type = "application/json"

    def render(self, content: Any) -> bytes:
        return dump_json(content)


def problem(
    status: int, detail: str, faults: Sequence[Fault] = (), headers: Mapping[str, str] | None = None, **more: Any
) -> Response:
    errors = [{"field": fault.place, "message": fault.cause} for fault in faults]
    body = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status, "detail": detail}
    return Json(body | {"errors": errors} | more, status, headers, PROBLEM)


def answer_errors_as_problems(app: FastAPI) -> None:
    @app.exception_handler(UserError)
    async def user_error(_: Request, error: UserError) -> Response:
        status = next(status for kind, status in STATUSES.items() if isinstance(error, kind))
        return problem(status, str(error), error.faults, **error.details)

    @app.exception_handler(RequestValidationError)
    async def bad_parameter(request: Request, error: RequestValidationError) -> Response:
        faults = (Fault(str(e["loc"][1]), e["msg"].removeprefix("Value error, ")) for e in error.errors())
        return await user_error(request, BadInput(*faults))

    @app.exception_handler(HTTPException)
    async def http_error(_: Request, error: HTTPException) -> Response:
        return problem(error.status_code, str(error.detail), headers=error.headers)

    @app.exception_handler(ClientDisconnect)
    async def hung_up(_: Request, error: ClientDisconnect) -> Response:
        return problem(400, "the connection closed before the body was complete")

    async def database_away(_: Request, error: Exception) -> Response:
        log.error("the database failed: %s", cause_of(error))
        detail = "the database is full, busy or out of reach; repeat the call, with the same ids or Idempotency-Key"
        return problem(503, detail, headers={"Retry-After": "1"})

    for failure in DATABASE_AWAY:
        app.add_exception_handler(failure, database_away)

    @app.exception_handler(Exception)
    async def bug(_: Request, error: Exception) -> Response:
        return problem(500, "this is a fault in Reallot; the server's log has the details")
