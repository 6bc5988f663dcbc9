import asyncio
import socket
from urllib.parse import urlsplit

import pytest

from reallot.api.server import Server
from reallot.config import load_config
from reallot.errors import BadInput
from tests.support.harness import PATIENCE

LONGEST_OF_LOAD_BALANCERS = 600


@pytest.mark.databases("sqlite")
def test_an_idle_connection_outlasts_a_load_balancers_unless_that_is_set(api, start_server):
    assert Server(api.app).config.timeout_keep_alive > LONGEST_OF_LOAD_BALANCERS
    server = start_server(engine="highs", keep_alive=1)
    with socket.create_connection(("127.0.0.1", urlsplit(server.url).port), PATIENCE) as connection:
        connection.sendall(b"HEAD /healthz HTTP/1.1\r\nHost: here\r\n\r\n")
        until_closed = connection.makefile("rb").read()
    assert until_closed.startswith(b"HTTP/1.1 200")
    assert until_closed.endswith(b"\r\n\r\n")  # no body


@pytest.mark.databases("postgresql")
def test_on_windows_postgresql_gets_the_event_loop_that_its_driver_needs(api, monkeypatch):
    monkeypatch.setattr("platform.system", lambda: "Windows")
    assert Server(api.app).config.get_loop_factory() is asyncio.SelectorEventLoop


@pytest.mark.parametrize("path", ["reallot", "//host", "/a/../b", "/a b", '/"><script>', "/a?b", "/склад"])
def test_a_prefix_that_is_no_plain_path_is_refused(path, monkeypatch):
    monkeypatch.setenv("REALLOT_ROOT_PATH", path)
    with pytest.raises(BadInput, match="REALLOT_ROOT_PATH: must be a path"):
        load_config()
