"""A request with many shipments does not repeat them all for each step of each."""

from collections import Counter

import pytest

from reallot.domain.lifecycle import FEW_SHIPMENTS
from tests.support.harness import ok
from tests.support.records import lane, network, request, stock


def place(api, count):
    parts = [f"part {number}" for number in range(count)]
    long = request("r", split=True, lines=[{"resource": part, "quantity": 1} for part in parts])
    api.load(
        network(stock=[stock("A", 1, part) for part in parts], lanes=[lane("A", "X", 1, duration=60)], requests=[long])
    )
    return [shipment["id"] for shipment in api.request("r")["shipments"]]


@pytest.mark.databases("sqlite")
@pytest.mark.parametrize(("count", "whole"), [(FEW_SHIPMENTS, FEW_SHIPMENTS), (FEW_SHIPMENTS + 1, 1)])
def test_the_customer_is_told_of_each_step_and_gets_the_whole_request_when_its_status_changes(api, count, whole):
    names = place(api, count)
    for action in ("ship", "deliver"):
        for name in names:
            ok(api.http.post(f"/v1/shipments/{name}/{action}"))
    told = api.items("events", api.terminal("X"))
    steps = {
        f"{kind}.{step}": times
        for kind, times in (("request", whole), ("progress", count - whole))
        for step in ("shipped", "delivered")
    }
    assert Counter(event["type"] for event in told[2:]) == +Counter(steps)
    assert [event["data"]["shipment"]["id"] for event in told if event["type"] == "progress.shipped"] == names[:-whole]
    assert (told[-1]["data"]["status"], len(told[-1]["data"]["shipments"])) == ("delivered", count)
    assert len(api.items("events", api.terminal("A"))) == 3 * count


@pytest.mark.parametrize(("count", "events"), [(3, 3), (FEW_SHIPMENTS + 1, 1)])
def test_many_promises_that_break_at_once_for_one_cause_are_one_event(api, count, events):
    names = place(api, count)
    api.call("DELETE", "windows/a")
    told = api.items("events", type="request.unassigned")
    assert len(told) == events
    assert sorted(shipment["id"] for event in told for shipment in event["data"]["previous"]) == sorted(names)
