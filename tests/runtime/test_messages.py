import json
from contextlib import contextmanager

import pytest
from standardwebhooks import Webhook

from tests.support.harness import PATIENCE, bearer, eventually, ok
from tests.support.receiver import receiving
from tests.support.records import network, request, tomorrow


@pytest.fixture
def receiver():
    with receiving() as server:
        yield server


@pytest.fixture
def start(start_server):
    def start(**settings):
        server = start_server(**{"engine": "highs", "webhook_allow": "127.0.0.0/8", **settings})
        ok(server.http.post("/v1/scenario", json=network(tomorrow())))
        return server

    return start


def place(server, name, **more):
    return ok(server.http.post("/v1/requests?wait=30", json=request(name, **more)))


def register(server, url, headers=None, **more):
    return ok(server.http.post("/v1/webhooks", json={"url": url, **more}, headers=headers), 201)


def failing(server, hook):
    return eventually(lambda: [h for h in server.items("webhooks") if h["id"] == hook["id"] and h["failures"]])[0]


@contextmanager
def stream(server, headers=None, **params):
    headers = {"Accept": "text/event-stream", **(headers or {})}
    with server.http.stream("GET", "/v1/events", headers=headers, params=params) as response:
        assert response.headers["content-type"].startswith("text/event-stream")
        yield (json.loads(line[6:]) for line in response.iter_lines() if line.startswith("data: "))


def test_a_stream_resumes_goes_on_live_and_ends_when_its_key_is_revoked(start):
    server = start()
    terminal = ok(server.http.post("/v1/terminals", json={"enterprise": "X"}))
    place(server, "r1")
    with stream(server, {"Last-Event-ID": "1"}, after=0) as everything, stream(server, bearer(terminal["key"])) as own:
        assert [next(everything), next(everything)] == server.items("events")[1:]
        place(server, "other", customer="Y")
        place(server, "r2")
        assert next(everything)["request"] == "other"
        assert [next(own)["request"] for _ in range(4)] == ["r1", "r1", "r2", "r2"]
        ok(server.http.delete(f"/v1/terminals/{terminal['id']}"), 204)
        assert list(own) == []


@pytest.mark.databases("sqlite", "postgresql")
def test_webhooks_are_signed_in_order_and_not_held_up_by_a_dead_receiver(start, receiver):
    server = start(webhook_timeout=10 * PATIENCE)
    register(server, f"{receiver.url}/hang")
    hook = register(server, f"{receiver.url}/ok")
    register(server, f"{receiver.url}/supplier", server.terminal("A"))
    register(server, f"{receiver.url}/some", types=["Request.Assigned"])
    place(server, "r1")
    place(server, "r2", supplier="B")
    logged = server.items("events")
    eventually(lambda: receiver.events("/ok") == logged and len(receiver.events("/some")) == 2)
    assert [
        Webhook(hook["secret"]).verify(body, headers) for to, headers, body in receiver.got if to == "/ok"
    ] == logged
    assert [(e["type"], e["request"]) for e in eventually(lambda: receiver.events("/supplier"))] == [
        ("shipment.assigned", "r1")
    ]
    assert len(eventually(lambda: receiver.events("/hang"))) == 1
    assert "secret" not in server.items("webhooks")[0]


def test_a_failing_webhook_shows_why_and_gets_everything_after_a_restart(start, receiver):
    server = start(webhook_timeout=1)
    hooks = {path: register(server, f"{receiver.url}/{path}") for path in ("flaky", "moved", "hang")}
    place(server, "r")
    errors = {path: failing(server, hook)["last_error"] for path, hook in hooks.items()}
    assert errors == {
        "flaky": "the receiver answered 500",
        "moved": "the receiver answered 307",
        "hang": "no answer within 1 s",
    }
    assert (failing(server, hooks["flaky"])["status"], receiver.events("/ok")) == ("failing", [])
    server.kill()
    receiver.mended = True
    server = start()
    eventually(lambda: server.items("webhooks")[0]["delivered"] == 3)
    assert receiver.events("/flaky")[-3:] == server.items("events")
    first_event = {
        headers["webhook-id"] for to, headers, body in receiver.got if to == "/flaky" and json.loads(body)["id"] == 1
    }
    assert (len(first_event), server.items("webhooks")[0]["status"]) == (1, "active")


@pytest.mark.databases("postgresql")
def test_a_webhook_has_one_sender_among_several_processes_and_is_tried_again_until_it_is_mended(start, receiver):
    servers = [start(worker_timeout=PATIENCE), start(worker_timeout=PATIENCE)]
    register(servers[0], f"{receiver.url}/ok")
    flaky = register(servers[1], f"{receiver.url}/flaky")
    for number in range(20):
        ok(servers[number % 2].http.post("/v1/requests", json=request(f"r{number}")))
    failing(servers[0], flaky)
    receiver.mended = True
    eventually(lambda: not servers[0].items("requests", status="pending"))
    eventually(lambda: receiver.events("/ok") == servers[0].items("events"))
    eventually(lambda: receiver.events("/flaky")[-1] == receiver.events("/ok")[-1])


@pytest.mark.databases("sqlite", "postgresql")
def test_a_retry_by_hand_wakes_a_webhook_whose_receiver_was_gone(start, receiver):
    server, receiver.failure = start(), 410
    hook = register(server, f"{receiver.url}/flaky")
    place(server, "r1")
    failing(server, hook)
    receiver.mended = True
    place(server, "r2")
    assert len(receiver.got) == 1
    ok(server.http.post(f"/v1/webhooks/{hook['id']}/retry"))
    eventually(lambda: receiver.events("/flaky")[1:] == server.items("events"))


def test_a_removed_webhook_gets_no_more_of_its_backlog(start, receiver):
    server = start()
    hook = register(server, f"{receiver.url}/slow")
    ok(server.http.post("/v1/requests", json=[request("r1"), request("r2")]))
    eventually(lambda: receiver.got)
    ok(server.http.delete(f"/v1/webhooks/{hook['id']}"))
    receiver.closing.set()
    register(server, f"{receiver.url}/ok")
    place(server, "r3")
    eventually(lambda: len(receiver.events("/ok")) >= 3)
    assert len(receiver.events("/slow")) == 1


def test_a_target_is_checked_when_it_is_registered_and_again_at_each_delivery(start, receiver):
    server = start()
    hook = register(server, f"{receiver.url}/ok")
    server.stop()
    server = start(webhook_allow="")
    refused = ok(server.http.post("/v1/webhooks", json={"url": f"{receiver.url}/ok"}), 422)
    assert refused["errors"][0]["field"] == "url"
    place(server, "r")
    assert "loopback" in failing(server, hook)["last_error"]
    assert receiver.got == []
