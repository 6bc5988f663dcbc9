"""Runs the application on uvicorn."""

from __future__ import annotations

import gc
import logging
import os
import platform
import signal
import socket
import sys
import threading
import time

import uvicorn
from fastapi import FastAPI

from reallot.errors import BadInput, Fault
from reallot.service.context import Service

GRACE_SECONDS = 10
ROUND_GRACE_SECONDS = 5  # after the last call has ended
# The planner's Python and the API's share one interpreter. Short turns keep a call from queueing behind a round.
SWITCH_SECONDS = 0.0005
YOUNG_OBJECTS = 50_000  # a round makes tens of thousands that die with it, and need no collector

log = logging.getLogger(__name__)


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
        self.stopping, self.stopped = threading.Event(), threading.Event()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self.signals.close()  # streams and waiting calls would otherwise hold the shutdown up
        self.stopping.set()
        await super().shutdown(sockets)

    def exit_when_overdue(self) -> None:
        """A thread cannot be stopped, and a large round can take long. It stores all or nothing, so it may be left."""
        self.stopping.wait()
        calls_end = time.monotonic() + GRACE_SECONDS
        while self.server_state.tasks and time.monotonic() < calls_end:
            time.sleep(0.05)
        if not self.stopped.wait(ROUND_GRACE_SECONDS):
            log.warning("work that did not stop in time is left to the next start")
            os._exit(0)


def serve_forever(app: FastAPI, listener: socket.socket | None) -> None:
    """Returns after SIGTERM or Ctrl-C, once calls and rounds under way have ended."""
    sys.setswitchinterval(SWITCH_SECONDS)
    gc.set_threshold(YOUNG_OBJECTS)
    server = Server(app)
    # uvicorn raises the signal again when it has stopped, which would end the process with a failure's status.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, server.handle_exit)
    threading.Thread(target=server.exit_when_overdue, name="exit watch", daemon=True).start()
    try:
        server.run([listener] if listener else [])
    finally:
        server.stopped.set()
