"""Finished requests must not slow anything down. SQLite's own count of steps shows that without a clock."""

from benchmarks.service.history import LISTS, store_history
from tests.support.harness import Harness, ok
from tests.support.records import at, lane, network, request, stock, window
from tests.support.steps import step_counter

SUPPLY = network(
    stock=[stock("A", 150)],
    lanes=[lane("A", "X", 1, duration=60)],
    windows=[window("a", "A", 8, 12)],
    requests=[request("r")],
)


def work_by_call(url, finished):
    store_history(url, SUPPLY, finished)
    with Harness(url) as api:
        api.load({"requests": [request(f"r{n}") for n in range(160)]})
        terminals = {name: api.terminal(name) for name in "AXY"}
        ticks_of, work = step_counter(api), {}

        def count(name, call):
            work[name] = ticks_of(call)

        count("start", lambda: ok(api.http.get("/v1/resources")))
        for path in LISTS:
            count(path, lambda path=path: ok(api.http.get("/v1/" + path.format(customer="X", supplier="A"))))
        for name, headers in terminals.items():
            for path in ("requests?status=assigned", "shipments?status=assigned", "shipments", "requests", "events"):
                count(f"{name}: {path}", lambda p=path, h=headers: ok(api.http.get(f"/v1/{p}", headers=h)))
        count("history of one", lambda: api.events("r1"))
        count("shipments of one", lambda: api.items("shipments", request="r1"))
        count("shipments of a window", lambda: api.items("shipments", window="a"))
        for headers in (None, terminals["X"]):
            for path in (f"report?from={at(5)}", "overview", "catalog"):
                count(f"{path} {bool(headers)}", lambda p=path, h=headers: ok(api.http.get(f"/v1/{p}", headers=h)))
        count("flows", lambda: ok(api.http.get("/v1/flows")))
        count("place", lambda: api.place(request("new")))
        count("cancel", lambda: api.call("POST", "requests/r0/cancel"))
        count("ship", lambda: api.act("r1", "ship"))
        return work


def test_no_call_works_harder_for_finished_requests(tmp_path):
    some, many = (work_by_call(f"sqlite:///{tmp_path / f'{count}.db'}", count) for count in (1_200, 4_000))
    assert {name: (some[name], ticks) for name, ticks in many.items() if ticks > 1.2 * some[name] + 10} == {}
    assert many["place"] > 0
