import json
import subprocess
import sys

from tests.support.harness import ok
from tests.support.records import at, network, request, stock

SHORT = [stock("X", 2) | {"keep": 10}, stock("Y", 0) | {"keep": 5}, stock("Y", 9, "sand") | {"keep": 9}]
SCENARIO = network(stock=[stock("A", 100), *SHORT])


def needs(requests):
    return {one["customer"]: [(line["resource"], line["quantity"]) for line in one["lines"]] for one in requests}


def test_a_top_up_orders_what_is_missing_and_not_yet_coming(api):
    api.load(SCENARIO | {"requests": [request("ordered", 1), request("on the way", 2), request("given up", 4)]})
    api.act("on the way", "ship")
    api.call("POST", "requests/given up/cancel")
    preview = api.call("POST", "top-ups?dry_run=true", status=200)
    assert len(api.items("requests")) == 3
    placed = api.call("POST", "top-ups", status=201)
    assert needs(preview) == needs(placed) == {"X": [("cement", 5)], "Y": [("cement", 5)]}
    assert all(one["divide"] and one["to_stock"] for one in placed)
    assert api.call("POST", "top-ups", status=200) == []


def test_a_terminal_tops_up_its_own_and_a_retry_gets_the_same_requests(api):
    api.load(SCENARIO)
    headers = api.terminal("X") | {"Idempotency-Key": "monday"}
    first = ok(api.http.post("/v1/top-ups", headers=headers), 201)
    assert needs(first) == {"X": [("cement", 8)]}
    assert ok(api.http.post("/v1/top-ups", headers=headers), 200) == first


def test_the_command_tops_up_a_file(tmp_path):
    file = tmp_path / "scenario.json"
    file.write_text(json.dumps(SCENARIO | {"now": at(6), "requests": [request("top-up/X", 3)]}))
    command = [sys.executable, "-m", "reallot", "plan", file, "--top-up", "--json", "--engine", "highs"]
    plan = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    sent = {one["id"]: sum(s["lines"][0]["quantity"] for s in one["shipments"]) for one in plan["requests"]}
    assert sent == {"top-up/X": 3, "top-up/X/2": 5, "top-up/Y": 5}
