"""Deliveries to receivers on loopback, on the test's clock. Names are looked up in a table."""

import asyncio
import random
import shutil
import socket
import ssl
import subprocess
from contextlib import ExitStack, aclosing
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest

from reallot.service.webhooks import targets
from reallot.service.webhooks.delivery import deliver
from reallot.service.webhooks.posting import Poster
from tests.support.harness import Harness, ok
from tests.support.receiver import receiving
from tests.support.records import HOUR, network, request

pytestmark = pytest.mark.databases("sqlite")
NAMES = {"receiver.test": ["127.0.0.1"], "other.test": ["127.0.0.1"], "two.test": ["127.0.0.2", "127.0.0.1"]}


@pytest.fixture
def api(database_url, monkeypatch):
    monkeypatch.setattr(targets, "look_up", NAMES.__getitem__)
    with Harness(database_url, webhook_allow="127.0.0.0/8", webhook_timeout=4) as harness:
        harness.load(network())
        yield harness


@pytest.fixture
def receiver():
    with receiving() as server:
        yield server


def subscribe(api, *urls):
    ok(api.http.post("/v1/webhooks", json=[{"url": url} for url in urls]))
    ok(api.http.post("/v1/requests", json=[request("r1"), request("r2")]))


def send(api):
    """Gives each webhook its turn, and returns how they stand then."""

    async def each():
        async with aclosing(Poster(api.config)) as poster:
            for hook in api.items("webhooks"):
                await deliver(api.service, poster, 1, hook["id"])

    asyncio.run(each())
    return api.items("webhooks")


def pause(api, hook):
    return datetime.fromisoformat(hook["retry_at"]).timestamp() - api.now


@pytest.mark.parametrize(
    ("header", "least", "most"),
    [("600", 600, 601), ("9" * 400, 24 * HOUR, 24 * HOUR), ("date", HOUR - 60, HOUR + 1), ("soon", 1, 2), ("-5", 1, 2)],
    ids=["seconds", "too long", "date", "a word", "negative"],
)
def test_retry_after_lengthens_the_pause(api, receiver, header, least, most):
    in_an_hour = format_datetime(datetime.now(UTC) + timedelta(hours=1), usegmt=True)
    receiver.failure, receiver.retry_after = 429, in_an_hour if header == "date" else header
    subscribe(api, f"{receiver.url}/flaky")
    [hook] = send(api)
    assert least <= pause(api, hook) <= most
    api.now += least - 1
    assert (send(api), len(receiver.got)) == ([hook], 1)


def test_webhooks_that_fail_together_come_back_at_different_times(api, receiver, monkeypatch):
    monkeypatch.setattr(random, "uniform", random.Random(1).uniform)
    subscribe(api, *[f"{receiver.url}/flaky"] * 3)
    for _ in range(9):
        api.now += HOUR
        hooks = send(api)
    pauses = {pause(api, hook) for hook in hooks}
    assert len(pauses) == 3
    assert 2**8 <= min(pauses) < max(pauses) <= 2**9


@pytest.mark.databases("sqlite", "postgresql")
def test_after_a_410_nothing_is_sent_until_a_retry_by_hand_and_nothing_is_lost(api, receiver):
    receiver.failure = 410
    subscribe(api, f"{receiver.url}/flaky")
    [hook] = send(api)
    assert (hook["status"], hook["retry_at"], "410" in hook["last_error"]) == ("failing", None, True)
    receiver.mended = True
    api.now += 1000 * HOUR
    assert (send(api), len(receiver.got)) == ([hook], 1)
    ok(api.http.post(f"/v1/webhooks/{hook['id']}/retry"))
    assert send(api)[0]["status"] == "active"
    assert receiver.events("/flaky")[1:] == api.items("events")


def test_an_address_that_never_answers_is_passed_over_for_the_next(api, receiver):
    dead = ("127.0.0.2", receiver.server_port)
    with socket.create_server(dead, backlog=0), ExitStack() as callers:
        for _ in range(3):  # with its backlog full, the system ignores further callers
            caller = callers.enter_context(socket.socket())
            caller.setblocking(False)
            caller.connect_ex(dead)
        subscribe(api, f"http://two.test:{receiver.server_port}/ok")
        assert send(api)[0]["last_error"] is None
    assert receiver.events("/ok") == api.items("events")


def certify(folder):
    """A company's own authority, and a server's context with its certificate for receiver.test."""

    def make(name, *options):
        common = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2"
        files = f"-subj /CN={name} -keyout {name}.key -out {name}.pem"
        command = " ".join(["openssl", common, files, *options]).split()
        subprocess.run(command, cwd=folder, check=True, capture_output=True)

    make("authority", "-addext keyUsage=keyCertSign")
    leaf = "-addext basicConstraints=CA:FALSE -addext subjectAltName=DNS:receiver.test"
    make("receiver", "-CA authority.pem -CAkey authority.key", leaf)
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(folder / "receiver.pem", folder / "receiver.key")
    return context


@pytest.mark.skipif(not shutil.which("openssl"), reason="the certificates are made with openssl")
@pytest.mark.parametrize("variable", ["SSL_CERT_FILE", "SSL_CERT_DIR"])
def test_a_companys_own_authority_can_be_trusted(api, tmp_path, monkeypatch, caplog, variable):
    with receiving(certify(tmp_path)) as receiver:
        subscribe(api, *(f"https://{name}.test:{receiver.server_port}/ok" for name in ("receiver", "other")))
        with monkeypatch.context() as mistyped:
            mistyped.setenv("SSL_CERT_FILE", str(tmp_path / "missing.pem"))
            assert all("certificate is not trusted" in hook["last_error"] for hook in send(api))
        assert "SSL_CERT_FILE cannot be read" in caplog.text

        (folder := tmp_path / "trusted").mkdir()  # laid out as a system's own
        file = shutil.copy(tmp_path / "authority.pem", folder)
        subprocess.run(["openssl", "rehash", folder], check=True)
        monkeypatch.setenv(variable, str(file if variable == "SSL_CERT_FILE" else folder))
        api.now += HOUR
        certified, misnamed = send(api)
        assert (certified["status"], receiver.events("/ok")) == ("active", api.items("events"))
        assert "Hostname mismatch" in misnamed["last_error"]
