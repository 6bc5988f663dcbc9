"""A receiver of webhooks."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.support.harness import PATIENCE


class Receiver(ThreadingHTTPServer):
    """On loopback. /hang never answers, /slow once it is `closing`, /moved redirects, and /flaky fails until mended."""

    daemon_threads = True

    def __init__(self):
        self.got, self.mended, self.closing = [], False, threading.Event()
        self.failure, self.retry_after = 500, None  # how /flaky fails
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"

    def events(self, path):
        return [json.loads(body) for to, _, body in self.got if to == path]


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        server = self.server
        server.got.append((self.path, dict(self.headers), self.rfile.read(int(self.headers["Content-Length"]))))
        if self.path == "/hang":
            server.closing.wait(10 * PATIENCE)
            return
        if self.path == "/slow":
            server.closing.wait(PATIENCE)
        self.send_response({"/moved": 307, "/flaky": 204 if server.mended else server.failure}.get(self.path, 204))
        self.send_header("Location", "/ok")
        if server.retry_after:
            self.send_header("Retry-After", server.retry_after)
        self.end_headers()

    def log_message(self, *_):
        pass


@contextmanager
def receiving(tls=None):
    with Receiver() as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
