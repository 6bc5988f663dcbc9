"""Runs the application on uvicorn."""

from __future__ import annotations

import gc
import platform
import signal
import socket
import sys

import uvicorn
from fastapi import FastAPI

from reallot.errors import BadInput, Fault
from reallot.service.context import Service

GRACE_SECONDS = 10
# The planner's Python and the API's share one interpreter. Short turns keep a call from queueing behind a round.
SWITCH_SECONDS = 0.0005
YOUNG_OBJECTS = 50_000  # a round makes tens of thousands that die with it, and need no collector


def listen(host: str, port: int) -> socket.socket:
    """Bound before anything else is done, so that a port in use is reported at once. Port 0 is any free one."""
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=2048
        )
    except OSError as error:
        raise BadInput(Fault(f"{host}:{port}", f"cannot listen here: {error.strerror or error}")) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


class Server(uvicorn.Server):
    def __init__(self, app: FastAPI) -> None:
        service: Service = app.state.runtime.service
        self.signals = service.signals
        # psycopg's async connections do not run on the loop that Windows has by default.
        needs_selector = platform.system() == "Windows" and service.database.file is None
        options = uvicorn.Config(
            app,
            loop="asyncio:SelectorEventLoop" if needs_selector else "auto",
            root_path=service.config.root_path,
            timeout_keep_alive=service.config.keep_alive,
            timeout_graceful_shutdown=GRACE_SECONDS,
            log_config=None,
            access_log=False,
        )
        super().__init__(options)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self.signals.close()  # streams and waiting calls would otherwise hold the shutdown up
        await super().shutdown(sockets)


def serve_forever(app: FastAPI, listener: socket.socket | None) -> None:
    """Returns after SIGTERM or Ctrl-C, once calls and rounds under way have ended."""
    sys.setswitchinterval(SWITCH_SECONDS)
    gc.set_threshold(YOUNG_OBJECTS)
    server = Server(app)
    # uvicorn raises the signal again when it has stopped, which would end the process with a failure's status.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, server.handle_exit)
    server.run([listener] if listener else [])
