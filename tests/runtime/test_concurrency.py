from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.harness import ok
from tests.support.records import lane, network, request, stock, tomorrow, window


@pytest.fixture
def server(start_server):
    server = start_server()
    supply = network(
        stock=[stock("A", 50)], lanes=[lane("A", "X", 10, duration=60)], windows=[window("a", "A", 8, 20, tomorrow())]
    )
    ok(server.http.post("/v1/scenario", json=supply))
    return server


def at_once(call, items):
    with ThreadPoolExecutor(40) as pool:
        return list(pool.map(call, items))


def test_the_last_units_are_neither_oversold_nor_lost(server):
    def having(status):
        ok(server.http.get("/v1/requests/r0?wait=30"))
        return [found["id"] for found in server.items("requests", status=status)]

    def cancel(names):
        at_once(lambda name: ok(server.http.post(f"/v1/requests/{name}/cancel")), names)

    answers = at_once(lambda n: ok(server.http.post("/v1/requests?wait=30", json=request(f"r{n}")), 201), range(200))
    assert Counter(answer["status"] for answer in answers) == {"assigned": 50, "waiting": 150}
    first = having("assigned")
    cancel(first)
    second = having("assigned")
    assert (len(first), len(second), set(first) & set(second)) == (50, 50, set())
    assert server.items("stock")[0]["reserved"] == 50
    cancel(second + having("waiting"))
    assert having(["assigned", "waiting", "pending"]) == []
    assert server.items("stock") == [stock("A", 50) | {"keep": 0, "reserved": 0, "available": 50}]


def test_retries_that_race_create_one_request_and_ship_it_once(server):
    def race(path, **arguments):
        answers = at_once(lambda _: server.http.post(f"/v1/{path}", **arguments), range(20))
        return Counter(answer.status_code for answer in answers)

    assert race("requests", json=request("named")) == {201: 1, 200: 19}
    assert race("requests?wait=30", json=request(None), headers={"Idempotency-Key": "k"}) == {201: 1, 200: 19}
    assert len(server.items("requests")) == 2
    assert race(f"shipments/{server.shipment('named')['id']}/ship") == {200: 1, 409: 19}
    assert server.items("stock")[0]["quantity"] == 49
