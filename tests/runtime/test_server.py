import re
import socket
import subprocess
import sys
from datetime import UTC, datetime

import httpx
import pytest

from benchmarks.launch import environment_with
from tests.support.harness import PATIENCE, ROOT, bearer, eventually, ok, ready_engines
from tests.support.records import at, network, request, stock, tomorrow, window


def test_one_call_gives_a_shipment_time_and_it_survives_sigkill(start_server):
    day = tomorrow()
    server = start_server()
    ok(server.http.post("/v1/scenario", json=network(day)))
    placed = ok(server.http.post("/v1/requests?wait=30", json=request("r", 4)), 201)
    assert (placed["status"], placed["shipments"][0]["ship_at"]) == ("assigned", at(8, day))
    server.kill()
    assert start_server().request("r") == placed


@pytest.mark.databases("sqlite", "postgresql")
def test_work_that_was_not_planned_before_a_crash_is_planned_at_the_start(api, start_server):
    ok(api.http.post("/v1/scenario", json=network(tomorrow(), requests=[request("r")])))
    assert api.request("r")["status"] == "pending"
    assert ok(start_server().http.get("/v1/requests/r?wait=30"))["status"] == "assigned"


def test_an_answer_does_not_wait_for_the_kernels_to_compile(start_server, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "empty"))
    server = start_server()
    ok(server.http.post("/v1/scenario?wait=30", json=network(tomorrow(), requests=[request("r")])))
    assert (server.request("r")["status"], server.items("rounds")[0]["engine"]) == ("assigned", "highs")


def test_with_the_kernels_cached_they_plan_from_the_start_and_replan_the_first_comer(start_server):
    ready_engines()
    day = tomorrow()
    server = start_server()
    ok(server.http.post("/v1/scenario", json=network(day, windows=[window(n, n, 8, 9, day) for n in "AB"])))
    for posted in (request("r1"), request("r2", customer="Y")):
        ok(server.http.post("/v1/requests?wait=30", json=posted))
    plan = ok(server.http.get("/v1/plan"))
    assert (plan["engine"], plan["status"], plan["objective"]["cost"]) == ("lagrange", "optimal", 21)
    assert server.events("r1")[-1]["type"] == "request.rescheduled"


@pytest.mark.databases("sqlite", "postgresql")
def test_a_deadlines_timer_fires_after_a_restart_with_no_call_to_wake_it(start_server):
    server = start_server()
    ok(server.http.put("/v1/enterprises", json={"id": "X"}))
    soon = at(4 / 3600, datetime.now(UTC))
    ok(server.http.post("/v1/requests?wait=30", json=request("r", deadline=soon)))
    server.kill()
    restarted = start_server()
    eventually(lambda: restarted.request("r")["status"] == "expired")
    assert restarted.events("r")[-1]["at"] >= soon


def test_the_first_start_prints_an_operator_key_and_later_ones_keep_it(start_server):
    first = start_server(operator_key="")
    key = re.search(r"rlt_\S+", first.log.read_text())[0]
    first.stop()
    second = start_server(operator_key="")
    assert "rlt_" not in second.log.read_text()
    ok(second.http.put("/v1/enterprises", json={"id": "A"}, headers=bearer(key)))
    assert second.http.put("/v1/stock", json=stock("A", 1)).status_code == 401


@pytest.mark.databases("sqlite", "postgresql")
def test_a_stop_ends_open_streams_and_does_not_wait_for_them(start_server):
    server = start_server()
    with (
        httpx.Client(base_url=server.url, headers=server.http.headers, timeout=PATIENCE, trust_env=False) as client,
        client.stream("GET", "/v1/events", headers={"Accept": "text/event-stream"}) as stream,
    ):
        server.stop()
        assert stream.read().startswith(b": connected")
    assert "Traceback" not in server.log.read_text()


NEVER_ENDING_ROUNDS = """
import threading
from reallot.cli import main
from reallot.service.planner import rounds

rounds.plan = lambda *_, **__: print("planning", flush=True) or threading.Event().wait()
main()
"""


@pytest.mark.databases("sqlite", "postgresql")
def test_a_round_that_does_not_end_cannot_keep_a_server_from_stopping(start_server):
    server = start_server(command=(sys.executable, "-c", NEVER_ENDING_ROUNDS), worker_timeout=1)
    ok(server.http.post("/v1/scenario", json=network(tomorrow(), requests=[request("r")])))
    eventually(lambda: "planning\n" in server.log.read_text())
    assert server.stop() == 0
    assert ok(start_server(worker_timeout=1).http.get("/v1/requests/r?wait=30"))["status"] == "assigned"


def test_a_port_in_use_or_a_bad_setting_gets_a_message(database_url):
    def serve(port, **settings):
        command = [sys.executable, "-m", "reallot", "serve", "--port", str(port)]
        environment = environment_with(database_url=database_url) | settings
        done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=PATIENCE)
        assert done.returncode == 2
        return done.stderr

    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "cannot listen here" in serve(taken.getsockname()[1])
    assert serve(0, REALLOT_THREADS="many").startswith("error: REALLOT_THREADS: ")
    assert serve(0, REALLOT_DATABASE_URL="nonsense").startswith("error: REALLOT_DATABASE_URL: ")
