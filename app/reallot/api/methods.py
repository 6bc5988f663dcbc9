"""What HTTP asks for and the framework leaves out: HEAD wherever there is GET, and a complete `Allow`."""

from __future__ import annotations

from collections.abc import Sequence

from starlette.datastructures import MutableHeaders
from starlette.routing import BaseRoute, Match, Mount
from starlette.types import ASGIApp, Message, Receive, Scope, Send

METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")


class Methods:
    def __init__(self, app: ASGIApp, routes: Sequence[BaseRoute]) -> None:
        self.app, self.routes = app, routes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        asked = dict(scope)  # routing changes the scope

        async def send_with_allow(message: Message) -> None:
            if message["type"] == "http.response.start" and message["status"] == 405:
                MutableHeaders(scope=message)["Allow"] = ", ".join(self._allowed(asked))
            await send(message)

        if scope["method"] != "HEAD":
            return await self.app(scope, receive, send_with_allow)
        # The server drops the body. Without `Accept` the event log answers with a page, where a stream would never end.
        as_get = asked | {"method": "GET", "headers": [header for header in scope["headers"] if header[0] != b"accept"]}
        try:
            return await self.app(as_get, receive, send_with_allow)
        finally:
            scope.update(as_get, method="HEAD")  # the log reads the route and the caller

    def _allowed(self, scope: Scope) -> list[str]:
        def takes(route: BaseRoute, method: str) -> bool:
            serves_files_only = isinstance(route, Mount) and method != "GET"
            return not serves_files_only and route.matches({**scope, "method": method})[0] == Match.FULL

        allowed = [method for method in METHODS if any(takes(route, method) for route in self.routes)]
        return sorted([*allowed, "HEAD"] if "GET" in allowed else allowed)
