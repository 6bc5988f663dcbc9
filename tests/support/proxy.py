"""A reverse proxy on loopback, which serves a server under a path prefix and nothing outside it."""

import socket
import threading
from contextlib import contextmanager, suppress
from socketserver import StreamRequestHandler, ThreadingTCPServer
from urllib.parse import urlsplit


@contextmanager
def proxy_to(url, prefix):
    """Yields the address of the server behind it. Each connection carries one call."""

    class Forward(StreamRequestHandler):
        def handle(self):
            if not (first := self.rfile.readline()):
                return
            method, path, version = first.split()
            headers = [line for line in iter(self.rfile.readline, b"\r\n") if not line.startswith(b"Connection")]
            if not path.startswith(f"{prefix}/".encode()):
                self.wfile.write(b"HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\nConnection: close\r\n\r\n")
                return
            length = sum(int(line[15:]) for line in headers if line.lower().startswith(b"content-length:"))
            head = b"%s %s %s\r\n%sConnection: close\r\n\r\n" % (
                method,
                path[len(prefix) :],
                version,
                b"".join(headers),
            )
            with suppress(OSError), socket.create_connection(("127.0.0.1", urlsplit(url).port)) as upstream:
                upstream.sendall(head + self.rfile.read(length))
                while chunk := upstream.recv(65_536):
                    self.wfile.write(chunk)

    class Proxy(ThreadingTCPServer):
        daemon_threads, request_queue_size = True, 128

    with Proxy(("127.0.0.1", 0), Forward) as proxy:
        threading.Thread(target=proxy.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{proxy.server_address[1]}{prefix}"
        finally:
            proxy.shutdown()
