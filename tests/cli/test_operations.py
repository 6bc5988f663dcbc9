import json
import re
import subprocess
import sys

import pytest

from benchmarks.launch import environment_with
from reallot.config import Config
from tests.support.harness import KEY, PATIENCE, ROOT, eventually, ok
from tests.support.records import network, request, tomorrow


def reallot(database_url, *arguments):
    environment = environment_with(database_url=database_url)
    command = [sys.executable, "-m", "reallot", *map(str, arguments)]
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=PATIENCE)
    return done.returncode, done.stdout + done.stderr


def refusal(database_url, *arguments):
    status, output = reallot(database_url, *arguments)
    assert (status, "Traceback" in output) == (2, False), output
    return output


def test_a_sqlite_file_has_one_server_is_backed_up_beside_it_and_moves_to_postgresql(
    database_url, postgres, start_server, tmp_path
):
    server, file, target = start_server(engine="highs"), tmp_path / "reallot.db", postgres.create_database()
    ok(server.http.post("/v1/scenario", json=network(tomorrow())))
    placed = ok(server.http.post("/v1/requests?wait=30", json=request("r")))
    (link := tmp_path / "link.db").symlink_to(file)
    assert "a Reallot server is running on this file" in refusal(f"sqlite:///{link}", "serve", "--port", 0)
    assert "would be left behind" in refusal(target, "restore", file)
    assert reallot(database_url, "networks", "create", "second")[0] == 0
    assert reallot(database_url, "backup", tmp_path / "backup")[0] == 0

    server.kill()  # which leaves the last commits in the write-ahead log
    assert reallot(target, "restore", file) == (0, "Restored. Networks: 2; requests: 1; events: 3.\n")
    moved = start_server(database_url=target, engine="highs")
    assert moved.request("r") == placed
    assert ok(moved.http.post("/v1/requests?wait=30", json=request("next")))["status"] == "assigned"
    assert "is running on this database" in refusal(target, "restore", tmp_path / "backup", "--replace")


def test_a_worker_is_refused_on_sqlite(database_url):
    assert "separate workers need PostgreSQL" in refusal(database_url, "worker")


@pytest.mark.databases("sqlite", "postgresql")
def test_the_log_is_json_with_request_ids_and_no_secret_and_a_stop_is_clean(start_server, deaf_url):
    server = start_server(engine="highs", log_level="debug", webhook_allow="127.0.0.1/32")
    ok(server.http.post("/v1/scenario", json=network(tomorrow())))
    hook = ok(server.http.post("/v1/webhooks", json={"url": f"{deaf_url}?token=hush"}))
    terminal = server.terminal("X")
    server.http.post("/v1/requests?wait=30", json=request("hush"), headers=terminal | {"X-Request-Id": "order-17"})
    made = server.http.get("/v1/requests/hush%0A%1B?key=hush", headers={"X-Request-Id": "hush hush"})
    eventually(lambda: server.items("webhooks")[0]["failures"])
    assert server.stop() == 0

    text = server.log.read_text()
    for secret in (KEY, terminal["Authorization"].split()[1], hook["secret"], "hush"):
        assert secret not in text
    records = [json.loads(line) for line in text.splitlines() if not line.startswith("Reallot is at")]
    calls = {record["request_id"]: record for record in records if record["message"] == "call"}
    expected = {"method": "POST", "route": "place_requests", "status": 201, "network": 1, "level": "info"}
    assert calls["order-17"].items() >= expected.items()
    assert calls[made.headers["X-Request-Id"]]["status"] == made.status_code
    assert "error" not in {record["level"] for record in records}


def test_the_manual_lists_exactly_the_settings():
    listed = re.findall(r"^\| `REALLOT_(\w+)` \|", (ROOT / "docs" / "operations.md").read_text(), re.MULTILINE)
    assert sorted(listed) == sorted(name.upper() for name in Config.model_fields)
