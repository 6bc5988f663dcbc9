"""Each limit, at its value and just past it, on a server that may take only so much more memory and processor time."""

import json
import re
import socket
import sys
from pathlib import Path

import pytest

from tests.support.harness import KEY, PATIENCE, Server, ok
from tests.support.records import lane, network, request, stock

resource = pytest.importorskip("resource")
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")

MEGABYTE = 2**20
LARGEST_BODY = 64 * MEGABYTE
SPARE_MEMORY = 1024 * MEGABYTE
PROCESSOR_SECONDS = 120  # for all the calls together


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    server = Server(f"sqlite:///{folder / 'reallot.db'}", folder / "log", engine="highs")
    try:
        server.wait_until_ready()
        dear = {"stock": [stock("A", 1000)], "lanes": [lane("A", "X", 0, unit_cost=10**9)]}
        ok(server.http.post("/v1/scenario", json=network(**dear)))
        pid = server.process.pid
        in_use = 1024 * int(re.search(r"VmData:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1])
        resource.prlimit(pid, resource.RLIMIT_DATA, (in_use + SPARE_MEMORY,) * 2)
        resource.prlimit(pid, resource.RLIMIT_CPU, (PROCESSOR_SECONDS,) * 2)
        yield server
    finally:
        server.stop()


def lines(count):
    return json.dumps(request(None, lines=[{"resource": f"m{n}", "quantity": 1} for n in range(count)]))


def nested(depth):
    return '{"expect":' + "[" * (depth - 1) + "]" * (depth - 1) + "}"


def number(quantity):
    return json.dumps(request(None, "@", resource="sand")).replace('"@"', quantity)


@pytest.mark.parametrize(
    ("path", "within", "past", "status", "cause"),
    [
        ("scenario", lambda: "{}".ljust(LARGEST_BODY), lambda: iter([b" " * MEGABYTE] * 64 + [b"{}"]), 413, "64 MB"),
        ("requests", lambda: lines(200), lambda: lines(201), 422, "200 lines"),
        ("scenario", lambda: nested(32), lambda: nested(33), 422, "32 deep"),
        ("requests", lambda: number("999999999999.999999"), lambda: number("1000000000000"), 422, "10^12"),
        (
            "requests",
            lambda: json.dumps(request(None, 999.999999)),
            lambda: json.dumps(request(None, 1000)),
            422,
            "10^12",
        ),
        (
            "requests",
            lambda: json.dumps(request("я" * 200)),
            lambda: json.dumps(request("я" * 201)),
            422,
            "200 characters",
        ),
    ],
    ids=["body", "lines", "depth", "number", "cost", "id"],
)
def test_a_limit_holds_at_its_value_and_refuses_just_past_it(server, path, within, past, status, cause):
    ok(server.http.post(f"/v1/{path}", content=within()))
    assert cause in ok(server.http.post(f"/v1/{path}", content=past()), status)["detail"]


def test_one_request_too_many_is_refused_before_any_is_checked(server):
    assert "100,000" in ok(server.http.post("/v1/requests", json=[request(None)] * 100_001), 413)["detail"]
    assert "required" in ok(server.http.post("/v1/requests", json=[{}] * 100_000), 422)["detail"]


def test_one_line_too_many_is_refused_before_any_is_checked(server):
    most = [{"lines": [{}] * 200}] * 5_000
    assert "1,000,000 lines" in ok(server.http.post("/v1/requests", json=[*most, {"lines": [{}]}]), 413)["detail"]
    assert "required" in ok(server.http.post("/v1/requests", json=most), 422)["detail"]


@pytest.mark.parametrize(
    "body",
    [
        lambda: "[" * 5_000_000,
        lambda: "[" + "[]," * 20_000_000 + "[]]",
        lambda: "[" + "1.5," * 7_000_000 + "1]",
        lambda: "[" + "{}," * 3_900_000 + "{}]",
        lambda: number("9" * 10_000_000),
        lambda: number("1e" + "9" * 1_000_000),
        lambda: json.dumps(request(None, duration="1 " * 10_000_000)),
        lambda: json.dumps(request(None, costs={f"s{n}": -1 for n in range(1_000_000)})),
        lambda: json.dumps({f"field{n}": 1 for n in range(1_000_000)}),
    ],
    ids=["brackets", "lists", "decimals", "objects", "digits", "exponent", "duration", "costs", "fields"],
)
def test_a_body_that_is_costly_to_read_is_refused_within_the_caps(server, body):
    answer = server.http.post("/v1/requests", content=body())
    assert (answer.status_code in (413, 422), len(answer.content) < MEGABYTE) == (True, True), answer.text[:500]


@pytest.mark.parametrize(("key", "length", "status"), [(KEY, LARGEST_BODY + 1, b"413"), ("wrong", 10, b"401")])
def test_the_refusal_comes_before_the_body_is_sent(server, key, length, status):
    with socket.create_connection(("127.0.0.1", server.http.base_url.port), timeout=PATIENCE) as connection:
        head = (
            f"POST /v1/requests HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {key}\r\nContent-Length: {length}\r\n\r\n"
        )
        connection.sendall(head.encode())
        assert connection.recv(1024).split()[1] == status
