"""Routers whose routes return a form. The return annotation is what OpenAPI shows and what mypy checks."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from functools import wraps
from typing import Any

from fastapi import APIRouter, Response
from fastapi.routing import APIRoute

from reallot.api.responses import Json


class FormRoute(APIRoute):
    """Encodes the form as it is. FastAPI would validate it first, and turn its exact decimals into text.

    A route that takes a parameter named `response` may set another status on that.
    """

    def __init__(self, path: str, endpoint: Callable[..., Awaitable[Any]], **options: Any) -> None:
        @wraps(endpoint)
        async def encoded(**arguments: Any) -> Response:
            form = await endpoint(**arguments)
            if isinstance(form, Response):
                return form
            status = getattr(arguments.get("response"), "status_code", None) or self.status_code or 200
            return Response(status_code=status) if form is None else Json(form, status)

        super().__init__(path, encoded, **options)


def router_for(tag: str, prefix: str = "") -> APIRouter:
    return APIRouter(tags=[tag], prefix=prefix, route_class=FormRoute)
