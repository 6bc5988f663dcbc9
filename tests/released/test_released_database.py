"""A database that the release wrote opens whole, and can be worked on."""

import sqlite3
import threading
import time
from contextlib import closing
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise
from operator import itemgetter

import psycopg
import pytest
from standardwebhooks import Webhook

from tests.released.held import APP, RELEASE, frozen, lost, run

both_databases = pytest.mark.databases("sqlite", "postgresql")
# An exported scenario has these in whichever order the database gives them.
UNORDERED = {
    "enterprises": ["id"],
    "stock": ["enterprise", "resource"],
    "lanes": ["supplier", "customer"],
    "windows": ["id"],
}


class Receiver(ThreadingHTTPServer):
    """It answers only once it is opened, so that a failing webhook can first be read as it was stored."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            self.server.opened.wait()
            self.server.calls.append((self.path, body, dict(self.headers)))
            self.send_response(204)
            self.end_headers()

        def log_message(self, *_):
            pass

    def __init__(self):
        super().__init__(("127.0.0.1", 0), self.Handler)
        self.url, self.opened, self.calls = f"http://127.0.0.1:{self.server_port}", threading.Event(), []


class OldDatabase:
    def __init__(self, url, receiver):
        self.url, self.receiver = url, receiver
        kind = "sqlite" if url.startswith("sqlite") else "postgresql"
        answers = frozen("answers.json")
        self.facts = answers["both"] | answers[kind]
        dump = (RELEASE / f"{kind}.sql").read_text("utf-8").replace(self.facts["receiver"], receiver.url)
        if kind == "sqlite":
            with closing(sqlite3.connect(url.removeprefix("sqlite:///"))) as connection:
                connection.executescript(dump)
        else:
            with psycopg.connect(url) as connection:
                connection.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public")  # it comes migrated
                connection.execute(dump)

    def serve(self, start_server):
        """With no operator's key of its own, which would replace the stored one."""
        settings = {"operator_key": "", "engine": "highs", "webhook_allow": "127.0.0.1/32", "webhook_timeout": 300}
        self.http = start_server(command=APP, **settings).http

    def send(self, method, path, body=None, key="operator", once=None):
        headers = {"Authorization": f"Bearer {self.facts['keys'][key]}"} | ({"Idempotency-Key": once} if once else {})
        return self.http.request(method, f"/v1/{path}", json=body, headers=headers)

    def call(self, method, path, body=None, key="operator"):
        response = self.send(method, path, body, key)
        assert response.is_success, (path, response.text)
        return response.json()

    def request(self, name, key="operator"):
        return self.call("GET", f"requests/{name}?wait=30", key=key)

    def step(self, name, action, key):
        return self.call("POST", f"shipments/{self.request(name)['shipments'][0]['id']}/{action}", key=key)["status"]

    def received(self, path, count):
        give_up = time.monotonic() + 60
        while len(calls := [call for call in self.receiver.calls if call[0] == path]) < count:
            assert time.monotonic() < give_up, f"{path} got {len(calls)} of {count} events"
            time.sleep(0.05)
        return [Webhook(self.facts["webhook secrets"][path]).verify(body, headers) for _, body, headers in calls]


@pytest.fixture
def old(database_url, start_server):
    """It asks for `start_server` so that the receiver lets its callers go before the server is stopped."""
    with Receiver() as receiver:
        database = OldDatabase(database_url, receiver)
        threading.Thread(target=receiver.serve_forever, args=(0.05,), daemon=True).start()
        yield database
        receiver.opened.set()
        receiver.shutdown()


def without(answer, names):
    if isinstance(answer, dict):
        return {name: without(value, names) for name, value in answer.items() if name not in names}
    return [without(item, names) for item in answer] if isinstance(answer, list) else answer


def lasting_part(key, path, answer):
    """Less the clock, what follows from it, and what the manual does not promise to keep."""
    passing = {"now", "next"}
    if not path.startswith("events"):
        passing.add("message")  # any round may word a reason anew
    if path == "plan":
        passing |= {"delay", "engine", "seconds"}
    if key == "plain":
        passing.add("lookahead")  # never set, so it may follow the default
    return without(answer, passing)


@both_databases
def test_every_record_reads_as_the_release_gave_it(old, start_server):
    old.serve(start_server)
    reads = [(*name.split(" GET /v1/"), answer) for name, answer in old.facts.items() if " GET " in name]
    # The operator reads first, since a terminal's call changes its `last_seen`.
    reads.sort(key=lambda read: read[0] != "operator")
    losses = []
    for key, path, answer in reads:
        released, today = lasting_part(key, path, answer), old.call("GET", path, key=key)
        if path == "webhooks":
            for hook in released["items"]:
                hook["url"] = hook["url"].replace(old.facts["receiver"], old.receiver.url)
        if path == "scenario":
            for table, fields in UNORDERED.items():
                for scenario in (released, today):
                    scenario[table].sort(key=itemgetter(*fields))
        if path.startswith("rounds"):
            del today["items"][len(released["items"]) :]  # an upgrade may call for a round
        if "next" in answer and (answer["next"] is None) != (today["next"] is None):
            losses.append(f"{key} {path}: ends elsewhere")
        losses += lost(released, today, f"{key} {path}")
    assert reads
    assert losses == []


@both_databases
def test_the_work_goes_on(old, start_server):
    old.serve(start_server)
    old.receiver.opened.set()
    last_event = old.facts["operator GET /v1/events?limit=1000"]["items"][-1]["id"]

    assert old.send("GET", "me", key="revoked").status_code == 401
    assert old.call("GET", "me", key="unused")["enterprise"] == "quarry"
    assert old.send("GET", "requests/overdue", key="plain").status_code == 404

    planned = old.request("pending", key="interrupted")
    assert lost(without(old.facts["pending"], {"status", "shipments"}), planned) == []
    assert [(s["status"], s["supplier"], s["cost"]) for s in planned["shipments"]] == [("assigned", "depot", 9)]

    for repeat in old.facts["repeats"]:
        again = old.send("POST", repeat["path"], repeat["body"], repeat["key"], repeat["once"])
        assert (again.status_code, again.json().get("id")) == (200, repeat["id"])

    assert old.step("shipped", "deliver", "customer") == "delivered"
    assert old.step("overdue", "ship", "supplier") == "shipped"
    assert old.step("assigned", "ship", "supplier") == "shipped"
    assert old.step("assigned", "deliver", "customer") == "delivered"
    assert old.step("own-stock", "ship", "customer") == "shipped"
    [lime] = old.call("GET", "stock?resource=lime", key="supplier")["items"]
    assert (lime["quantity"], lime["reserved"]) == (1, 0)

    before = old.request("every-field")
    changed = old.call("PATCH", "requests/every-field?wait=30", {"note": "Later"})
    assert lost(without(before, {"position", "note"}), changed) == []
    assert {changed["note"], *(shipment["note"] for shipment in changed["shipments"])} == {"Later"}

    assert old.call("POST", "requests/fills-the-window/cancel", key="customer")["status"] == "cancelled"
    assert [s["window"] for s in old.request("windows-full")["shipments"]] == ["short"]
    old.call("PUT", "stock", {"enterprise": "quarry", "resource": "gold", "quantity": 2})
    assert old.request("partial")["status"] == "assigned"
    # The depot has the goods, and the withdrawn window would fit.
    assert [old.request(name)["status"] for name in ("rejected", "no-window")] == ["waiting", "waiting"]

    body = {"customer": "Порт/1", "duration": 600, "lines": [{"resource": "REBAR", "quantity": 1}]}
    [new] = old.call("POST", "requests?wait=30", body)["shipments"]
    [like_it] = old.request("Заказ%2F7")["shipments"]
    assert (new["supplier"], new["window"], new["cost"]) == ("depot", "morning", like_it["cost"])
    stored = [answer for name, answer in old.facts.items() if name.startswith("operator GET /v1/shipments")]
    assert new["id"] not in {shipment["id"] for page in stored for shipment in page["items"]}
    in_window = old.call("GET", "shipments?window=morning")["items"]
    times = sorted((shipment["ship_at"], shipment["arrive_at"]) for shipment in in_window)
    assert all(earlier[1] <= later[0] for earlier, later in pairwise(times))
    assert old.call("GET", "rounds?status=failed")["items"] == []

    events = old.call("GET", f"events?after={last_event}&limit=1000")["items"]
    ids = [event["id"] for event in events]
    assert ids == list(range(last_event + 1, last_event + 1 + len(ids)))
    assert ("request.assigned", new["request"]) in [(event["type"], event["request"]) for event in events]
    assert [event["id"] for event in old.received("/active", len(ids))][: len(ids)] == ids
    backlog = ["delivered", "split-ended", "own-stock-delivered"]
    assert [event["request"] for event in old.received("/failing", 5)] == [*backlog, "shipped", "assigned"]


@both_databases
def test_the_manual_s_backup_restores_its_networks(old, tmp_path):
    """A backup may precede an upgrade, so nothing has migrated this database yet."""
    back_up, restore = (RELEASE / "programs" / "operations-1.sh").read_text().splitlines()
    empty = f"sqlite:///{tmp_path / 'restored.db'}"
    run(*APP, *back_up.split()[1:], cwd=tmp_path, REALLOT_DATABASE_URL=old.url)
    run(*APP, *restore.split()[1:], cwd=tmp_path, REALLOT_DATABASE_URL=empty)
    assert run(*APP, "networks", "list", REALLOT_DATABASE_URL=empty).split() == ["default", "Plain", "Interrupted"]


@pytest.mark.parametrize("today", [{}, {"a": []}, {"a": [{}]}, {"a": [{"b": 2}]}, {"a": [{"b": True}]}, {"a": None}])
def test_a_loss_is_noticed(today):
    assert lost({"a": [{"b": 1}]}, today)


def test_an_added_field_is_no_loss():
    assert lost({"a": [{"b": 1}]}, {"a": [{"b": 1.0, "c": 2}], "d": None}) == []
