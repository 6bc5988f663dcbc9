"""Gives each call an id, and logs one line for it. The line names the route and never the URL, which is user text."""

from __future__ import annotations

import logging
import os
import re
import time

from fastapi import FastAPI
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from reallot.runtime.logging import request_id

HEADER = b"x-request-id"
USABLE_ID = re.compile(rb"[\w.:=-]{1,64}")
ROUTINE = {"alive", "ready", "read_metrics"}  # routes

log = logging.getLogger(__name__)


def log_calls(app: FastAPI) -> None:
    """Outside all of FastAPI's own layers, so that a 500 has its id too."""
    build = app.build_middleware_stack
    app.build_middleware_stack = lambda: CallLog(build())  # type: ignore[method-assign]


class CallLog:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        given = next((value for name, value in scope["headers"] if name == HEADER), b"")
        name = given.decode() if USABLE_ID.fullmatch(given) else os.urandom(8).hex()
        request_id.set(name)  # not reset: the call has a task of its own, and the server logs its error after this
        began, status = time.perf_counter(), 0

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [*message.get("headers", ()), (HEADER, name.encode())]
            await send(message)

        try:
            return await self.app(scope, receive, send_with_id)
        finally:
            _log(scope, status, time.perf_counter() - began)


def _log(scope: Scope, status: int, seconds: float) -> None:
    route = getattr(scope.get("route"), "name", None)
    level = logging.ERROR if status >= 500 else logging.DEBUG if route in ROUTINE else logging.INFO
    if log.isEnabledFor(level):
        fields = {"method": scope["method"], "route": route, "status": status, "ms": round(seconds * 1000, 1)}
        if caller := scope.get("caller"):
            fields |= {"network": caller.network, "key_id": caller.key_id}
        log.log(level, "call", extra={"fields": fields})
