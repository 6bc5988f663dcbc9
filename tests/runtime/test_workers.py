"""Several processes on one PostgreSQL database."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.harness import eventually, ok
from tests.support.records import network, request, tomorrow

pytestmark = pytest.mark.databases("postgresql")


@pytest.fixture
def start(start_server):
    return lambda run, **settings: start_server(run=run, engine="highs", **settings)


def place(server, name):
    return ok(server.http.post("/v1/requests?wait=30", json=request(name)))["status"]


def test_processes_that_start_together_migrate_once_and_share_waits_and_streams(postgres, start):
    url = postgres.create_database()
    with ThreadPoolExecutor() as threads:
        runs = ("serve --no-planner", "serve --no-planner", "worker")
        first, second, worker = threads.map(lambda run: start(run, database_url=url, worker_timeout=2), runs)
    ok(first.http.post("/v1/scenario", json=network(tomorrow())))
    with second.http.stream("GET", "/v1/events", headers={"Accept": "text/event-stream"}) as response:
        streamed = (json.loads(line[6:]) for line in response.iter_lines() if line.startswith("data: "))
        assert place(first, "before") == "assigned"
        assert [next(streamed) for _ in range(3)] == first.items("events")

        postgres.stop(crash=True)
        try:
            for process in (first, worker):
                assert ok(process.http.get("/readyz"), 503)["detail"] == "the database does not answer"
            assert first.http.post("/v1/requests", json=request("during")).status_code == 503
        finally:
            postgres.start()
        assert place(first, "after") == "assigned"
        assert [next(streamed) for _ in range(3)] == first.items("events")[3:]

    assert worker.stop() == 0
    eventually(lambda: first.http.get("/readyz").json().get("detail") == "no worker is running")


def test_a_killed_workers_round_is_taken_over(api, start):
    def held_at_its_commit():
        with api.service.database.read() as connection:
            return connection.exec_driver_sql("SELECT 1 FROM pg_locks WHERE NOT granted").first()

    ok(api.http.post("/v1/scenario", json=network(tomorrow(), requests=[request("r")])))
    with api.service.database.write() as blocking:
        blocking.exec_driver_sql("LOCK TABLE rounds")
        doomed = start("worker", worker_timeout=2)
        eventually(held_at_its_commit)
        doomed.kill()
    assert api.request("r")["status"] == "pending"
    heir = start("worker", worker_timeout=2)
    eventually(lambda: api.request("r")["status"] == "assigned")
    assert "taking over the rounds of network 1" in heir.log.read_text()
    assert [event["type"] for event in api.events("r")] == ["request.created", "request.assigned"]
