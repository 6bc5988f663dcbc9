"""Two ways to run the service: in this process under the test's control, and as a real server."""

import subprocess
import sys
import time
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

import httpx
from fastapi.testclient import TestClient

from benchmarks.launch import announced_url, environment_with
from reallot.api.application import create_app
from reallot.config import Config
from reallot.runtime.bootstrap import Runtime, open_service
from reallot.service.keys import ensure_first_network
from reallot.service.planner.engines import Engines
from reallot.service.planner.rounds import Rounds

ROOT = Path(__file__).parents[2]
KEY = "operator-key-for-tests"
START = int(datetime(2030, 1, 7, 6, tzinfo=UTC).timestamp())
PATIENCE = 60  # how long a test waits for something that should happen at once, on a busy machine


def bearer(key):
    return {"Authorization": f"Bearer {key}"}


def ok(response, status=None):
    assert response.status_code == status if status else response.is_success, (response.status_code, response.text)
    return response.json() if response.content else None


def eventually(find):
    """What `find` returns, as soon as that is true."""
    give_up = time.monotonic() + PATIENCE
    while not (found := find()):
        assert time.monotonic() < give_up, "it did not happen"
        time.sleep(0.02)
    return found


@cache
def ready_engines():
    engines = Engines("lagrange")
    engines.load()
    return engines


class Reading:
    """Shortcuts over `self.http`, a client with the operator's key."""

    def items(self, path, headers=None, **filters):
        found, cursor = [], {}
        while True:
            page = ok(self.http.get(f"/v1/{path}", params={"limit": 1000, **filters, **cursor}, headers=headers))
            found += page["items"]
            if page["next"] is None:
                return found
            cursor = {"cursor": page["next"]}

    def request(self, name):
        return ok(self.http.get(f"/v1/requests/{name}"))

    def shipment(self, name):
        [shipment] = self.request(name)["shipments"]
        return shipment

    def events(self, name):
        return [event for event in self.items("events", request=name) if event["type"].startswith("request.")]

    def terminal(self, enterprise):
        """Headers with a new key for this enterprise."""
        return bearer(ok(self.http.post("/v1/terminals", json={"enterprise": enterprise}))["key"])


class Harness(Reading):
    """No planner runs in the background: `settle` runs the rounds that are due."""

    def __init__(self, database_url, **settings):
        self.config = Config(database_url=database_url, operator_key=KEY, threads=1, **{"rate_limit": 0, **settings})
        self.now = START
        self._start()

    def _start(self):
        self.service = open_service(self.config)
        self.service.clock = lambda: self.now
        ensure_first_network(self.service)
        self.rounds = Rounds(self.service, 1, ready_engines())
        self.app = create_app(Runtime(self.service))
        self.http = TestClient(self.app, headers=bearer(KEY))

    def restart(self):
        self.service.database.close()
        self._start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.service.database.close()

    def settle(self):
        return self.rounds.settle()

    def advance(self, seconds):
        self.now += seconds
        return self.settle()

    def call(self, method, path, body=None, status=None):
        """A call that must succeed, and then the rounds that it calls for."""
        answer = ok(self.http.request(method, f"/v1/{path}", json=body), status)
        self.settle()
        return answer

    def load(self, scenario):
        return self.call("POST", "scenario", scenario)

    def place(self, request):
        return self.request(self.call("POST", "requests", request)["id"])

    def act(self, name, action):
        """Ships, delivers, rejects or releases the request's one shipment."""
        return self.call("POST", f"shipments/{self.shipment(name)['id']}/{action}")


class Server(Reading):
    """`reallot serve`, or another `run`, in a process of its own, on a free loopback port."""

    def __init__(
        self, database_url, log, command=(sys.executable, "-m", "reallot"), cwd=ROOT, run="serve", port=0, **settings
    ):
        environment = environment_with(**{"database_url": database_url, "operator_key": KEY, **settings})
        self.log, self.http = log, None
        with log.open("wb") as output:
            arguments = [*command, *run.split(), "--port", str(port)]
            self.process = subprocess.Popen(arguments, cwd=cwd, env=environment, stdout=output, stderr=output)

    def wait_until_ready(self):
        def address():
            assert self.process.poll() is None, self.log.read_text()
            return announced_url(self.log.read_text())

        self.url = eventually(address)
        self.http = httpx.Client(base_url=self.url, headers=bearer(KEY), timeout=PATIENCE, trust_env=False)
        ok(self.http.get("/healthz"))
        return self

    def load(self, scenario):
        ok(self.http.post("/v1/scenario?wait=30", json=scenario))

    def kill(self):
        self.process.kill()
        self.process.wait()

    def stop(self):
        if self.http:
            self.http.close()
        self.process.terminate()
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.kill()
